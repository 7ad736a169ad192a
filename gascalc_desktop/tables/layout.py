"""Finds how a table is laid out: its headings, the field and unit of each column, its marks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from gascalc_desktop.calculations.fields import Field, Number
from gascalc_desktop.core.units.kinds import FRACTION, UnitError
from gascalc_desktop.core.units.numbers import shortened, split_quantity
from gascalc_desktop.core.units.spellings import Unit, units_spelled
from gascalc_desktop.tables import marks
from gascalc_desktop.tables.headings import Headings, without_brackets
from gascalc_desktop.tables.sources import Cell, Row, cell_name

HEADINGS_WITHIN = 100  # rows from the top


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    field: Field | None = None
    unit: str = ""
    mark: str | None = None

    def cell(self, row: Row) -> Cell:
        cell = row[self.index] if self.index < len(row) else ""
        return cell.strip() if isinstance(cell, str) else cell

    def place(self, row: int) -> str:
        heading = shortened(self.heading) or (self.field.label if self.field else "")
        return f"Cell {cell_name(row, self.index)}, under “{heading}”"

    def unit_for(self, own: str) -> Unit | None:
        """Of a cell, whose own unit comes before the heading's. Raises UnitError."""
        kind = self.field.kind if isinstance(self.field, Number) else None
        spelling = own or self.unit
        if kind is None:
            if own or units_spelled(spelling):
                raise UnitError(
                    "unit-wrong", f"This is a plain number, with no “{shortened(spelling)}”."
                )
            return None
        return None if kind is FRACTION and not spelling else kind.unit(shortened(spelling))


@dataclass(frozen=True)
class Layout:
    heading_row: int  # -1 where there are no headings
    first_row: int
    columns: tuple[Column, ...]

    @property
    def mapped(self) -> list[Column]:
        return [column for column in self.columns if column.field]

    def with_column(self, index: int, field: Field | None, unit: str) -> "Layout":
        changed = replace(self.columns[index], field=field, unit=unit)
        return replace(self, columns=(*self.columns[:index], changed, *self.columns[index + 1 :]))

    def with_marks(self, mark: str, found: "Layout") -> "Layout":
        """One decimal mark throughout; or with none, the marks as they were found."""
        pairs = zip(self.columns, found.columns, strict=True)
        return replace(
            self, columns=tuple(replace(now, mark=mark or was.mark) for now, was in pairs)
        )


def is_number(cell: Cell) -> bool:
    """Whether it starts as a number does. `1/ft^3` is a unit."""
    if isinstance(cell, float):
        return True
    number = split_quantity(cell)[0]
    return any(map(str.isdigit, number)) and not units_spelled(cell)


def _is_unit_row(row: Row) -> bool:
    filled = [cell for cell in row if str(cell).strip()]
    units = [cell for cell in filled if units_spelled(without_brackets(str(cell)[:100]))]
    return bool(units) and 2 * len(units) >= len(filled) - 1 and not any(map(is_number, filled))


def _heading_row(rows: Sequence[Row], headings: Headings) -> int:
    """The row that names the most fields. A title row such as `Depth, 7200` has a number."""

    def score(index: int) -> float:
        texts = [cell for cell in rows[index] if isinstance(cell, str) and cell.strip()]
        named = sum(headings.read(text) is not None for text in texts)
        return named - 0.9 * any(map(is_number, rows[index]))

    best = max(range(min(len(rows), HEADINGS_WITHIN)), key=score, default=-1)
    if best >= 0 and score(best) > 0.5:
        return best
    # Nothing is recognised: take the last row of words before the numbers.
    first = next((index for index, row in enumerate(rows) if sum(map(is_number, row)) > 1), 0)
    above = [index for index in range(first) if any(rows[index]) and not _is_unit_row(rows[index])]
    return above[-1] if above else -1


def find_layout(rows: Sequence[Row], fields: Sequence[Field], separator: str = "") -> Layout:
    headings = Headings(fields)
    heading_row = _heading_row(rows, headings)
    titles = [str(cell).strip() for cell in rows[heading_row]] if heading_row >= 0 else []
    below = next((i for i in range(heading_row + 1, len(rows)) if any(rows[i])), len(rows))
    has_units = heading_row >= 0 and below < len(rows) and _is_unit_row(rows[below])
    units = [without_brackets(str(cell)) for cell in rows[below]] if has_units else []
    first_row = below + 1 if has_units else heading_row + 1
    width = len(titles) or max(map(len, rows), default=0)
    columns = []
    for index in range(width):
        title = titles[index] if titles else ""
        under = units[index].strip("-–") if index < len(units) else ""
        found = headings.read(title) if title else None
        unit = found.unit if found else ""
        if unit and under and not set(units_spelled(unit)) & set(units_spelled(under)):
            unit = f"{unit} or {under}"  # they disagree, and neither will be taken
        columns.append(Column(index, title, found.field if found else None, unit or under))
    shown = [marks.marks_shown(map(column.cell, rows[first_row:])) for column in columns]
    numeric = (each for each, column in zip(shown, columns, strict=True) if column.field)
    in_table = set[str]().union(*numeric) or set[str]().union(*shown)
    return Layout(
        heading_row,
        first_row,
        tuple(
            replace(column, mark=marks.decimal_mark(own, in_table, separator))
            for column, own in zip(columns, shown, strict=True)
        ),
    )
