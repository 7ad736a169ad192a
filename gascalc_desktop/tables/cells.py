"""What one cell is, whatever column it stands in."""

import re

from gascalc_desktop.core.units.numbers import split_quantity
from gascalc_desktop.core.units.spellings import units_spelled
from gascalc_desktop.tables.sources import Cell

SUMS = ("total", "totals", "sum", "average", "avg", "mean")
_EMPTY = ("", "-", "–", "—", "--", "n/a", "na")
_SUM_WITH_WORDS = re.compile(r"^((sub)?totals?|average|avg)\b|\b((sub)?totals?|average|avg)$")


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.casefold() in _EMPTY


def is_number(cell: Cell) -> bool:
    """Whether it starts as a number does. `1/ft^3` is a unit."""
    if isinstance(cell, float):
        return True
    number = split_quantity(cell)[0]
    return any(map(str.isdigit, number)) and not units_spelled(cell)


def is_sum(cell: Cell) -> bool:
    """Whether it labels a row that sums up others, such as `Total:` or `Meter 4 Total`."""
    text = str(cell).strip(" :.").casefold()
    return text in SUMS or _SUM_WITH_WORDS.search(text) is not None


def text_of(cell: Cell) -> str:
    """A workbook holds a name such as 1234567 as a number, and it must keep every digit."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"
