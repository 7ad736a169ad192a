"""The short form of the node or link that is selected, with its results."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from gascalc_desktop.calculations.fields import MORE, Field, Number, State, Table
from gascalc_desktop.calculations.summary import Summary
from gascalc_desktop.core.units.spellings import Unit
from gascalc_desktop.project.model import Typed
from gascalc_desktop.project.network import edits
from gascalc_desktop.project.network.plan import LINKS, PIPE, Place, name_in, type_of
from gascalc_desktop.ui.answer.figures import Readings
from gascalc_desktop.ui.form.form import Form
from gascalc_desktop.ui.form.view import FormView
from gascalc_desktop.ui.widgets.banner import SIGNS, Message
from gascalc_desktop.ui.widgets.basics import STRETCH, across, button, down, holding, label
from gascalc_desktop.ui.widgets.entry import Entry

# These are edited on the map.
_DRAWN = ("id", "x", "y", "from_node", "to_node")
# Folded in the table of all links, but among the first things to ask of a device.
_SETTINGS = ("suction_pressure", "pressure_ratio", "flow", "opening_pressure", "exponent", "cv")

_MACHINES = ("pump", "compressor", "turbine")
# For a valve these are of an ideal expander in its place, and would mislead.
_OF_A_MACHINE = ("power", "discharge_temperature")


@dataclass(frozen=True)
class _RowView(FormView):
    """One row of a table, as if its cells were a sheet's own inputs."""

    whole: FormView | None = None
    prefix: str = ""

    @cached_property
    def messages(self) -> dict[str, Message]:
        found = self.whole.messages if self.whole else {}
        return {p.removeprefix(self.prefix): found[p] for p in found if p.startswith(self.prefix)}

    @cached_property
    def needed(self) -> set[str]:
        found = self.whole.needed if self.whole else ()
        return {path.removeprefix(self.prefix) for path in found if path.startswith(self.prefix)}

    def standing_in(self, path: str, number: Number, unit: Unit | None) -> tuple[str, str]:
        return super().standing_in(self.prefix + path, number, unit)


def _short_form(columns: Sequence[Field], kind: str) -> Form:
    def placed(each: Field) -> Field:
        is_setting = kind != PIPE and each.name in _SETTINGS
        is_first = not each.folded or is_setting or each.required({"type": kind})
        return replace(each, folded=not is_first, group="" if is_first else MORE)

    return Form([placed(each) for each in columns if each.name not in _DRAWN], narrow=True)


class Inspector(QWidget):
    """`edited` carries the sheet's inputs after the edit, its name, and the run that it is in."""

    edited = Signal(object, str, object)
    unit_chosen = Signal(str, object)
    delete_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._forms: dict[tuple[str, str], Form] = {}
        self._shown: tuple[Place, Table, FormView] | None = None
        # Chosen for cells that are still blank, and so carry no unit of their own.
        self._units: dict[str, str] = {}
        self.form: Form | None = None
        self._word, self.name = label(role="figure"), Entry("Name")
        self.name.editingFinished.connect(self.commit_name)
        self.complaint, self._ends = label(role="error", wrap=True), label(role="quiet", wrap=True)
        self._reverse = button("Reverse", self.reverse, "link")
        self.results = Readings()
        self.results.unit_chosen.connect(self.unit_chosen)
        self._results_heading = label("RESULTS", "group")
        self._form_layout = down()
        delete = button("Delete", self.delete_wanted.emit, "link")
        top = across(self._word, self.name, self._reverse, delete)
        parts = (top, self.complaint, self._ends, self._form_layout, self._results_heading)
        self._body = holding(down(*parts, self.results, spacing=4))
        self._nothing = label("Click a node or a link on the map.", "quiet", wrap=True)
        self.setObjectName("form")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.setLayout(down(self._nothing, self._body, STRETCH, margins=(12, 8, 4, 8)))
        self._body.hide()

    def show_nothing(self) -> None:
        self._shown = None
        self.name.clear()
        self._body.hide()
        self._nothing.show()

    def _state(self, view: FormView, kind: str) -> State:
        return {**view.state, "type": kind}

    def show_row(self, place: Place, view: FormView, summary: Summary) -> None:
        table = summary.calculation.by_name[place.table]
        assert isinstance(table, Table)
        is_another = self._shown is None or self._shown[0] != place
        if is_another:
            self._units = {}
        self._shown, row = (place, table, view), edits.row_at(view.typed, place)
        kind, is_link = type_of(row), place.table == LINKS
        self._word.setText(table.row_word)
        if is_another or not self.name.isModified():
            self.name.setText(name_in(row))
        self.complaint.hide()
        self._ends.setText(f"From “{name_in(row, 'from_node')}” to “{name_in(row, 'to_node')}”")
        for each in (self._ends, self._reverse):
            each.setVisible(is_link)
        self._use_form(table, kind)
        assert self.form is not None
        state = self._state(view, kind)
        # A value that the row's type has no use for stays in sight, so that it can be cleared.
        shown = [each for each in table.columns if each.shown(state) or each.name in row]
        units = {
            each.name: self._units.get(each.name, unit.spelling)
            for each in shown
            if isinstance(each, Number)
            and each.name not in row
            and (unit := view.unit(f"{table.name}.{each.name}", each))
        }
        typed = Typed({**row, "type": kind} if "type" in row else row, units)
        names, prefix = {each.name for each in shown}, f"{place.table}.{place.row}."
        self.form.show_view(
            _RowView(typed, view.system, names, view.presenter, state, {}, view, prefix)
        )
        hidden = ("id",) if kind in _MACHINES else ("id", *_OF_A_MACHINE)
        found = summary.row_results(*place)
        lines = [line for line in found if line.name.rpartition(".")[2] not in hidden]
        self.results.show_lines(lines, summary.presenter)
        self._results_heading.setVisible(bool(lines))
        self._nothing.hide()
        self._body.show()

    def _use_form(self, table: Table, kind: str) -> None:
        if (table.name, kind) not in self._forms:
            self._forms[table.name, kind] = form = _short_form(table.columns, kind)
            form.edited.connect(self._edited)
            self._form_layout.addWidget(form)
        self.form = self._forms[table.name, kind]
        for form in self._forms.values():
            form.setVisible(form is self.form)

    def _edited(self, name: str, cells: Typed, continues: bool) -> None:
        if self._shown is None:
            return
        place, table, view = self._shown
        row, self._units = dict(cells.inputs), dict(cells.units)
        if name == "type":
            state = self._state(view, type_of(row))
            row = {each: row[each] for each in row if table.by_name[each].shown(state)}
        typed = edits.with_row(view.typed, place, row)
        # A unit picked for a blank cell is the next row's too.
        if name not in row and name in cells.units:
            typed = typed.with_unit(f"{table.name}.{name}", cells.units[name])
        run = (place, name) if continues else None
        self.edited.emit(typed, f"change of {table.by_name[name].label}", run)

    def commit_name(self) -> None:
        """Only when it is finished: half a name may be another node's, and take over its links."""
        if self._shown is None or not self.name.isModified():
            return
        (place, table, view), name = self._shown, self.name.text().strip()
        self.name.setModified(False)
        if name and not edits.is_taken(view.typed, place, name):
            self.edited.emit(edits.renamed(view.typed, place, name), "renaming", None)
            return
        why = (
            f"Another {table.row_word.lower()} is called “{name}”." if name else "It needs a name."
        )
        self.name.setText(name_in(edits.row_at(view.typed, place)))
        self.complaint.setText(f"{SIGNS['error']} {why}")
        self.complaint.show()

    def reverse(self) -> None:
        if self._shown:
            place, _, view = self._shown
            self.edited.emit(edits.reversed_link(view.typed, place), "reversing a link", None)
