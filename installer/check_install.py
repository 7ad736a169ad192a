"""Tries an installed copy: every calculation's example, its PDF, `verify` and the window.

    python installer/check_install.py           install from a wheel and a git URL, and try both
    python installer/check_install.py FOLDER    try the copy whose two commands are in FOLDER

The git URL installs what is committed.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = """
import json, gascalc_desktop as program
print(json.dumps([program.describe(name)["example"] for name in program.calculation_names()]))
"""
OPEN_EXAMPLE = """
import sys
from importlib.metadata import entry_points
from PySide6.QtCore import QTimer
from gascalc_desktop.core.resources import RESOURCES
from gascalc_desktop.ui import application

class Checked(application.MainWindow):
    def open_path(self, path):
        super().open_path(path)
        print(self.page.answer.headline.figure.text())
        QTimer.singleShot(0, application.QApplication.quit)

application.MainWindow = Checked
assert "site-packages" in str(RESOURCES)
(command,) = entry_points(group="gui_scripts", name="gascalc-desktop")
sys.exit(command.load()([str(RESOURCES / "examples" / "well-to-town-main.gascalc")]))
"""


def output(folder: Path, *command: object, **extra: str) -> str:
    """With no display, and with the user's own settings out of reach where that can be done."""
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYTHONPATH")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    words = list(map(str, command))
    done = subprocess.run(
        words,
        cwd=folder,
        env=environment | extra,
        stdout=subprocess.PIPE,
        errors="replace",
        timeout=900,
        check=False,
    )
    if done.returncode:
        sys.exit(f"{done.stdout[-2000:]}\nStatus {done.returncode} from: {' '.join(words)}")
    return done.stdout


def offscreen(folder: Path, *command: object) -> str:
    own = {"XDG_CONFIG_HOME": str(folder), "XDG_DATA_HOME": str(folder)}
    return output(folder, *command, QT_QPA_PLATFORM="offscreen", **own)


def expect(holds: object, what: str) -> None:
    if not holds:
        sys.exit(f"It is not so that {what}.")


def examples_of(folder: Path, programs: Path) -> list[object]:
    """By its own command line, as a package may have no Python to call."""
    gascalc = programs / "gascalc"
    names = [line.split()[0] for line in output(folder, gascalc, "list").splitlines()]
    return [json.loads(output(folder, gascalc, "describe", n, "--json"))["example"] for n in names]


def try_out(folder: Path, programs: Path, examples: list[object], drawn: Path | None) -> None:
    """The window draws the file `drawn`, or else every example."""
    gascalc, requests, pdf = programs / "gascalc", folder / "examples.json", folder / "examples.pdf"
    requests.write_text(json.dumps(examples), encoding="utf-8")
    answers = json.loads(output(folder, gascalc, "run", requests, "--json"))
    answered = sum(each["status"] == "ok" and bool(each["results"]) for each in answers)
    expect(answered == len(examples) > 0, "every example is answered")
    output(folder, gascalc, "report", requests, "-o", pdf)
    content = pdf.read_bytes()
    pages = len(re.findall(rb"/Type /Page\b", content))
    expect(pages >= len(examples) and b"/FontFile" in content, "every example is printed as text")
    pdf.unlink()
    verdict = output(folder, gascalc, "verify").splitlines()[-1]
    expect(re.search(r"\b(\d+) of \1 reference cases agree", verdict), f"all agree: {verdict}")
    output(folder, programs / "gascalc-desktop", "--version")
    offscreen(folder, programs / "gascalc-desktop", "--check", drawn or requests)
    print(f"{answered} examples ran and printed on {pages} pages, and the window drew. {verdict}")


def try_with_pip(folder: Path) -> None:
    programs = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
    output(folder, sys.executable, "-m", "venv", programs.parent)
    pip = (programs / "python", "-m", "pip", "-q", "--disable-pip-version-check")
    output(folder, *pip, "wheel", "--no-deps", ROOT)
    for source in (next(folder.glob("*.whl")), f"git+{ROOT.as_uri()}"):
        output(folder, *pip, "install", "--no-compile", source)
        examples = json.loads(output(folder, programs / "python", "-c", EXAMPLES))
        job = ROOT / "resources" / "examples" / "well-to-town-main.gascalc"
        try_out(folder, programs, examples, job)
        shown = offscreen(folder, programs / "python", "-c", OPEN_EXAMPLE).strip()
        expect(shown == "10,300", f"the window shows the example's answer: {shown}")
        output(folder, *pip, "uninstall", "-y", "gascalc-desktop")
    print("Both commands work from a wheel and from a git URL.")


def main(arguments: list[str]) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments:
            programs = Path(arguments[0]).resolve()
            expect(any(programs.glob("gascalc-desktop*")), f"the commands are in {programs}")
            try_out(folder, programs, examples_of(folder, programs), None)
        else:
            try_with_pip(folder)


if __name__ == "__main__":
    main(sys.argv[1:])
