"""A disk image with the app, for the kind of Mac that builds it."""

import platform
from pathlib import Path

from installer import freezing, icons, notices
from installer.building import STEM, TITLE, BuildError, call, step


def build(work: Path, output: Path) -> list[Path]:
    if platform.system() != "Darwin":
        raise BuildError("The macOS package is built on a Mac.")
    (work / "gascalc.icns").write_bytes(icons.icns())
    site = freezing.freeze(work)
    image = work / "image"
    image.mkdir()
    app = (work / "frozen" / f"{TITLE}.app").rename(image / f"{TITLE}.app")
    notices.gather(site, app / "Contents" / "Resources" / "licences", freezing.python_licence())
    call("codesign", "--force", "--sign", "-", app)  # the licences broke PyInstaller's seal
    (image / "Applications").symlink_to("/Applications")
    step("Compressing")
    path = output / f"{STEM}-macos-{platform.machine()}.dmg"
    call(
        "hdiutil", "create", "-ov", "-format", "ULMO", "-volname", TITLE, "-srcfolder", image, path
    )
    return [path]
