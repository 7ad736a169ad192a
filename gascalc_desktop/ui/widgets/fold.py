"""A heading that opens and closes what is under it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QToolButton

from gascalc_desktop.core.resources import RESOURCES
from gascalc_desktop.core.units.numbers import shortened
from gascalc_desktop.ui.widgets.basics import literal


class Fold(QToolButton):
    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title
        self.setProperty("role", "fold")
        self.setCheckable(True)
        self.setMinimumWidth(1)  # a long summary is cut short, and widens nothing
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setAccessibleName(title)
        self.toggled.connect(self._turn)
        self._turn(False)
        self.summarise("")

    def _turn(self, is_open: bool) -> None:
        self.setIcon(QIcon(str(RESOURCES / "icons" / ("down.svg" if is_open else "right.svg"))))

    def summarise(self, summary: str) -> None:
        self.setText(
            literal(f"{self._title}   ·   {shortened(summary, 48)}" if summary else self._title)
        )
