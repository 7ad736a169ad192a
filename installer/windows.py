"""A per-user installer and a portable zip, built on Linux or on Windows."""

import io
import os
import shutil
import subprocess
import zipfile
from importlib import metadata, resources
from pathlib import Path, PureWindowsPath

from gascalc_desktop.version import __version__
from installer import icons, notices, pruning, windows_libraries, windows_python
from installer.building import (
    HERE,
    NAME,
    STEM,
    TITLE,
    BuildError,
    call,
    files_in,
    install_program,
    remove,
    step,
    write,
)

_FILES = HERE / "windows_files"
_SITE = "packages"
# OpenSSL and SQLite go with their modules. Python asks WMI only for what it can also find without,
# and that query can hang.
_UNUSED = (*pruning.UNUSED_EXTENSIONS, "libcrypto", "libssl", "sqlite3", "_msi", "_wmi")


def _makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if found is None:
        raise BuildError("Install NSIS 3, which has makensis.")
    return found


def _run_nsis(script: str, **definitions: object) -> None:
    named = {"NAME": NAME, "TITLE": TITLE, "VERSION": __version__} | definitions
    defined = (f"-D{name}={value}" for name, value in named.items())
    call(_makensis(), "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defined, _FILES / script)


def _compile(work: Path, program: Path) -> None:
    """By the package's own Python, since bytecode is of one version."""
    step("Compiling the bytecode")
    runner = () if os.name == "nt" else ("wine",)
    quiet = {"WINEDEBUG": "-all", "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
    call(
        *(*runner, program / "python.exe", "-B", "-m", "compileall", "-q", "."),
        # Unzipping shifts the files' times, which would make the usual kind stale.
        *("--invalidation-mode", "unchecked-hash"),
        input="",  # under wine, Python starts only on pipes or a terminal
        stderr=subprocess.STDOUT,
        cwd=program,
        env=os.environ | quiet | {"WINEPREFIX": str(work / "wine"), "DISPLAY": ""},
    )


def _add_commands(program: Path) -> None:
    # pip's own launcher, which runs the zip at its end with the Python that it names.
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        start = "import sys\nfrom gascalc_desktop.cli.main import main\nsys.exit(main())\n"
        archive.writestr("__main__.py", start)
    launcher = resources.files("distlib").joinpath("t64.exe").read_bytes()
    (program / "gascalc.exe").write_bytes(
        launcher + b"#!<launcher_dir>\\python.exe\r\n" + script.getvalue()
    )
    (program / "gascalc.ico").write_bytes(icons.ico())
    _run_nsis("launcher.nsi", PROGRAM=program, OUTPUT=program / f"{NAME}.exe")
    prompt = (_FILES / "command-prompt.cmd").read_text(encoding="utf-8")
    (program / "command-prompt.cmd").write_text(prompt, encoding="utf-8", newline="\r\n")


def removal_script(program: Path) -> str:
    """NSIS's lines to delete each file by name, and each folder only if that leaves it empty."""
    lines = []
    for path in sorted(program.rglob("*"), reverse=True):
        name = str(PureWindowsPath(path.relative_to(program))).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def _stage(work: Path, program: Path, python: str) -> None:
    licences, site = windows_python.unpack(python, work, program), program / _SITE
    for path in list(program.iterdir()):
        if path.stem.split("-")[0] in _UNUSED:
            remove(path)
    # With this file, Python reads no setting of the user's and no other installation.
    stem = f"python{windows_python.DIGITS}"
    standard = "Lib" if (program / "Lib").is_dir() else f"{stem}.zip"
    write(program / f"{stem}._pth", f"{standard}\n.\n{_SITE}\n")
    target = ("--python-platform", "x86_64-pc-windows-msvc", "--target", site)
    install_program(work, *target, "--python-version", windows_python.SERIES)
    pruning.prune(site)
    notices.gather(site, program / "licences", licences | {"distlib-launcher": _distlib_licence()})
    for path in (*site.glob("*.dist-info/*"), site / "bin", site / ".lock", *site.glob("*.whl")):
        if path.name != "METADATA":
            remove(path)
    _add_commands(program)
    step(f"Read the imports of {windows_libraries.check(program, site)} binaries")
    _compile(work, program)


def _distlib_licence() -> Path:
    return next(
        Path(str(each.locate()))
        for each in metadata.files("distlib") or ()
        if "LICENSE" in each.name
    )


def build(work: Path, output: Path, python: str) -> list[Path]:
    _makensis()
    program = work / TITLE
    _stage(work, program, python)
    step("Compressing")
    stem = f"{STEM}-windows"
    setup, removal = output / f"{stem}-setup.exe", work / "removal.nsh"
    write(removal, removal_script(program))
    size = sum(path.stat().st_size for path in files_in(program)) // 1024
    _run_nsis("setup.nsi", PROGRAM=program, OUTPUT=setup, REMOVAL=removal, SIZE=size)
    portable = shutil.make_archive(str(output / f"{stem}-portable"), "zip", work, program.name)
    return [setup, Path(portable)]
