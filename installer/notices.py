"""Gathers the licences of everything in a package."""

import re
import shutil
from collections.abc import Mapping
from importlib.metadata import distributions
from pathlib import Path

from installer.building import HERE, NAME, ROOT, BuildError, copy, files_in, write

_LICENCE = re.compile(r"licen[cs]e|copying|notice|authors|cyclonedx", re.IGNORECASE)
# Their wheels hold only the commercial terms. Those that apply are in licences/.
_QT_WHEELS = ("pyside6_essentials", "shiboken6")


def _plain(name: str) -> str:
    return name.lower().replace("-", "_")


def gather(site: Path, folder: Path, others: Mapping[str, Path]) -> None:
    """`others` are the licence files of what came from no wheel, by what they cover."""
    shutil.copytree(HERE / "licences", folder)
    copy({f"{name}.txt": path for name, path in others.items()}, folder)
    copy({f"{NAME}.txt": ROOT / "LICENSE", "Inter.txt": ROOT / "resources/fonts/OFL.txt"}, folder)
    versions = {_plain(each.name): each.version for each in distributions(path=[str(site)])}
    for record in site.glob("*.dist-info"):
        name = _plain(record.name.split("-")[0])
        if name in (*_QT_WHEELS, _plain(NAME)):
            continue
        paths = {path.relative_to(record).as_posix(): path for path in files_in(record)}
        found = {
            # Flat, since Windows limits the length of a path.
            "-".join(within.removeprefix("licenses/").split("/")[-2:]): path
            for within, path in paths.items()
            if _LICENCE.search(within)
        }
        if not found:
            raise BuildError(f"The wheel of {name} has no licence file. Find its terms.")
        copy(found, folder / name)
    listed = [*(f"{name} {version}" for name, version in versions.items()), *others]
    notice = folder / "NOTICE.txt"
    text = notice.read_text(encoding="utf-8").format(
        qt=versions[_QT_WHEELS[0]], contents="\n".join(sorted(listed, key=str.lower))
    )
    write(notice, text)
