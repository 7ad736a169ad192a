"""A network's answer in brief: the lowest pressure, the totals, and what is wrong."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from gascalc_desktop.calculations.summary import Line, Summary
from gascalc_desktop.core.units.numbers import shortened
from gascalc_desktop.ui.answer.figures import Reading, Readings
from gascalc_desktop.ui.answer.panel import messages_of
from gascalc_desktop.ui.answer.plots import Plots
from gascalc_desktop.ui.canvas.solving import SOLVE_AGAIN
from gascalc_desktop.ui.widgets.banner import Banners, Message
from gascalc_desktop.ui.widgets.basics import STRETCH, across, button, down, holding, label, literal
from gascalc_desktop.ui.widgets.fold import Fold


class Verdict(QWidget):
    """`plots` and `details` are its own, but are placed by the page."""

    unit_chosen = Signal(str, object)
    field_wanted = Signal(str)
    lowest_wanted = Signal()
    cancel_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("answer")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._summary: Summary | None = None
        self.headline, self.keys, self._factors = Reading("headline"), Readings(), Readings()
        for each in (self.headline, self.keys, self._factors):
            each.unit_chosen.connect(self.unit_chosen)
        self.lowest = button("", self.lowest_wanted.emit, "link")
        self.lowest.setToolTip("Show it on the map")
        self.banners, self.plots = Banners(), Plots()
        self.banners.chosen.connect(self.field_wanted)
        self.plots.setMinimumHeight(210)
        self.plots.hide()
        self.cancel = button("Cancel", self.cancel_wanted.emit)
        bar = QProgressBar(minimum=0, maximum=0)
        bar.setAccessibleName("Solving")
        self._progress = holding(across(label("Solving…"), bar, self.cancel))
        self._evidence = label(role="quiet", wrap=True)
        self.details_fold = Fold("Factors and assumptions")
        self.details_fold.toggled.connect(self._show_details)
        self.details = holding(down(self.details_fold, self._factors, self._evidence))
        top = across(self.headline, STRETCH, self.lowest)
        top.setAlignment(self.lowest, Qt.AlignmentFlag.AlignBottom)
        parts = (top, self._progress, self.banners, self.keys, STRETCH)
        self.setLayout(down(*parts, spacing=4, margins=(12, 8, 8, 4)))

    def show_summary(self, summary: Summary, notices: Sequence[Message], is_solving: bool) -> None:
        self._summary, presenter, answer = summary, summary.presenter, summary.presenter.answer
        blank = Line("", summary.calculation.results[0].label, "—")
        self.headline.show_line(summary.headline() or blank, presenter)
        lowest = str(answer.values.get("lowest_node", ""))
        self.lowest.setText(literal(f"at {shortened(lowest, 14)}"))
        self.lowest.setVisible(bool(lowest))
        self.keys.show_lines(
            [k for k in summary.key_results() if k.name != "lowest_node"], presenter
        )
        self._progress.setVisible(is_solving)
        if answer.values or answer.errors:
            # Methods' ranges are not checked link by link, so none is said to be kept.
            messages = [each for each in messages_of(summary) if each.role != "good"]
            messages += [Message("note", presenter.text(each)) for each in answer.remarks]
        else:
            stopped = Message("warning", "Not solved. Click here to solve it.", SOLVE_AGAIN)
            messages = [] if is_solving else [stopped]
        self.banners.say([*messages, *notices])
        self._show_details()

    def _show_details(self) -> None:
        if (summary := self._summary) is None:
            return
        is_answered = bool(summary.presenter.answer.values)
        is_open = is_answered and self.details_fold.isChecked()
        lines = summary.factors() + summary.assumptions() if is_open else []
        self._factors.show_lines(lines, summary.presenter)
        methods = summary.methods() if is_open else []
        self._evidence.setText("\n".join(f"{each.source}  ·  {each.evidence}" for each in methods))
        self.details.setVisible(is_answered)
