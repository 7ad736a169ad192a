"""A run as figures and tables: one moment of it, its peaks, its balances and its series."""

from itertools import chain

import numpy as np

from gascalc_desktop.calculations.dynamics.signals import Signal
from gascalc_desktop.calculations.summary import Grid, Line, Summary
from gascalc_desktop.core.units import kinds
from gascalc_desktop.core.units.numbers import format_number
from gascalc_desktop.project.drawing.rows import Place, name_in, rows_of
from gascalc_desktop.project.flowsheet.trends import TIME, Trends, figure_text, shown
from gascalc_desktop.tables.exporting import Worksheet


class Moment:
    """The kept moment nearest to a time in the reader's unit, or else the last."""

    def __init__(self, summary: Summary, time: float | None = None) -> None:
        self._summary, self._trace = summary, summary.presenter.answer.trace
        self._index, self.words = -1, ""
        if self._trace is None or not len(self._trace.moment_times):
            self._trace = None
            return
        times, unit = shown(summary.presenter, TIME, self._trace.moment_times)
        if time is not None:
            self._index = int(abs(times - time).argmin())
        self.words = f"{figure_text(float(times[self._index]), trim=True)} {unit}"

    def value(self, place: Place, name: str) -> float | None:
        """In SI."""
        rows = rows_of(self._summary.typed, place.table)
        if self._trace is None or place.row >= len(rows):
            return None
        values = self._trace.moments.get(name_in(rows[place.row]), {}).get(name)
        return None if values is None else float(values[self._index])

    def line(self, place: Place, signal: Signal, figures: int = 5) -> Line | None:
        presenter, value = self._summary.presenter, self.value(place, signal.name)
        if value is None:
            return None
        if signal.is_flag or signal.name == "lifts":
            return Line(
                "", signal.label, ("no", "yes")[value > 0] if signal.is_flag else f"{value:.0f}"
            )
        name = presenter.answer.cell_name(*place, signal.name)
        number, unit = presenter.in_unit(name, value)
        return Line(
            name,
            signal.label,
            figure_text(number, figures),
            unit.label if unit else "",
            value=number,
        )


def peaks_of(trends: Trends) -> Grid:
    def cells(time: float, value: float) -> tuple[str, str]:
        return figure_text(value), figure_text(time, 4, trim=True)

    return Grid(
        "Peaks",
        ("Record", "Unit", "Lowest", "At", "Highest", "At"),
        ("", "", "", trends.time_unit, "", trends.time_unit),
        [(c.name, c.unit, *cells(*c.peaks[0]), *cells(*c.peaks[1])) for c in trends.curves],
        [(c.name, c.unit, *c.peaks[0][::-1], *c.peaks[1][::-1]) for c in trends.curves],
        (0, 1),
    )


def balances_of(summary: Summary) -> Grid | None:
    presenter, trace = summary.presenter, summary.presenter.answer.trace
    if not (trace and trace.mass and trace.energy) or presenter.answer.errors:
        return None
    terms = {
        "stored_at_start": "Stored at the start",
        "entered": "Entered",
        "left": "Left",
        "heat": "Heat added, net",
        "work": "Compressor work",
        "stored_at_end": "Stored at the end",
    }
    units, columns = [""], [[*terms.values(), "Error, as a share"]]
    for balance, kind in ((trace.mass, kinds.MASS), (trace.energy, kinds.ENERGY)):
        unit = kind.default(presenter.system)
        units.append(unit.label)
        figures = [
            ""
            if kind is kinds.MASS and name in ("heat", "work")
            else figure_text(unit.from_si(getattr(balance, name)), 7)
            for name in terms
        ]
        columns.append([*figures, format_number(balance.error, 2)])
    return Grid(
        "Mass and energy balance", ("", "Mass", "Energy"), units, list(zip(*columns, strict=True))
    )


def series_of(trends: Trends) -> Worksheet:
    named = [("Time", trends.time_unit), *((each.name, each.unit) for each in trends.curves)]
    headings = [f"{name} ({unit})" if unit else name for name, unit in named]
    table = np.column_stack([trends.times, *(each.values for each in trends.curves)])
    return Worksheet("Series", chain([headings], (row.tolist() for row in table)))
