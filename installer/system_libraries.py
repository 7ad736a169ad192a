"""Which of Linux's own libraries a package carries, and which it depends on."""

import re
from pathlib import Path

from installer.building import BuildError, call, files_in

# Python and its needs, whose versions differ between systems, and X11's helpers, which a desktop
# may lack and a user without root cannot add. None is GPL. The rest must be the system's own.
_CARRIED = re.compile(
    r"lib(python3.*|bz2|ffi|lzma|mpdec|xcb-(cursor|icccm|image|keysyms|render-util|util))\.so"
    r"|.*\.cpython-"
)
# Only Qt's Wayland plug-ins link these, and a Wayland desktop has them.
_OPTIONAL = "libwayland-"


def is_bundled(source: Path, work: Path) -> bool:
    """A link within the package has a relative source."""
    from_a_wheel = not source.is_absolute() or source.is_relative_to(work)
    return from_a_wheel or bool(_CARRIED.match(source.name))


def _binaries(folder: Path) -> list[Path]:
    def is_elf(path: Path) -> bool:
        with path.open("rb") as stream:
            return stream.read(4) == b"\x7fELF"

    return [path for path in files_in(folder) if not path.is_symlink() and is_elf(path)]


def _debian_package(library: str) -> str:
    multiarch = "/*-linux-gnu/"
    try:
        return call("dpkg-query", "--search", f"*/lib{multiarch}{library}").split(":")[0]
    except BuildError:
        raise BuildError(f"The program needs {library}. Install it, and build again.") from None


def licences(folder: Path, site: Path) -> dict[str, Path]:
    """Of the libraries in a frozen folder that came from this system."""
    from_wheels = {path.name for path in files_in(site)}
    names = {path.name for path in _binaries(folder) if path.name.startswith("lib")} - from_wheels
    packages = {_debian_package(name) for name in names if not name.startswith("libpython")}
    return {name: Path("/usr/share/doc", name, "copyright") for name in packages}


def dependencies(folder: Path) -> list[str]:
    """The Debian packages that hold whatever a binary links and the folder lacks."""
    headers = call("objdump", "--private-headers", *_binaries(folder))
    needed = set(re.findall(r"NEEDED\s+(\S+)", headers)) - {path.name for path in files_in(folder)}
    # A package renamed for 64-bit time also provides its old name.
    packages = {
        _debian_package(name).removesuffix("t64")
        for name in needed
        if not name.startswith(_OPTIONAL)
    }
    glibc = max(map(int, re.findall(r"GLIBC_2\.(\d+)", headers)))
    return [f"libc6 (>= 2.{glibc})", *sorted(packages - {"libc6"})]
