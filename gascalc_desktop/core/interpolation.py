"""Straight-line reading of tables. Callers check the range: nothing here is a limit."""

from bisect import bisect_right
from collections.abc import Sequence


def locate(grid: Sequence[float], value: float) -> tuple[int, float]:
    """The interval of a rising grid that holds the value, and the fraction along it."""
    index = bisect_right(grid, value, 1, len(grid) - 1) - 1
    return index, (value - grid[index]) / (grid[index + 1] - grid[index])


def linear(grid: Sequence[float], values: Sequence[float], at: float) -> float:
    if len(grid) == 1:
        return values[0]
    index, fraction = locate(grid, at)
    return values[index] + fraction * (values[index + 1] - values[index])


def bilinear(
    rows: Sequence[float],
    columns: Sequence[float],
    cells: Sequence[Sequence[float]],
    row: float,
    column: float,
) -> float:
    i, down = locate(rows, row)
    j, across = locate(columns, column)
    upper, lower = cells[i], cells[i + 1]
    first = upper[j] + across * (upper[j + 1] - upper[j])
    second = lower[j] + across * (lower[j + 1] - lower[j])
    return first + down * (second - first)


def spaced(first: float, last: float, count: int) -> list[float]:
    """`count` evenly spaced values, ends included."""
    return [first + (last - first) * step / (count - 1) for step in range(count)]
