"""The unit beside a number, which opens a list of others."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QToolButton

from gascalc_desktop.core.units.kinds import Kind
from gascalc_desktop.core.units.spellings import Unit
from gascalc_desktop.ui.widgets.basics import add_item


def offered_units(kind: Kind, current: Unit | None) -> list[Unit]:
    """The kind's usual units, with Field and Metric ones apart, and the current one."""
    units = dict.fromkeys([*map(kind.unit, kind.offered), *filter(None, [current])])
    first = current.system if current else ""
    return sorted(units, key=lambda unit: unit.system != first)


def fill_unit_menu(
    menu: QMenu, units: Iterable[Unit], current: Unit | None, chosen: Callable[[Unit], object]
) -> None:
    system = None
    for unit in units:
        if system is not None and unit.system != system:
            menu.addSeparator()
        system = unit.system
        add_item(menu, unit.label, partial(chosen, unit), unit == current)


class UnitButton(QToolButton):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "unit")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.unit: Unit | None = None
        self._units: Callable[[], list[Unit]] = list
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill)
        self.setMenu(self._menu)

    def show_unit(self, of: str, unit: Unit | None, units: Callable[[], list[Unit]]) -> None:
        self.unit, self._units = unit, units
        self.setText(unit.label if unit else "")
        self.setAccessibleName(f"Unit of {of}")
        self.setVisible(unit is not None)

    def _fill(self) -> None:
        self._menu.clear()
        fill_unit_menu(self._menu, self._units(), self.unit, self.chosen.emit)
