"""What the sheets share, always in sight: gas, base conditions, atmosphere and units."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from gascalc_desktop.core.units.numbers import shortened
from gascalc_desktop.project import answers, editing, gases, surroundings
from gascalc_desktop.project.model import FIELD, METRIC, Typed
from gascalc_desktop.ui.document import Document
from gascalc_desktop.ui.form.form import Form
from gascalc_desktop.ui.form.view import FormView
from gascalc_desktop.ui.widgets.basics import STRETCH, Combo, across, button, down, label, literal

_EDIT_GAS = -1


class _Popup(QWidget):
    """A small form for some of the job's own fields."""

    def __init__(self, document: Document, names: tuple[str, ...], owner: QWidget) -> None:
        super().__init__(owner, Qt.WindowType.Popup)
        self._document, self._names = document, names
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.form = Form([surroundings.FIELDS[name] for name in names])
        self.form.edited.connect(self._edited)
        about = label("For every sheet of the job. One sheet can differ, under More.", "quiet")
        layout = down(about, self.form, margins=(14, 12))
        if names == surroundings.BASE:
            layout.addWidget(label("USUAL BASES", "group"))
            for title, inputs in surroundings.USUAL_BASES.items():
                layout.addWidget(button(title, partial(self._take, inputs), "link"))
        self.setLayout(layout)
        self.setMinimumWidth(500)

    def refresh(self) -> None:
        job = self._document.job
        view = FormView(job.surroundings, job.unit_system, self._names, surroundings.checked(job))
        self.form.show_view(view)

    def _edited(self, name: str, typed: Typed, continues: bool) -> None:
        text = f"change of {surroundings.FIELDS[name].label}"
        self._document.apply(
            replace(self._document.job, surroundings=typed), text, name if continues else None
        )

    def _take(self, inputs: tuple[str, ...]) -> None:
        self._document.apply(surroundings.with_base(self._document.job, inputs), "change of base")
        self.close()


class TopBar(QWidget):
    preview_wanted = Signal()
    export_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setObjectName("top")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self.gas, self.units = Combo("Gas"), Combo("Units")
        self.gas.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self.gas.setMinimumWidth(90)
        self.gas.activated.connect(self._gas_chosen)
        self.units.setMinimumWidth(84)
        self.units.activated.connect(self._units_chosen)
        self.popups: dict[tuple[str, ...], _Popup] = {}
        self.base, self.atmosphere = (
            self._opener("Base", surroundings.BASE),
            self._opener("Atmosphere", surroundings.AIR),
        )
        self.preview = button("Preview", self.preview_wanted.emit)
        self.export = button("Export PDF", self.export_wanted.emit, "primary")
        shared = {
            "Gas": self.gas,
            "Base": self.base,
            "Atmosphere": self.atmosphere,
            "Units": self.units,
        }
        parts = [
            part for text, widget in shared.items() for part in (label(text, "quiet"), widget, 8)
        ]
        self.setLayout(across(*parts, STRETCH, self.preview, self.export, margins=(14, 6)))
        document.changed.connect(self.refresh)

    def _opener(self, title: str, names: tuple[str, ...]) -> QPushButton:
        def show() -> None:
            if names not in self.popups:
                self.popups[names] = _Popup(self._document, names, self)
            popup = self.popups[names]
            popup.refresh()
            popup.move(opener.mapToGlobal(opener.rect().bottomLeft()))
            popup.show()
            popup.form.row(names[0]).focus(names[0])

        opener = button("", show)
        opener.setAccessibleName(title)
        opener.setMinimumWidth(70)
        return opener

    def refresh(self) -> None:
        job, sheet = self._document.job, self._document.sheet
        items: list[tuple[str, object]] = [
            (f"{shortened(gas.name, 26)} ({gases.described(gas)})", gas.id) for gas in job.gases
        ]
        self.gas.offer(
            [*items, ("Edit this gas…", _EDIT_GAS)],
            sheet.gas if sheet else self._document.current_id or job.gases[0].id,
        )
        self.gas.setEnabled(sheet is None or answers.uses_gas(sheet))
        self.units.offer([("Field", FIELD), ("Metric", METRIC)], job.unit_system)
        self.base.setText(literal(surroundings.in_words(job, sheet, surroundings.BASE)))
        self.atmosphere.setText(literal(surroundings.in_words(job, sheet, surroundings.AIR)))
        for each in (self.preview, self.export):
            each.setEnabled(sheet is not None)
        for popup in self.popups.values():
            if popup.isVisible():
                popup.refresh()

    def _gas_chosen(self) -> None:
        job, sheet, chosen = self._document.job, self._document.sheet, self.gas.currentData()
        if chosen == _EDIT_GAS:
            self._document.show(
                sheet.gas if sheet else self._document.current_id or job.gases[0].id
            )
        elif sheet:
            self._document.apply(job.with_item(replace(sheet, gas=chosen)), "change of gas")
        else:
            self._document.show(chosen)
        self.refresh()

    def _units_chosen(self) -> None:
        self._document.apply(
            editing.in_system(self._document.job, self.units.currentData()), "change of units"
        )
