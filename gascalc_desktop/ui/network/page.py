"""A network's sheet: its map and tables, beside its answer and its forms."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from gascalc_desktop.calculations.answer import Answer
from gascalc_desktop.calculations.fields import Table
from gascalc_desktop.calculations.figure import figure_of
from gascalc_desktop.calculations.summary import Summary
from gascalc_desktop.project import answers
from gascalc_desktop.project.model import Sheet, Typed
from gascalc_desktop.project.network import edits, profile
from gascalc_desktop.project.network.plan import (
    LINKS,
    NODES,
    Place,
    name_in,
    place_at,
    plan_of,
    rows_of,
    type_of,
)
from gascalc_desktop.ui.canvas.canvas import Tool
from gascalc_desktop.ui.document import Document
from gascalc_desktop.ui.form.view import FormView
from gascalc_desktop.ui.network.inspector import Inspector
from gascalc_desktop.ui.network.map_view import MapView
from gascalc_desktop.ui.network.solving import Solver
from gascalc_desktop.ui.network.tables import ResultsTable, RowsTable
from gascalc_desktop.ui.network.verdict import SOLVE_AGAIN, Verdict
from gascalc_desktop.ui.sheet_editor import SheetEditor
from gascalc_desktop.ui.widgets.banner import Message
from gascalc_desktop.ui.widgets.basics import STRETCH, across, down, holding, scrolling

_TABLES = {NODES: "Nodes", LINKS: "Links", "curves": "Curves", "properties": "Properties"}
_RESULTS = {NODES: "Node results", LINKS: "Link results"}
_SIDE_WIDTH = 392
_NO_PATH = "There is no profile: no open path joins the nodes chosen for it."


class NetworkPage(SheetEditor):
    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__(document, sheet, _TABLES, narrow=True)
        self.selection: Place | None = None
        self._rows_view: FormView | None = None
        self._route: profile.Route | None = None
        self._refused_at: Place | None = None
        self.solver = Solver(self.calculation, self)
        self.solver.ended.connect(self._solved)
        self.map, self.inspector, self.answer = MapView(), Inspector(), Verdict()
        self.map.edited.connect(self._drawn)
        self.map.chosen.connect(self.select)
        self.map.traced.connect(self._traced)
        self.map.profile_dropped.connect(lambda: self._set_stops([]))
        self.inspector.edited.connect(self._typed)
        self.inspector.delete_wanted.connect(self.map.delete)
        self.inspector.unit_chosen.connect(self._unit_chosen)
        self.answer.unit_chosen.connect(self._unit_chosen)
        self.answer.field_wanted.connect(self.go_to)
        self.answer.lowest_wanted.connect(self._show_lowest)
        self.answer.cancel_wanted.connect(self.solver.cancel)
        self.addWidget(self._main_part())
        self.addWidget(self._side_part())
        self.setStretchFactor(0, 1)
        self.setSizes([760, _SIDE_WIDTH])

    def _main_part(self) -> QWidget:
        self.tabs, self._map_tab = QTabWidget(), QSplitter(Qt.Orientation.Vertical)
        self._map_tab.setHandleWidth(1)
        self._map_tab.setChildrenCollapsible(False)
        for part in (self.map, self.answer.plots):
            self._map_tab.addWidget(part)
        self._map_tab.setSizes([400, 220])
        self._map_tab.setStretchFactor(0, 1)
        self.tabs.addTab(self._map_tab, "Map")
        self.tables: dict[str, RowsTable] = {}
        for name, title in _TABLES.items():
            field = self.calculation.by_name[name]
            assert isinstance(field, Table)
            self.tables[name] = table = RowsTable(field)
            table.edited.connect(partial(self._table_edited, name))
            table.import_wanted.connect(self.import_wanted)
            if name in _RESULTS:
                table.row_chosen.connect(partial(self._row_chosen, name))
            self.tabs.addTab(table, title)
        self.results = {name: ResultsTable(title) for name, title in _RESULTS.items()}
        for name, results in self.results.items():
            results.row_wanted.connect(partial(self._show_on_map, name))
            self.tabs.addTab(results, _RESULTS[name])
        self.tabs.currentChanged.connect(self._show_tab)
        heading = across(self.title, self.example, margins=(12, 8, 8, 0))
        heading.setStretch(0, 1)
        layout = down(heading, self.tabs, spacing=0)
        layout.setStretchFactor(self.tabs, 1)
        return holding(layout, "form")

    def _side_part(self) -> QWidget:
        settings = down(self.form, self.answer.details, STRETCH, margins=(12, 8, 4, 8))
        self._form_area = scrolling(holding(settings, "form"))
        self._inspector_area = scrolling(self.inspector)
        self.forms = QTabWidget()
        self.forms.addTab(self._form_area, "Whole network")
        self.forms.addTab(self._inspector_area, "Selected")
        side = QSplitter(Qt.Orientation.Vertical)
        side.setHandleWidth(1)
        side.setChildrenCollapsible(False)
        side.setMinimumWidth(_SIDE_WIDTH)
        side.addWidget(scrolling(self.answer))
        side.addWidget(self.forms)
        side.setSizes([205, 440])
        return side

    def _current_answer(self) -> Answer:
        """While there is none for these very inputs, a blank one: never the one before."""
        job = self._document.job
        if answer := answers.ready_answer(job, self.sheet):
            self.solver.drop()
            return answer
        return self.solver.ask(answers.question_of(job, self.sheet)) or Answer(self.calculation)

    def show_item(self, sheet: Sheet) -> None:
        before, self.sheet = self.sheet, sheet
        self._follow_selection(before.typed)
        self._summary = summary = answers.summary_of(
            self._document.job, sheet, self._current_answer()
        )
        view = self._view(summary)
        self._rows_view = replace(view, typed=edits.with_flow_units(sheet.typed, view.system))
        plan, stops = plan_of(sheet.typed.inputs), profile.stops_of(sheet)
        self._route = route = profile.route_through(summary, plan, stops)
        lacks_path = len(stops) > 1 and route is None and summary.presenter.answer.values
        notices = [*([Message("note", _NO_PATH)] if lacks_path else []), *self._notices()]
        self.title.setText(sheet.name)
        self.example.setVisible(not plan.points)
        self.form.show_view(view)
        self.answer.show_summary(summary, notices, self.solver.is_solving)
        self.map.show_network(sheet.typed, summary, plan, route.links if route else ())
        self.tabs.setTabVisible(
            self.tabs.indexOf(self.tables["properties"]), "properties" in view.shown
        )
        self._select_refusal(summary)
        self._show_selection()
        self._show_tab()

    def _solved(self) -> None:
        sheet = self._document.job.find(self.sheet.id)
        if isinstance(sheet, Sheet) and sheet.calculation == self.sheet.calculation:
            self.show_item(sheet)
        self._document.answered.emit()

    def _load_example(self) -> None:
        super()._load_example()
        self.map.canvas.fit()

    def _follow_selection(self, before: Typed) -> None:
        """Rows come and go, as by Undo. The selection must not slip to another row."""
        if (place := self.selection) is None:
            return
        old, new = (rows_of(typed.inputs, place.table) for typed in (before, self.sheet.typed))
        if len(old) != len(new):
            name = name_in(edits.row_at(before, place))
            found = (index for index, row in enumerate(new) if name and name_in(row) == name)
            self.selection = next((Place(place.table, index) for index in found), None)

    def _select_refusal(self, summary: Summary) -> None:
        """Once, and not while that would take a row from under the user's hands."""
        errors = (each for each in summary.presenter.answer.errors if each.code != "missing")
        place = next(filter(None, (place_at(each.quantity) for each in errors)), None)
        is_busy = self.map.canvas.tool != Tool.SELECT or any(
            each.isAncestorOf(QApplication.focusWidget() or self)
            for each in (self.inspector, *self.tables.values())
        )
        if place and place != self._refused_at and not is_busy:
            self.selection = place
            self.map.select(place, reveal=True)
        self._refused_at = place

    def _show_selection(self) -> None:
        if self.selection and not edits.row_at(self.sheet.typed, self.selection):
            self.selection = None
        self.map.select(self.selection)
        if self.selection and self._rows_view and self._summary:
            self.inspector.show_row(self.selection, self._rows_view, self._summary)
        else:
            self.inspector.show_nothing()
        self.draw_plots()

    def _show_tab(self) -> None:
        """A table is filled only while it is in front."""
        shown, view, summary = self.tabs.currentWidget(), self._rows_view, self._summary
        if isinstance(shown, RowsTable) and view:
            shown.show_view(view)
        for name, results in self.results.items():
            is_wanted = results is shown and summary and summary.presenter.answer.values
            results.show_grid(summary.result_table(name) if summary and is_wanted else None)

    def draw_plots(self) -> None:
        """The selected pump's curve, and the profile."""
        if (summary := self._summary) is None:
            return
        figures, place = [], self.selection
        row = edits.row_at(self.sheet.typed, place) if place and place.table == LINKS else {}
        if type_of(row) == "pump":
            plots = summary.presenter.answer.drawn()
            own = [each for each in plots if each.title == f"Curve of {name_in(row)}"]
            figures += [figure_of(summary.presenter, each) for each in own]
        if self._route:
            figures.append(profile.figure_along(summary, self._route))
        self.answer.plots.show_figures(figures, summary.presenter)

    def select(self, place: Place | None) -> None:
        self.inspector.commit_name()
        self.selection = place
        self._show_selection()
        self.forms.setCurrentWidget(self._inspector_area if self.selection else self._form_area)

    def _row_chosen(self, table: str, row: int) -> None:
        if row >= 0 and self.tables[table].editor.hasFocus():
            self.selection = Place(table, row)
            self._show_selection()

    def _show_on_map(self, table: str, row: int) -> None:
        self.tabs.setCurrentWidget(self._map_tab)
        self.select(Place(table, row))
        self.map.select(self.selection, reveal=True)

    def _show_lowest(self) -> None:
        if self._summary and (row := profile.lowest_node(self._summary)) is not None:
            self._show_on_map(NODES, row)

    def go_to(self, path: str) -> None:
        table, place, column = path.split(".")[0], place_at(path), path.rpartition(".")[2]
        if path == SOLVE_AGAIN:
            self.solver.forgive()
            self.show_item(self.sheet)
        elif place and self.map.pick_of(place):
            self._show_on_map(*place)
            if (form := self.inspector.form) and form.has(column):
                row = form.row(column)
                row.focus(column)
                QTimer.singleShot(0, row, lambda: self._inspector_area.ensureWidgetVisible(row))
        elif table in self.tables:
            self.tabs.setCurrentWidget(self.tables[table])
            self.tables[table].focus(path)
        else:
            if self.form.has(table):
                self.forms.setCurrentWidget(self._form_area)
            super().go_to(path)

    def _typed(self, typed: Typed, text: str, run: object = None) -> None:
        self._apply(replace(self.sheet, typed=typed), text, run)

    def _drawn(self, typed: Typed, text: str, place: Place | None) -> None:
        self.selection, refused_before = None, self._refused_at
        self._typed(typed, text)
        if self.selection is None or self._refused_at == refused_before:
            self.select(Place(*place) if place else None)

    def _table_edited(self, name: str, typed: Typed, continues: bool) -> None:
        cell = self.tables[name].editor.currentIndex()
        run = (name, cell.row(), cell.column()) if continues else None
        self._typed(typed, f"change of {self.calculation.by_name[name].label}", run)

    def _set_stops(self, stops: list[str]) -> None:
        self._apply(profile.with_stops(self.sheet, stops), "choosing a profile")

    def _traced(self, node: Place, starts: bool) -> None:
        earlier = [] if starts else profile.stops_of(self.sheet)
        name = name_in(edits.row_at(self.sheet.typed, node))
        self.select(node)
        if earlier[-1:] != [name]:
            self._set_stops([*earlier, name])
