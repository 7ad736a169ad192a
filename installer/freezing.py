"""The two commands with their own Python, by PyInstaller, for the system that this runs on."""

import os
import platform
import sys
import sysconfig
from pathlib import Path

from installer import pruning
from installer.building import HERE, ROOT, call, install_program, step, uv


def python_licence() -> dict[str, Path]:
    path = Path(sysconfig.get_path("stdlib")) / "LICENSE.txt"
    return {f"Python-{platform.python_version()}": path}


def freeze(work: Path) -> Path:
    """Fills `work`/frozen, and returns the folder of wheels that went into it."""
    site, tools = work / "site", work / "tools"
    install_program(work, "--python", sys.executable, "--target", site)
    pruning.prune(site)
    step("Freezing")
    # An environment apart, so that PyInstaller finds no whole copy of what was pruned.
    uv("venv", "--python", sys.executable, tools)
    uv("pip", "install", "--python", tools, "pyinstaller>=6.10")
    call(
        *(tools / "bin" / "pyinstaller", "--log-level", "ERROR", HERE / "program.spec"),
        *("--workpath", work / "analysis", "--distpath", work / "frozen"),
        cwd=work,
        env=os.environ | {"PYTHONPATH": f"{site}{os.pathsep}{ROOT}"},
    )
    return site
