"""Picking a bore from a list of stock sizes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QMenu

from gascalc_desktop.calculations.fields import Number
from gascalc_desktop.core.piping.catalogue import StockSize
from gascalc_desktop.core.units.numbers import typed_number
from gascalc_desktop.core.units.spellings import Unit
from gascalc_desktop.ui.widgets.basics import add_item


def fill_size_menu(
    menu: QMenu, field: Number, unit: Unit, chosen: Callable[[StockSize], object]
) -> None:
    submenus: dict[str, QMenu] = {}
    for size in field.sizes() if field.sizes else ():
        if size.group not in submenus:
            submenus[size.group] = menu.addMenu(size.group[0].upper() + size.group[1:])
        bore = f"{typed_number(unit.from_si(size.bore), 5)} {unit.label}"
        text = f"{size.name.removesuffix(' ' + size.group)}\t{bore} bore"
        add_item(submenus[size.group], text, partial(chosen, size))
