"""Writes tables with numbers as numbers, and text that no spreadsheet will take for a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, TextIO

from gascalc_desktop.files import atomic
from gascalc_desktop.files.errors import FileError

Value = float | str | bool | None
_PLAIN_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]+)?")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LAST_ROW = 1_048_576


@dataclass(frozen=True)
class Worksheet:
    title: str
    rows: Iterable[Sequence[Value]]


def inert(text: str) -> str:
    """In delimited text, the only way to say "this is text" is a leading apostrophe."""
    starts = text.lstrip(" ").startswith(_FORMULA_STARTS) and not _PLAIN_NUMBER.fullmatch(
        text.strip()
    )
    return "'" + text if starts else text


def as_text(value: Value) -> str:
    if isinstance(value, str):
        return inert(value)
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.12g}"


def write_delimited(stream: TextIO, sheets: Sequence[Worksheet], separator: str = ",") -> None:
    """Several worksheets follow each other, each under its title."""
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
    for index, sheet in enumerate(sheets):
        if len(sheets) > 1:
            writer.writerows([[]] * bool(index) + [[inert(sheet.title)]])
        writer.writerows(map(as_text, row) for row in sheet.rows)


def clipboard_text(sheets: Sequence[Worksheet]) -> str:
    stream = io.StringIO()
    write_delimited(stream, sheets, "\t")
    return stream.getvalue()


def _write_workbook(stream: BinaryIO, sheets: Sequence[Worksheet]) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)

    def cell(page: Any, value: Value) -> Any:
        if not isinstance(value, str):
            return value
        made = WriteOnlyCell(page, _NOT_IN_XML.sub(" ", value)[:32_767])
        made.data_type = "s"  # else "=..." is stored as a formula
        return made if value else None

    try:
        for sheet in sheets:
            title = re.sub(r"[\\*?:/\[\]']", " ", _NOT_IN_XML.sub(" ", sheet.title))[:28].strip()
            page = book.create_sheet(title or "Table")
            for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZ":
                page.column_dimensions[letter].width = 30 if letter == "A" else 18
            for number, row in enumerate(sheet.rows):
                if number >= _LAST_ROW:
                    raise FileError(f"A workbook holds {_LAST_ROW:,} rows at most. Write CSV.")
                page.append([cell(page, value) for value in row])
    finally:
        book.save(
            stream
        )  # also when cancelled, since only this removes openpyxl's own scratch files


def write_file(path: Path, sheets: Sequence[Worksheet]) -> None:
    """XLSX, TSV or CSV by the suffix. If reading the rows raises, no file is left."""
    suffix = path.suffix.lower()
    with atomic.replacing(path) as stream:
        if suffix == ".xlsx":
            _write_workbook(stream, sheets)
            return
        # The byte-order mark makes Excel read UTF-8.
        text = io.TextIOWrapper(stream, "utf-8-sig", errors="replace", newline="")
        try:
            write_delimited(text, sheets, "\t" if suffix == ".tsv" else ",")
        finally:
            text.detach()
