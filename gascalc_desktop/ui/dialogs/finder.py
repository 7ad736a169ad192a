"""Finds a calculation by the words of the trade."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QDialog, QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from gascalc_desktop.calculations import registry
from gascalc_desktop.ui.theme import THEME
from gascalc_desktop.ui.widgets.basics import down, heading_font, resize_within_screen

_NAME = Qt.ItemDataRole.UserRole


class Finder(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.chosen = ""
        self.setWindowTitle("New calculation")
        resize_within_screen(self, 720, 560)
        self.query = QLineEdit()
        self.query.setAccessibleName("Search")
        self.query.setPlaceholderText("Search: AGA 3, AOF, dig-in, Cg…")
        self.query.textChanged.connect(self._search)
        self.query.returnPressed.connect(lambda: self._take(self.list.currentItem()))
        self.list: QTreeWidget = QTreeWidget()
        self.list.setAccessibleName("Calculations")
        self.list.setColumnCount(2)
        self.list.setColumnWidth(0, 240)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setStyleSheet("QTreeWidget::item { border-radius: 0; padding: 3px 6px }")
        self.list.itemClicked.connect(self._take)
        self.list.itemActivated.connect(self._take)
        self.setLayout(down(self.query, self.list, margins=(14,)))
        self._search("")

    def _heading(self, text: str) -> None:
        item = QTreeWidgetItem(self.list, [text])
        item.setFont(0, heading_font())
        item.setForeground(0, QColor(THEME.colours.accent))
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setFirstColumnSpanned(True)

    def _search(self, query: str) -> None:
        self.list.clear()
        found, group = registry.search(query), ""
        for entry in found:
            if not query.strip() and entry.group != group:
                group = entry.group
                self._heading(registry.GROUPS[group].upper())
            item = QTreeWidgetItem(self.list, [entry.title, entry.summary])
            item.setForeground(1, QColor(THEME.colours.quiet))
            item.setData(0, _NAME, entry.name)
            if entry is found[0]:
                self.list.setCurrentItem(item)
        if not found:
            self._heading("Nothing matches. Try fewer words.")

    def _take(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and item.data(0, _NAME):
            self.chosen = item.data(0, _NAME)
            self.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.query.hasFocus():
            self.list.keyPressEvent(event)
        else:
            super().keyPressEvent(event)
