"""One sheet: its form beside its answer."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from gascalc_desktop.calculations import registry
from gascalc_desktop.calculations.fields import Table
from gascalc_desktop.calculations.summary import Summary
from gascalc_desktop.core.units.spellings import Unit
from gascalc_desktop.project import answers, editing
from gascalc_desktop.project.model import Sheet, Typed
from gascalc_desktop.ui.answer.panel import AnswerPanel
from gascalc_desktop.ui.document import Document
from gascalc_desktop.ui.form.form import Form
from gascalc_desktop.ui.form.table_row import TableRow
from gascalc_desktop.ui.form.view import FormView
from gascalc_desktop.ui.widgets.banner import Message
from gascalc_desktop.ui.widgets.basics import (
    STRETCH,
    across,
    add_item,
    button,
    down,
    holding,
    label,
    scrolling,
)

# The one field of the shared gas that a sheet's form edits in place.
_GRAVITY = "specific_gravity"
_DISMISS = "*"
_PLOT_DELAY = 30  # ms: the figures first, and one drawing for a burst of keys


class SheetPage(QSplitter):
    import_wanted = Signal(str, str)

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__()
        self._document, self.sheet = document, sheet
        self.calculation = calculation = registry.load(sheet.calculation)
        self._summary: Summary | None = None
        self._roles: dict[int, str] = {}
        self.title = label(role="title", wrap=True)
        self.example = button("Load example", self._load_example, "link")
        self.form = Form([f for f in calculation.fields if f.shared != "gas" or f.name == _GRAVITY])
        self.form.edited.connect(self._edited)
        self.form.import_wanted.connect(self.import_wanted)
        heading = across(self.title, self.example)
        heading.setStretch(0, 1)
        about = label(registry.ENTRIES[sheet.calculation].summary, "quiet", wrap=True)
        page = down(heading, about, 4, self.form, STRETCH, spacing=2, margins=(20, 12, 16, 10))
        self._form_area = scrolling(holding(page, "form"))
        self.answer = AnswerPanel()
        self.answer.unit_chosen.connect(self._unit_chosen)
        self.answer.field_wanted.connect(self.go_to)
        plots = self.answer.plots
        self.form.row_chosen.connect(plots.ring_row)
        plots.point_clicked.connect(self._toggle_point)
        plots.point_hovered.connect(self._select_row)
        plots.line_dragged.connect(self._line_dragged)
        plots.extend_menu = self._extend_plot_menu
        self.addWidget(self._form_area)
        self.addWidget(scrolling(self.answer))
        self.setHandleWidth(1)
        self.setChildrenCollapsible(False)
        self.setSizes([590, 570])
        self._plot_timer = QTimer(self, singleShot=True, interval=_PLOT_DELAY)
        self._plot_timer.timeout.connect(self.draw_plots)

    def show_item(self, sheet: Sheet) -> None:
        job, is_first, self.sheet = self._document.job, self._summary is None, sheet
        self._summary = summary = answers.summary_of(job, sheet)
        self.title.setText(sheet.name)
        self.example.setVisible(bool(summary.presenter.answer.errors))
        self.form.show_view(self._view(summary))
        notices = self._document.notices.get(sheet.id, ())
        self.answer.show_summary(summary, [Message("note", text, _DISMISS) for text in notices])
        self._plot_timer.start()
        if is_first:
            stops = (self.example, *self.form.tab_stops(), self.answer.headline.unit_button)
            for first, second in pairwise(stops):
                QWidget.setTabOrder(first, second)

    def _view(self, summary: Summary) -> FormView:
        job, sheet = self._document.job, self.sheet
        gas, entered = job.gas_of(sheet).typed.inputs, answers.entered_inputs(job, sheet)
        shown, typed = self.calculation.shown_fields(entered, sheet.pinned), sheet.typed
        if answers.uses_gas(sheet):
            typed = typed.with_input(_GRAVITY, gas.get(_GRAVITY))
            if "composition" in gas or self.calculation.by_name["composition"].required({}):
                shown.discard(_GRAVITY)
        inherited = {
            name: text for name, text in job.surroundings.inputs.items() if name in entered
        }
        state = self.calculation.state(summary.typed)
        return FormView(typed, job.unit_system, shown, summary.presenter, state, inherited)

    def draw_plots(self) -> None:
        self._plot_timer.stop()
        job = self._document.job
        if self._summary is not None and job.find(self.sheet.id) == self.sheet:
            self.answer.plots.show_figures(
                answers.figures_of(job, self.sheet), self._summary.presenter
            )

    def _apply(self, sheet: Sheet, text: str, run: object = None) -> None:
        self._document.apply(self._document.job.with_item(sheet), text, run and (sheet.id, run))

    def _edited(self, name: str, typed: Typed, continues: bool) -> None:
        job, sheet, field = self._document.job, self.sheet, self.calculation.by_name[name]
        text, run = f"change of {field.label}", name if continues else None
        if name == "solve_for":
            self._document.apply(editing.with_unknown(job, sheet, typed.inputs[name]), text)
        elif field.shared == "gas":
            gas = job.gas_of(sheet)
            changed = replace(gas, typed=gas.typed.with_input(name, typed.inputs.get(name)))
            self._document.apply(job.with_item(changed), text, run and (gas.id, run))
        else:
            row = self.form.row(name)
            if continues and isinstance(row, TableRow):
                run = (
                    f"{name} {row.editor.currentIndex().row()} {row.editor.currentIndex().column()}"
                )
            own = typed.with_input(_GRAVITY, None) if answers.uses_gas(sheet) else typed
            self._apply(replace(sheet, typed=own), text, run)

    def _unit_chosen(self, name: str, unit: Unit) -> None:
        typed = self.sheet.typed.with_unit(name, unit.spelling)
        self._apply(replace(self.sheet, typed=typed), "change of unit")

    def _load_example(self) -> None:
        self._document.apply(
            editing.with_example(self._document.job, self.sheet), "loading the example"
        )
        self.form.focus_first()

    def go_to(self, path: str) -> None:
        name = path.split(".")[0]
        field = self.calculation.by_name.get(name)
        if path == _DISMISS:
            self._document.notices.pop(self.sheet.id, None)
            self.show_item(self.sheet)
        elif self.form.has(name):
            row = self.form.row(name)
            row.focus(path)
            QTimer.singleShot(0, row, lambda: self._form_area.ensureWidgetVisible(row))
        elif field and field.shared == "gas":
            self._document.show(self.sheet.gas)

    def _points_table(self) -> Table | None:
        figure = self.answer.plots.figure
        table = (
            self.calculation.by_name.get(figure.plot.exclusion.table)
            if figure and figure.plot.exclusion
            else None
        )
        return table if isinstance(table, Table) else None

    def _select_row(self, index: int) -> None:
        if (table := self._points_table()) and isinstance(
            row := self.form.row(table.name), TableRow
        ):
            row.select_row(index)

    def _toggle_point(self, index: int) -> None:
        figure, table = self.answer.plots.figure, self._points_table()
        if not (figure and figure.plot.exclusion and table):
            return
        column, option = figure.plot.exclusion.column, figure.plot.exclusion.option
        before = self.sheet.typed.inputs[table.name][index].get(column, "")
        # Restoring a point gives it back the part that it had.
        after = self._roles.get(index, "") if before == option else option
        self._roles[index] = "" if before == option else before
        self._select_row(index)
        self._apply(
            editing.with_cell(self.sheet, table, index, column, after), "change of a point's use"
        )

    def _line_dragged(self, value: float) -> None:
        figure = self.answer.plots.figure
        if figure and figure.plot.handle and self._summary:
            moved = editing.with_value(
                self.sheet, self._summary.presenter, figure.plot.handle.field, value, 4
            )
            self._apply(moved, "moving the line")
            self.draw_plots()

    def _extend_plot_menu(self, menu: QMenu) -> None:
        figure, sheet = self.answer.plots.figure, self.sheet
        if figure and figure.plot.handle and figure.plot.handle.field in sheet.typed.inputs:
            fitted = replace(sheet, typed=sheet.typed.with_input(figure.plot.handle.field, None))
            add_item(
                menu, "Put the line back", partial(self._apply, fitted, "putting the line back")
            )
        others = [
            s
            for s in self._document.job.sheets
            if s.calculation == sheet.calculation and s.id != sheet.id
        ]
        if others:
            menu.addSeparator()
        for other in others:
            toggled = replace(sheet, overlays=tuple(sorted({*sheet.overlays} ^ {other.id})))
            change = partial(self._apply, toggled, "change of the curves shown")
            add_item(menu, f"Show “{other.name}” too", change, other.id in sheet.overlays)
