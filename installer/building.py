"""What every package's build shares."""

import shutil
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from gascalc_desktop.version import __version__

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
NAME, TITLE = "gascalc-desktop", "GasCalc Desktop"
STEM = f"{NAME}-{__version__}"


class BuildError(Exception):
    """It says what to do about it."""


def call(*command: object, **options: Any) -> str:
    """What the command printed."""
    words = list(map(str, command))
    done = subprocess.run(words, stdout=subprocess.PIPE, errors="replace", check=False, **options)
    if done.returncode:
        raise BuildError(f"This failed: {' '.join(words)}\n{done.stdout[-2000:]}")
    return str(done.stdout)


def step(text: str) -> None:
    print(f"{text}...", flush=True)


def uv(*arguments: object) -> None:
    """Unlike pip, uv can choose wheels and read environment markers for another system."""
    call(sys.executable, "-m", "uv", "--quiet", "--no-python-downloads", *arguments)


def install_program(work: Path, *options: object) -> None:
    """The checkout as it stands, with its dependencies' newest wheels."""
    step("Installing the program and its libraries")
    uv("build", "--wheel", "--python", sys.executable, "--out-dir", work, ROOT)
    wheel = next(work.glob("*.whl"))
    uv("pip", "install", "--link-mode", "copy", "--only-binary", ":all:", *options, wheel)


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


def files_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.rglob("*") if path.is_file())


def write(path: Path, text: str, mode: int = 0o644) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    path.chmod(mode)


def copy(sources: Mapping[str, Path], folder: Path) -> None:
    """Each file under the name that is its key."""
    for name, source in sources.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / name)
