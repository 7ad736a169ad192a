"""Messages in coloured boxes, each led by a sign so that colour is never the only cue."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QWidget

from gascalc_desktop.ui.widgets.basics import across, down, label, set_property

SIGNS = {"good": "✓", "warning": "⚠", "error": "✗", "": "→", "note": "•"}


class Message(NamedTuple):
    role: str
    text: str
    target: str = ""  # what clicking it goes to


class Banner(QFrame):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.sign, self.text, self._target = label(), label(wrap=True), ""
        self.sign.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = across(self.sign, self.text, spacing=8, margins=(9, 5))
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def say(self, message: Message) -> None:
        self.sign.setText(SIGNS[message.role])
        self.text.setText(message.text)
        self.setAccessibleName(message.text)
        set_property(self, "role", message.role)
        self._target = message.target
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus if message.target else Qt.FocusPolicy.NoFocus)
        self.setCursor(
            Qt.CursorShape.PointingHandCursor if message.target else Qt.CursorShape.ArrowCursor
        )

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._target:
            self.chosen.emit(self._target)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.chosen.emit(self._target)
        else:
            super().keyPressEvent(event)


class Banners(QWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._layout = down(spacing=4)
        self.setLayout(self._layout)
        self._banners: list[Banner] = []
        self.messages: Sequence[Message] = ()

    def say(self, messages: Sequence[Message]) -> None:
        self.messages = messages
        while len(self._banners) < len(messages):
            self._banners.append(banner := Banner())
            banner.chosen.connect(self.chosen)
            self._layout.addWidget(banner)
        for index, banner in enumerate(self._banners):
            if index < len(messages):
                banner.say(messages[index])
            else:
                banner.say(Message("", ""))
            banner.setVisible(index < len(messages))
        self.setVisible(bool(messages))
