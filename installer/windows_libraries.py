"""Reads import tables, to show that no binary needs a DLL that will not be there."""

from pathlib import Path

import pefile

from installer.building import BuildError, files_in

# Parts of Windows 10 and 11. Visual C++'s runtime is not one.
_OF_WINDOWS = """
    advapi32 authz bcrypt bcryptprimitives comctl32 comdlg32 crypt32 d2d1 d3d9 d3d11 d3d12 dwmapi
    dwrite dxgi gdi32 icu icuin icuuc imm32 iphlpapi kernel32 mpr mscms msvcrt netapi32 ntdll
    ole32 oleaut32 propsys rpcrt4 setupapi shcore shell32 shlwapi ucrtbase uiautomationcore user32
    userenv uxtheme version winmm winspool ws2_32 wtsapi32
"""
_TABLES = ("IMPORT", "DELAY_IMPORT")
# The folders that each package adds to the search when it is imported.
_SEARCHED = {
    "PySide6": ("PySide6", "shiboken6"),
    "numpy": ("numpy.libs",),
    "scipy": ("scipy.libs",),
}


def imports_of(path: Path) -> set[str]:
    with pefile.PE(data=path.read_bytes(), fast_load=True) as binary:
        tables = [pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{name}"] for name in _TABLES]
        binary.parse_data_directories(tables, import_dllnames_only=True)
        entries = (getattr(binary, f"DIRECTORY_ENTRY_{name}", ()) for name in _TABLES)
        return {each.dll.decode().lower() for table in entries for each in table}


def _is_of_windows(name: str) -> bool:
    return name.startswith("api-ms-win-") or Path(name).stem in _OF_WINDOWS.split()


def check(program: Path, site: Path) -> int:
    """Returns how many binaries were read."""
    binaries = [path for path in files_in(program) if path.suffix in (".dll", ".exe", ".pyd")]
    present = {(path.parent, path.name.lower()) for path in binaries}
    faults = []
    for path in binaries:
        package = path.relative_to(site).parts[0] if path.is_relative_to(site) else ""
        folders = [path.parent, program, *(site / name for name in _SEARCHED.get(package, ()))]
        faults += [
            f"{path.relative_to(program)} needs {name}"
            for name in sorted(imports_of(path))
            if not _is_of_windows(name) and not any((each, name) in present for each in folders)
        ]
    if faults:
        raise BuildError("\n".join(["These are neither in the package nor of Windows:", *faults]))
    return len(binaries)
