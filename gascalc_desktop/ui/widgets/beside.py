"""Two parts side by side, or one over the other where there is no room for that."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QWidget

from gascalc_desktop.ui.widgets.basics import across

_GAP = 10


class Beside(QWidget):
    """The second keeps to the far end, unless it `fills` what room is left."""

    def __init__(self, first: QWidget, second: QWidget, fills: bool = False) -> None:
        super().__init__()
        self._parts = first, second
        self._layout, sides = across(first, spacing=4), Qt.AlignmentFlag
        if fills:
            self._layout.addWidget(second, 1)
        else:
            self._layout.addStretch(1)
            self._layout.addWidget(second, alignment=sides.AlignBottom | sides.AlignLeft)
        self.setLayout(self._layout)

    def _widths(self) -> list[int]:
        return [each.minimumSizeHint().width() for each in self._parts if not each.isHidden()]

    def minimumSizeHint(self) -> QSize:
        return QSize(max(self._widths(), default=0), super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            fits = sum(self._widths()) + _GAP <= self.width()
            ways = QBoxLayout.Direction
            self._layout.setDirection(ways.LeftToRight if fits else ways.TopToBottom)
        return super().event(event)
