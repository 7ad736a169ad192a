"""Offline help: a method's equations, range, source and a worked example."""

from collections.abc import Iterable
from html import escape

from PySide6.QtCore import QUrl
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from gascalc_desktop.calculations import registry
from gascalc_desktop.calculations.answer import Answer
from gascalc_desktop.calculations.description import limits_in_words
from gascalc_desktop.calculations.engine import evaluate
from gascalc_desktop.calculations.fields import Choice, Method
from gascalc_desktop.calculations.presenter import Presenter, joined
from gascalc_desktop.calculations.summary import Grid, Line, Summary
from gascalc_desktop.ui.dialogs.verify import Verify
from gascalc_desktop.ui.theme import THEME
from gascalc_desktop.ui.widgets.basics import down
from gascalc_desktop.verification.findings import cases_of

KEYS = {
    "Ctrl+K": "New calculation",
    "Enter": "Next input",
    "Ctrl+PgDown, Ctrl+PgUp": "Next and previous sheet",
    "F2": "Rename the sheet",
    "Ctrl+E": "Export the sheet as a PDF",
    "F1": "The method of the open sheet",
}


def _table(rows: Iterable[Iterable[str]]) -> str:
    cells = (
        "".join(f"<td style='padding-right: 16px'>{escape(cell)}</td>" for cell in row)
        for row in rows
    )
    return f"<table>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"


def _lines(lines: Iterable[Line]) -> str:
    return _table((line.label, joined(line.figure, line.unit)) for line in lines)


def _grid(grid: Grid) -> str:
    return "<p></p>" + _table([grid.headings, grid.units, *grid.rows])


def _list(items: Iterable[str]) -> str:
    listed = "".join(f"<li>{escape(item)}</li>" for item in items)
    return f"<ul>{listed}</ul>" if listed else ""


def _example(summary: Summary) -> str:
    """With the sheet's own method, where the example's inputs serve it."""
    calculation, method = summary.calculation, summary.typed.get("method")
    for inputs in ({**calculation.example, "method": method}, calculation.example):
        if not (answer := evaluate(calculation, inputs)).errors:
            break
    worked = Summary(Presenter(answer), inputs)
    results = [*filter(None, [worked.headline()]), *worked.key_results(), *worked.factors()]
    given = _lines(worked.inputs() + worked.analysis()) + "".join(map(_grid, worked.input_tables()))
    return f"<h2>A worked example</h2><h4>Inputs</h4>{given}<h4>Results</h4>{_lines(results)}"


def page_for(summary: Summary | None) -> str:
    if summary is None:
        return (
            "<h1>GasCalc Desktop</h1><p>Open a sheet and press F1 for its equations, range, source "
            "and a worked example.</p><p>A number may be typed with its unit (720 psig) or as a "
            f"fraction (1-3/4). A grey figure is assumed or calculated.</p>{_table(KEYS.items())}"
        )
    calculation, entry = summary.calculation, registry.ENTRIES[summary.calculation.name]
    in_units = Presenter(Answer(calculation), system=summary.presenter.system)
    parts = [
        f"<h1>{escape(entry.title)}</h1><p>{escape(entry.summary)}.</p>",
        _list(calculation.notes),
    ]
    for index, method in enumerate(summary.methods()):
        equations = escape(method.equations).replace("\n", "<br>")
        parts += [
            f"<h2>{escape(method.label)}</h2>",
            f"<p style='background: {THEME.colours.side}; line-height: 140%'>{equations}</p>",
            _table([("Source", method.source), ("Evidence", method.evidence)]),
            _list(limits_in_words(method, in_units)),
        ]
        count = len(cases_of(method))
        link = f"<a href='cases:{index}'>Recompute its reference cases ({count})</a>"
        parts.append(f"<p>{link if count else 'No reference case names this method.'}</p>")
    parts.append(_example(summary))
    choices = (
        each for each in calculation.fields if isinstance(each, Choice) and each.name == "method"
    )
    if missing := [
        f"{each.label}: use {each.instead}." for c in choices for each in c.unavailable.values()
    ]:
        parts.append(
            f"<h2>Not available</h2><p>Their equations were not found.</p>{_list(missing)}"
        )
    shown = (
        each
        for each in calculation.fields
        if calculation.is_shown(each, summary.presenter.answer.state)
    )
    parts.append("<h2>Inputs</h2>" + _table((each.label, each.help) for each in shown))
    return "".join(parts)


class Help(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Help")
        self.resize(780, 660)
        self.browser = QTextBrowser()
        self.browser.setAccessibleName("Help")
        self.browser.setOpenLinks(False)
        self.browser.anchorClicked.connect(self._show_cases)
        self._methods: list[Method] = []
        self.setLayout(down(self.browser, margins=(10,)))

    def _show_cases(self, link: QUrl) -> None:
        method = self._methods[int(link.path())]
        Verify(self, cases_of(method), f"Verification of {method.label}").show()

    def show_page(self, summary: Summary | None) -> None:
        self._methods = summary.methods() if summary else []
        self.browser.setHtml(page_for(summary))
        self.show()
        self.raise_()
