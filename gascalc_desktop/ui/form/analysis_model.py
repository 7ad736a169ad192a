"""A gas analysis as one column of mole percents for a grid."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal

from gascalc_desktop.core.gas.components import COMPONENTS
from gascalc_desktop.core.units.kinds import FRACTION
from gascalc_desktop.project import entries
from gascalc_desktop.ui.widgets.grid import Index

NAMES = list(COMPONENTS)
_ROLE = Qt.ItemDataRole
_ROOT = QModelIndex()


class AnalysisModel(QAbstractTableModel):
    typed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.amounts: Mapping[str, str] = {}

    def show_amounts(self, amounts: Mapping[str, str]) -> None:
        self.amounts = amounts
        self.dataChanged.emit(self.index(0, 0), self.index(len(NAMES) - 1, 0))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(NAMES)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if role != _ROLE.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            return "Mole %"
        title, short = COMPONENTS[NAMES[section]]
        return f"  {title}  ({short.split()[0]})  " if short else f"  {title}"

    def data(self, index: Index, role: int = 0) -> Any:
        name = NAMES[index.row()]
        if role in (_ROLE.DisplayRole, _ROLE.EditRole):
            return entries.text_shown(self.amounts.get(name, ""), FRACTION, FRACTION.unit("%"))
        if role == _ROLE.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return COMPONENTS[name][0] if role == _ROLE.AccessibleDescriptionRole else None

    def setData(self, index: Index, value: Any, role: int = 2) -> bool:
        self.typed.emit({(index.row(), 0): str(value)})
        return True
