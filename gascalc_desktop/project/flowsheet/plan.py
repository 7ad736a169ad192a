"""Where a transient's rows are drawn, and what joins them. It takes any typing."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

from gascalc_desktop.project.drawing.layout import SPACING, Point, laid_out
from gascalc_desktop.project.drawing.rows import (
    CONTROLS,
    DEVICES,
    ENDS,
    NODES,
    Place,
    Row,
    name_in,
    point_of,
    rows_of,
)

DRAWN_TABLES = (NODES, DEVICES, CONTROLS)
# Nodes stand two cells apart, which leaves a cell between them for a device.
CELL = (80.0, 60.0)
_READS, _DRIVES = ("source", "stream", "sense_node"), ("target", "other_stream", "node")
_FARTHEST = 7  # cells within which a free one is looked for
_AROUND = sorted(
    product(range(-_FARTHEST, _FARTHEST + 1), repeat=2),
    key=lambda step: (math.hypot(step[0] * CELL[0], step[1] * CELL[1]), -step[1]),
)


class Tie(NamedTuple):
    """A dashed line, the way that the signal or the heat goes."""

    start: Place
    end: Place
    owner: Place


@dataclass(frozen=True)
class Flowsheet:
    points: Mapping[Place, Point]
    # The nodes of each device that has both.
    ends: Mapping[Place, tuple[Place, Place]]
    ties: Sequence[Tie]


def drawn_rows(inputs: Mapping[str, Any]) -> dict[Place, Row]:
    return {
        Place(table, index): row
        for table in DRAWN_TABLES
        for index, row in enumerate(rows_of(inputs, table))
        if row
    }


def places_by_name(rows: Mapping[Place, Row]) -> dict[str, Place]:
    return {name: place for place in reversed(list(rows)) if (name := name_in(rows[place]))}


def _ties(rows: Mapping[Place, Row], named: Mapping[str, Place]) -> Iterator[Tie]:
    for place, row in rows.items():
        for column in (*_READS, *_DRIVES):
            other = named.get(name_in(row, column).partition(".")[0])
            if other and other != place:
                yield Tie(other, place, place) if column in _READS else Tie(place, other, place)


def _is_clear(point: Point, others: Sequence[Point]) -> bool:
    return all(
        abs(point[0] - x) >= 0.7 * CELL[0] or abs(point[1] - y) >= 0.7 * CELL[1] for x, y in others
    )


def _free(wanted: Point, steps: Sequence[tuple[int, ...]], taken: Sequence[Point]) -> Point:
    tried = ((wanted[0] + x * CELL[0], wanted[1] + y * CELL[1]) for x, y in steps)
    return next((each for each in tried if _is_clear(each, taken)), wanted)


def _middle(points: Sequence[Point]) -> Point:
    return sum(x for x, _ in points) / len(points), sum(y for _, y in points) / len(points)


def runs_across(start: Point, end: Point) -> bool:
    """Whether a device between these lies level."""
    return abs(end[0] - start[0]) >= 0.6 * abs(end[1] - start[1])


def _node_points(
    rows: Mapping[Place, Row], ends: Mapping[Place, tuple[Place, Place]]
) -> dict[Place, Point]:
    """The shared layout, put on a grid, with the flow running mostly to the right."""
    nodes = {place: number for number, place in enumerate(p for p in rows if p.table == NODES)}
    given = tuple(point_of(rows[place]) for place in nodes)
    links = tuple((nodes[start], nodes[end]) for start, end in ends.values())
    points = laid_out(given, links)
    found = {place: point for place, point in zip(nodes, given, strict=True) if point}
    across, up = (2 * each / SPACING for each in CELL) if not found else (1.0, 1.0)
    if not found and sum(points[end][0] - points[start][0] for start, end in links) < 0:
        across = -across
    (left, top), steps = points[0] if points else (0, 0), [(2 * x, 2 * y) for x, y in _AROUND]
    for place, (x, y) in zip(nodes, points, strict=True):
        if place not in found:
            column, row = (
                round((x - left) * across / 2 / CELL[0]),
                round((y - top) * up / 2 / CELL[1]),
            )
            wanted = left + 2 * column * CELL[0], top + 2 * row * CELL[1]
            found[place] = _free(wanted, steps, list(found.values()))
    return found


def flowsheet_of(inputs: Mapping[str, Any]) -> Flowsheet:
    rows = drawn_rows(inputs)
    named, ends = places_by_name(rows), dict[Place, tuple[Place, Place]]()
    for place, row in rows.items():
        start, end = (named.get(name_in(row, each)) for each in ENDS)
        if start and end and start != end and start.table == end.table == NODES:
            ends[place] = start, end
    ties = list(_ties(rows, named))
    points = _node_points(rows, ends)
    points |= {place: point for place, row in rows.items() if (point := point_of(row))}
    lines: list[Point] = []  # kept clear of controls
    for place, nodes in ends.items():
        first, last = (points[each] for each in nodes)
        is_level = runs_across(first, last)
        if place not in points:
            aside = [step for step in _AROUND if step[not is_level] == 0]
            points[place] = _free(_middle([first, last]), aside, list(points.values()))
        x, y = points[place]
        for node in (first, last):
            corner = (node[0], y) if is_level else (x, node[1])
            lines += corner, _middle([corner, node]), _middle([corner, (x, y)])
    waiting = [place for place in rows if place not in points]
    tied = {p: [each for tie in ties if p in tie[:2] for each in tie[:2]] for p in waiting}
    while waiting:
        place = next((p for p in waiting if any(each in points for each in tied[p])), waiting[0])
        waiting.remove(place)
        near = [points[each] for each in tied[place] if each in points]
        x, y = _middle(near) if near else min(points.values(), default=(0.0, 0.0))
        points[place] = _free((x, y), _AROUND, [*points.values(), *lines])
    return Flowsheet({place: points[place] for place in rows}, ends, ties)
