"""A .deb, and a tarball that installs for one user."""

import os
import platform
import shutil
import sys
from pathlib import Path

from gascalc_desktop.version import __version__
from installer import freezing, icons, notices, system_libraries
from installer.building import HERE, NAME, ROOT, STEM, BuildError, call, copy, files_in, step, write

_FILES = HERE / "linux_files"
_SHARED = {
    f"applications/{NAME}.desktop": _FILES / f"{NAME}.desktop",
    f"mime/packages/{NAME}.xml": _FILES / f"{NAME}.xml",
    f"icons/hicolor/scalable/apps/{NAME}.svg": icons.SVG,
}


def _deb(program: Path, root: Path, output: Path, depends: list[str]) -> Path:
    shutil.copytree(program, root / "opt" / NAME, symlinks=True)
    copy(_SHARED | {f"doc/{NAME}/copyright": ROOT / "LICENSE"}, root / "usr/share")
    (root / f"usr/share/doc/{NAME}/licences").symlink_to(f"/opt/{NAME}/licences")
    (root / "usr/bin").mkdir()
    for command in ("gascalc", NAME):
        (root / "usr/bin" / command).symlink_to(f"/opt/{NAME}/{command}")
    architecture = call("dpkg", "--print-architecture").strip()
    control = (
        (_FILES / "control")
        .read_text(encoding="utf-8")
        .format(
            version=__version__,
            architecture=architecture,
            size=sum(path.lstat().st_size for path in files_in(root)) // 1024,
            depends=", ".join(depends),
        )
    )
    write(root / "DEBIAN" / "control", control)
    path = output / f"{NAME}_{__version__}_{architecture}.deb"
    call("dpkg-deb", "--root-owner-group", "-Zxz", "--build", root, path)
    return path


def _tarball(program: Path, output: Path) -> Path:
    copy(_SHARED, program / "share")
    for name in ("install.sh", "uninstall.sh"):
        write(program / name, (_FILES / name).read_text(encoding="utf-8"), 0o755)
    # The uninstaller removes these and no more. A folder comes after what it holds.
    listed = program / "installed-files"
    listed.touch()
    paths = sorted(program.rglob("*"), reverse=True)
    write(listed, "".join(f"{path.relative_to(program)}\n" for path in paths))
    path = output / f"{STEM}-linux-{platform.machine()}.tar.gz"
    call("tar", "--owner=0", "--group=0", "-czf", path, "-C", program.parent, program.name)
    return path


def build(work: Path, output: Path) -> list[Path]:
    if sys.platform != "linux" or not shutil.which("dpkg-deb"):
        raise BuildError("The Linux packages are built on Debian or Ubuntu.")
    os.umask(0o022)  # whatever the builder's own is, every user must be able to read the files
    site = freezing.freeze(work)
    program = work / "frozen" / NAME
    call(
        "strip", "--strip-debug", *program.glob("*/libpython3*"), *program.glob("*/*/lib-dynload/*")
    )
    others = freezing.python_licence() | system_libraries.licences(program, site)
    notices.gather(site, program / "licences", others)
    step("Compressing")
    depends = system_libraries.dependencies(program)
    return [_deb(program, work / "deb", output, depends), _tarball(program, output)]
