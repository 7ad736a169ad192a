"""The edits of a drawing. Each takes a network's inputs and returns them after it."""

from collections.abc import Sequence
from itertools import count

from gascalc_desktop.calculations.networks.tables import GASES, LIQUIDS
from gascalc_desktop.core.units import kinds
from gascalc_desktop.core.units.numbers import typed_number
from gascalc_desktop.project.entries import entries_at
from gascalc_desktop.project.model import Typed
from gascalc_desktop.project.network.layout import Point
from gascalc_desktop.project.network.plan import (
    LINKS,
    NODES,
    PIPE,
    Place,
    Row,
    name_in,
    plan_of,
    point_of,
    rows_of,
)

_FLOWS = ("nodes.demand", "links.flow", "links.reference_flow")
_ENDS = ("from_node", "to_node")


def _unused_name(typed: Typed, table: str, letter: str) -> str:
    """Nor one that a link still names, which would join that link to the new node unasked."""
    rows = rows_of(typed.inputs, table)
    taken = {name_in(row) for row in rows}
    taken |= {name_in(row, end) for row in rows_of(typed.inputs, LINKS) for end in _ENDS}
    return next(name for n in count(len(rows) + 1) if (name := f"{letter}{n}") not in taken)


def _cells(point: Point) -> dict[str, str]:
    return {"x": typed_number(point[0], 12), "y": typed_number(point[1], 12)}


def _with_rows(typed: Typed, table: str, rows: Sequence[Row]) -> Typed:
    return typed.with_input(table, list(rows))


def with_flow_units(typed: Typed, system: str) -> Typed:
    """An empty column of flows starts in a unit that suits the fluid."""
    fluid = typed.inputs.get("fluid", "gas")
    if fluid in GASES:
        return typed
    unit = (kinds.LIQUID_FLOW if fluid in LIQUIDS else kinds.MASS_FLOW).default(system)
    for path in _FLOWS:
        if path not in typed.units and not entries_at(typed, path):
            typed = typed.with_unit(path, unit.spelling)
    return typed


def row_at(typed: Typed, place: Place) -> Row:
    rows = rows_of(typed.inputs, place.table)
    return rows[place.row] if place.row < len(rows) else {}


def with_row(typed: Typed, place: Place, row: Row) -> Typed:
    rows = list(rows_of(typed.inputs, place.table))
    rows[place.row] = dict(row)
    return _with_rows(typed, place.table, rows)


def _pinned(typed: Typed) -> Typed:
    """Writes down the automatic places, lest one edit of the drawing move every other node."""
    rows = list(rows_of(typed.inputs, NODES))
    if all("x" in row and "y" in row for row in rows):
        return typed
    plan = plan_of(typed.inputs)
    for index, point in zip(plan.node_rows, plan.points, strict=True):
        if point_of(rows[index]) is None:
            rows[index] = {**rows[index], **_cells(point)}
    return _with_rows(typed, NODES, rows)


def laid_out_afresh(typed: Typed) -> Typed:
    rows = rows_of(typed.inputs, NODES)
    bare = [{name: row[name] for name in row if name not in ("x", "y")} for row in rows]
    return _with_rows(typed, NODES, bare)


def with_node(typed: Typed, point: Point) -> tuple[Typed, Place]:
    typed = _pinned(typed)
    rows = rows_of(typed.inputs, NODES)
    row = {"id": _unused_name(typed, NODES, "N"), **_cells(point)}
    return _with_rows(typed, NODES, [*rows, row]), Place(NODES, len(rows))


def with_link(typed: Typed, kind: str, start: int | Point, end: int | Point) -> tuple[Typed, Place]:
    """An end is a node's row, or the place for a new node."""
    typed = _pinned(typed)
    row = {"id": _unused_name(typed, LINKS, "P" if kind == PIPE else "D")}
    if kind != PIPE:
        row["type"] = kind
    for column, each in zip(_ENDS, (start, end), strict=True):
        typed, node = (
            (typed, Place(NODES, each)) if isinstance(each, int) else with_node(typed, each)
        )
        if not name_in(row_at(typed, node)):
            typed = renamed(typed, node, _unused_name(typed, NODES, "N"))
        row[column] = name_in(row_at(typed, node))
    rows = rows_of(typed.inputs, LINKS)
    return _with_rows(typed, LINKS, [*rows, row]), Place(LINKS, len(rows))


def moved(typed: Typed, node: Place, point: Point) -> Typed:
    typed = _pinned(typed)
    return with_row(typed, node, {**row_at(typed, node), **_cells(point)})


def is_taken(typed: Typed, place: Place, name: str) -> bool:
    rows = enumerate(rows_of(typed.inputs, place.table))
    return any(name_in(row) == name for index, row in rows if index != place.row)


def _own_name(typed: Typed, place: Place) -> str | None:
    """The name by which links know a node, unless another node shares it."""
    name = name_in(row_at(typed, place))
    return name if place.table == NODES and name and not is_taken(typed, place, name) else None


def renamed(typed: Typed, place: Place, name: str) -> Typed:
    """A node's links follow it."""
    before = _own_name(typed, place)
    links = [
        {**row, **{end: name for end in _ENDS if name_in(row, end) == before}}
        for row in rows_of(typed.inputs, LINKS)
    ]
    return with_row(_with_rows(typed, LINKS, links), place, {**row_at(typed, place), "id": name})


def without(typed: Typed, place: Place) -> Typed:
    """A node takes its links with it."""
    typed, name = _pinned(typed), _own_name(typed, place)
    rows = rows_of(typed.inputs, place.table)
    typed = _with_rows(typed, place.table, [*rows[: place.row], *rows[place.row + 1 :]])
    links = rows_of(typed.inputs, LINKS)
    kept = [row for row in links if all(name_in(row, end) != name for end in _ENDS)]
    return _with_rows(typed, LINKS, kept)


def reversed_link(typed: Typed, link: Place) -> Typed:
    row = row_at(typed, link)
    swapped = {end: row[other] for end, other in (_ENDS, _ENDS[::-1]) if other in row}
    return with_row(typed, link, {name: row[name] for name in row if name not in _ENDS} | swapped)


def with_closed(typed: Typed, link: Place, closed: bool) -> Typed:
    row = {name: value for name, value in row_at(typed, link).items() if name != "closed"}
    return with_row(typed, link, row | {"closed": True} if closed else row)
