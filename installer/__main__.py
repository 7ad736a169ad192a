"""`python run.py package SYSTEM`."""

import argparse
import shutil
import sys
from pathlib import Path

from installer import linux, macos, windows
from installer.building import ROOT, BuildError


def main() -> None:
    parser = argparse.ArgumentParser(prog="run.py package", description="Build a package.")
    parser.add_argument("system", choices=("windows", "linux", "macos"))
    parser.add_argument("--output", type=Path, default=ROOT / "dist", metavar="FOLDER")
    about = (
        "for Windows: the official embeddable zip, if it is already downloaded; "
        "or conda-forge, to take that build with micromamba"
    )
    parser.add_argument("--python", default="", metavar="SOURCE", help=about)
    options = parser.parse_args()
    work, output = ROOT / "build" / options.system, options.output.resolve()
    try:
        if work.exists():
            shutil.rmtree(work)
        work.mkdir(parents=True)
        output.mkdir(parents=True, exist_ok=True)
        if options.system == "windows":
            made = windows.build(work, output, options.python)
        else:
            made = (linux if options.system == "linux" else macos).build(work, output)
    except (BuildError, OSError) as error:
        sys.exit(f"The package was not built. {error}")
    for path in made:
        print(f"{path.stat().st_size / 1e6:.0f} MB  {path}")


main()
