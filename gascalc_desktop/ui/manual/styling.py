"""Gives a document that was read from Markdown its spacing, rules and colours."""

from collections.abc import Iterator

from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)

from gascalc_desktop.ui.theme import THEME

_HEADING_PIXELS = {1: 24, 2: 18, 3: 15}
_TEXT_PIXELS, _CODE_PIXELS, _CODE_LINE = 14, 13, 21
_PROPORTIONAL = QTextBlockFormat.LineHeightTypes.ProportionalHeight.value


def blocks_of(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def runs_of(block: QTextBlock) -> list[tuple[QTextCursor, QTextCharFormat]]:
    """Each stretch of one format, selected."""
    runs, place = [], block.begin()
    while not place.atEnd():
        fragment, cursor = place.fragment(), QTextCursor(block)
        cursor.setPosition(fragment.position())
        cursor.setPosition(fragment.position() + fragment.length(), QTextCursor.MoveMode.KeepAnchor)
        runs.append((cursor, fragment.charFormat()))
        place += 1
    return runs


def _is_code(block: QTextBlock) -> bool:
    return block.isValid() and block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeFence)


def _style_block(block: QTextBlock) -> None:
    cursor, form = QTextCursor(block), block.blockFormat()
    has_picture = "\ufffc" in block.text()
    form.setLineHeight(100 if has_picture or cursor.currentTable() else 125, _PROPORTIONAL)
    if _is_code(block):
        form.setNonBreakableLines(False)  # one long line would widen the whole page
        form.setLineHeight(_CODE_LINE, QTextBlockFormat.LineHeightTypes.MinimumHeight.value)
        form.setBackground(QColor(THEME.colours.side))
        margins = 8 * (not _is_code(block.previous())), 12 * (not _is_code(block.next()))
    elif form.headingLevel():
        margins = 20 * (block.position() > 0), 6
    else:
        margins = (0, 0) if cursor.currentTable() else (3, 3) if block.textList() else (8, 8)
    form.setTopMargin(margins[0])
    form.setBottomMargin(margins[1] if block.length() > 1 or _is_code(block) else 0)
    cursor.setBlockFormat(form)


def _style_runs(block: QTextBlock) -> None:
    level = block.blockFormat().headingLevel()
    fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
    is_equation = block.blockFormat().property(QTextFormat.Property.BlockCodeLanguage) == "text"
    for cursor, form in runs_of(block):
        is_code = (form.fontFixedPitch() or _is_code(block)) and not is_equation
        pixels = _HEADING_PIXELS.get(level, _CODE_PIXELS if is_code else _TEXT_PIXELS)
        for size in (QTextFormat.Property.FontSizeAdjustment, QTextFormat.Property.FontPointSize):
            form.clearProperty(size)
        form.setProperty(QTextFormat.Property.FontPixelSize, pixels)
        form.setFontFamilies([fixed if is_code else block.document().defaultFont().family()])
        form.setFontFixedPitch(is_code)
        if form.fontWeight() > QFont.Weight.Normal:
            form.setFontWeight(QFont.Weight.DemiBold)  # the boldest that is shipped
        if form.isAnchor():
            form.setForeground(QColor(THEME.colours.accent))
        cursor.setCharFormat(form)


def _style_table(table: QTextTable) -> None:
    form = table.format()
    form.setBorderCollapse(True)
    form.setBorder(0)
    form.setCellSpacing(0)
    form.setCellPadding(5)
    form.setTopMargin(6)
    form.setBottomMargin(10)
    form.setWidth(QTextLength(QTextLength.Type.VariableLength, 0))
    table.setFormat(form)
    for row in range(table.rows()):
        for column in range(table.columns()):
            table.splitCell(row, column, 1, 1)  # Qt joins an empty cell to its neighbour
            cell = table.cellAt(row, column)
            look = cell.format().toTableCellFormat()
            look.setRightPadding(14)
            look.setBottomBorder(1)
            look.setBottomBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            look.setBottomBorderBrush(QColor(THEME.colours.line))
            if row == 0:
                look.setBackground(QColor(THEME.colours.side))
            cell.setFormat(look)


def style(document: QTextDocument) -> None:
    cursor = QTextCursor(document)
    cursor.beginEditBlock()  # so that it is laid out once
    for block in blocks_of(document):
        _style_block(block)
        _style_runs(block)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _style_table(frame)
    cursor.endEditBlock()
