"""Where this user's catalogue is kept, and what it adds to the forms' lists."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QMenu

from gascalc_desktop.files.errors import FileError
from gascalc_desktop.project import catalogue
from gascalc_desktop.project.model import Typed


def path() -> Path:
    data = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    return Path(data) / "catalogue.json"


def for_menu(menu: QMenu) -> Typed:
    """A catalogue that cannot be read leaves the shipped lists working, and says so in the menu."""
    try:
        return catalogue.load(path())
    except FileError:
        menu.addAction("Your catalogue cannot be read: see Sheet > Catalogue").setEnabled(False)
        return Typed()
