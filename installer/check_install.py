"""Installs the program outside the checkout, from a wheel and from a git URL, and tries it.

    python installer/check_install.py

The git URL installs what is committed.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OPEN_EXAMPLE = """
import sys
from importlib.metadata import entry_points
from PySide6.QtCore import QTimer
from gascalc_desktop.core.resources import RESOURCES
from gascalc_desktop.ui import application

class Checked(application.MainWindow):
    def open_path(self, path):
        super().open_path(path)
        self.page.draw_plots()
        print(self.page.answer.headline.figure.text())
        QTimer.singleShot(0, application.QApplication.quit)

application.MainWindow = Checked
assert "site-packages" in str(RESOURCES)
(command,) = entry_points(group="gui_scripts", name="gascalc-desktop")
sys.exit(command.load()([str(RESOURCES / "examples" / "well-to-town-main.gascalc")]))
"""


def output(folder: Path, *command: object, **extra: str) -> str:
    """With no display, and with the user's own settings out of reach."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYTHONPATH")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | extra
    words = list(map(str, command))
    return subprocess.check_output(words, cwd=folder, env=environment, text=True, timeout=400)


def try_out(folder: Path, programs: Path) -> None:
    gascalc = programs / "gascalc"
    names = [line.split()[0] for line in output(folder, gascalc, "list").splitlines()]
    request = json.loads(output(folder, gascalc, "describe", names[0], "--json"))["example"]
    (folder / "request.json").write_text(json.dumps(request))
    output(folder, gascalc, "report", "request.json", "-o", "report.pdf")
    assert (folder / "report.pdf").read_bytes().startswith(b"%PDF")
    (folder / "report.pdf").unlink()
    output(folder, gascalc, "verify")
    output(folder, programs / "gascalc-desktop", "--version")
    own = {"XDG_CONFIG_HOME": str(folder), "XDG_DATA_HOME": str(folder)}
    shown = output(
        folder, programs / "python", "-c", OPEN_EXAMPLE, QT_QPA_PLATFORM="offscreen", **own
    )
    assert shown.strip() == "10,300", shown


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        programs = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
        output(folder, sys.executable, "-m", "venv", programs.parent)
        pip = (programs / "python", "-m", "pip", "-q", "--disable-pip-version-check")
        output(folder, *pip, "wheel", "--no-deps", ROOT)
        for source in (next(folder.glob("*.whl")), f"git+{ROOT.as_uri()}"):
            output(folder, *pip, "install", "--no-compile", source)
            try_out(folder, programs)
            output(folder, *pip, "uninstall", "-y", "gascalc-desktop")
    print("Both commands work from a wheel and from a git URL.")


if __name__ == "__main__":
    main()
