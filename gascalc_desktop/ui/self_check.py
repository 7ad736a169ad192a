"""`gascalc-desktop --check`: shows that an installed copy has every part that the window needs."""

import pkgutil
import sys
from importlib import import_module
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

import gascalc_desktop
from gascalc_desktop.files.errors import FileError
from gascalc_desktop.project.opening import open_file
from gascalc_desktop.ui.sheet_page import SheetPage
from gascalc_desktop.ui.window import MainWindow


def check(window: MainWindow, path: Path) -> int:
    """Loads every module, and draws every sheet of a file. Returns the exit status."""
    faults: list[str] = []

    def note(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        faults.append(f"{kind.__name__}: {error}")
        sys.__excepthook__(kind, error, trace)

    sys.excepthook = note  # Qt hands it an exception in a slot, and carries on
    for module in pkgutil.walk_packages(gascalc_desktop.__path__, "gascalc_desktop."):
        if not module.name.endswith("__main__"):
            import_module(module.name)
    if window.windowIcon().pixmap(32).isNull():
        faults.append("The icon cannot be drawn: Qt's SVG plug-in is missing.")
    try:
        job = open_file(path).job
    except FileError as error:
        print(f"gascalc-desktop: {error}", file=sys.stderr)
        return 2
    window.document.start(job, None)
    for sheet in job.sheets:
        window.document.show(sheet.id)
        if isinstance(page := window.page, SheetPage):
            page.draw_plots()  # which would wait for a pause in the typing
        QApplication.processEvents()
        window.grab()
    window.close()
    print("\n".join(faults) or f"{len(job.sheets)} sheets were drawn.")
    return 1 if faults else 0
