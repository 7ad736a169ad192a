"""Which rows of a network can be drawn, and where. It needs no answer, and takes any typing."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from gascalc_desktop.calculations.networks.tables import LINK_TYPES
from gascalc_desktop.core.units.numbers import NumberError, read_quantity
from gascalc_desktop.project.entries import is_set
from gascalc_desktop.project.network.layout import Point, laid_out

NODES, LINKS = "nodes", "links"
Row = Mapping[str, Any]
PIPE = "pipe"
_FARTHEST = 1e12
_TYPES = {
    text.casefold().replace(" ", "-"): each.name
    for each in LINK_TYPES
    for text in (each.name, each.label)
}


class Place(NamedTuple):
    table: str
    row: int


@dataclass(frozen=True)
class Plan:
    """`ends` count along `node_rows`. A link whose nodes are unknown is left out."""

    node_rows: Sequence[int]
    points: Sequence[Point]
    link_rows: Sequence[int]
    ends: Sequence[tuple[int, int]]


def place_at(path: str) -> Place | None:
    """The row of a path such as `nodes.3.pressure`."""
    table, row, *_ = *path.split("."), ""
    return Place(table, int(row)) if table in (NODES, LINKS) and row.isdigit() else None


def rows_of(inputs: Mapping[str, Any], table: str) -> Sequence[Row]:
    rows = inputs.get(table)
    return rows if isinstance(rows, list) and all(isinstance(r, dict) for r in rows) else ()


def name_in(row: Row, column: str = "id") -> str:
    value = row.get(column)
    return "" if value is None else str(value).strip()


def type_of(link: Row) -> str:
    """By its name, though a pasted cell may hold its label."""
    typed = name_in(link, "type")
    return _TYPES.get(typed.casefold().replace("_", "-").replace(" ", "-"), typed or PIPE)


@lru_cache(maxsize=50_000)
def _coordinate(text: str) -> float | None:
    with suppress(NumberError):
        value, rest = read_quantity(text)
        if not rest and abs(value) < _FARTHEST:
            return value
    return None


def point_of(row: Row) -> Point | None:
    if "x" not in row or "y" not in row:
        return None
    x, y = _coordinate(str(row["x"])), _coordinate(str(row["y"]))
    return None if x is None or y is None else (x, y)


def plan_of(inputs: Mapping[str, Any]) -> Plan:
    nodes = {index: row for index, row in enumerate(rows_of(inputs, NODES)) if row}
    numbers: dict[str, int] = {}
    for number, row in enumerate(nodes.values()):
        name = name_in(row)
        if name and (name not in numbers or is_set(row, "enabled", True)):
            numbers[name] = number
    ends = {}
    for index, row in enumerate(rows_of(inputs, LINKS)):
        start, end = numbers.get(name_in(row, "from_node")), numbers.get(name_in(row, "to_node"))
        if start is not None and end is not None and start != end:
            ends[index] = start, end
    joined = tuple(ends.values())
    return Plan(
        list(nodes), laid_out(tuple(map(point_of, nodes.values())), joined), list(ends), joined
    )
