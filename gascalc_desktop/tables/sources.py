"""Gets rows of cells out of a file or pasted text, within stated limits."""

import codecs
import csv
import io
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import TextIO

from gascalc_desktop.files.errors import FileError, system_error
from gascalc_desktop.files.text import encoding_of

MOST_BYTES = 500_000_000  # of a file, and of a workbook once unpacked
MOST_COLUMNS = 500
MOST_INPUT_ROWS = 20_000  # of a table read into a form; a batch has no limit of rows
_LONGEST_LINE = 1_000_000
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")

# A workbook's numbers stay numbers, so no decimal mark has to be guessed for them.
Cell = str | float
Row = list[Cell]


@dataclass(frozen=True)
class Source:
    """One table. `rows` reads it afresh on each call, a row at a time."""

    name: str
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    # About how many rows there are, for a progress bar.
    rough_length: Callable[[], int] = int

    def all_rows(self) -> list[Row]:
        rows = []
        for number, row in enumerate(self.rows()):
            if number < MOST_INPUT_ROWS:
                rows.append(row)
            elif any(cell != "" for cell in row):
                raise FileError(
                    f"“{self.name}” has more than the limit of {MOST_INPUT_ROWS:,} rows."
                )
        return rows


def cell_name(row: int, column: int) -> str:
    """As a spreadsheet calls it, from indexes that start at zero."""
    letters = ""
    column += 1
    while column:
        column, place = divmod(column - 1, 26)
        letters = chr(ord("A") + place) + letters
    return f"{letters}{row + 1}"


def within_width(row: Row, name: str) -> Row:
    if len(row) > MOST_COLUMNS:
        if any(cell != "" for cell in row[MOST_COLUMNS:]):
            raise FileError(f"“{name}” has more than the limit of {MOST_COLUMNS} columns.")
        return row[:MOST_COLUMNS]
    return row


def _not_a_table(name: str) -> FileError:
    return FileError(f"“{name}” is not a table that can be read. Save it as XLSX or CSV.")


def _separator(lines: list[str]) -> str:
    """The one that splits the most lines alike. A comma comes last: it may be a decimal mark."""
    if lines and lines[0].lower().startswith("sep=") and len(lines[0].rstrip("\r\n")) == 5:
        return lines[0][4]

    def agreement(separator: str) -> int:
        widths = Counter(len(row) for row in csv.reader(lines, delimiter=separator) if len(row) > 1)
        return max(widths.values(), default=0)

    scores = {separator: agreement(separator) for separator in "\t;|,"}
    best = max(scores.values())
    return next(mark for mark, score in scores.items() if score >= 0.7 * best) if best else ","


def _lines(stream: TextIO, name: str) -> Iterator[str]:
    while line := stream.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE or "\0" in line:
            raise _not_a_table(name)
        yield line


def _delimited(name: str, opened: Callable[[], TextIO]) -> Source:
    def guarded(read: Callable[[Iterator[str]], Iterable[Row]]) -> Iterator[Row]:
        try:
            with opened() as stream:
                yield from read(_lines(stream, name))
        except UnicodeDecodeError:
            raise _not_a_table(name) from None
        except csv.Error as error:
            raise FileError(f"“{name}” is damaged: {error}. Check its quotation marks.") from None
        except OSError as error:
            raise system_error("read", Path(name), error) from error

    separator = str(next(guarded(lambda lines: [[_separator(list(islice(lines, 200)))]]))[0])

    def cells(lines: Iterator[str]) -> Iterator[Row]:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "):
            yield row if len(row) <= MOST_COLUMNS else within_width(row, name)  # type: ignore[arg-type,misc]

    return Source(name, lambda: guarded(cells), separator)


def pasted(text: str) -> Source:
    if len(text) > 20_000_000:
        raise FileError("The clipboard holds too much text. Copy only the table.")
    return _delimited("the clipboard", lambda: io.StringIO(text, newline=""))


def _encoding(path: Path) -> str:
    with path.open("rb") as stream:
        encoding = encoding_of(stream.read(200))
        if encoding != "utf-8-sig":
            return encoding
        stream.seek(0)
        decoder = codecs.getincrementaldecoder(encoding)()
        try:
            while block := stream.read(1 << 20):
                decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return "cp1252"
    return encoding


def open_tables(place: str | Path) -> list[Source]:
    """The file's table, or each worksheet's. `book.xlsx#Name` picks one worksheet."""
    path, wanted = Path(place), ""
    try:
        if not path.exists() and "#" in str(place):
            before, _, wanted = str(place).rpartition("#")
            path = Path(before)
        if path.stat().st_size > MOST_BYTES:
            raise FileError(f"“{path.name}” is larger than the limit of {MOST_BYTES // 10**6} MB.")
        if not path.is_file():
            raise FileError(f"“{path}” is not an ordinary file.")
        with path.open("rb") as stream:
            start = stream.read(4)
        if start == b"\xd0\xcf\x11\xe0":
            raise FileError(
                f"“{path.name}” is an old or protected workbook. Save it as XLSX or CSV."
            )
        if start == b"PK\x03\x04":
            from gascalc_desktop.tables.workbooks import worksheets  # openpyxl is slow to load

            return worksheets(path, wanted)
        encoding = _encoding(path)
    except (OSError, ValueError) as error:
        raise system_error("read", path, error) from error
    source = _delimited(path.name, lambda: path.open(encoding=encoding, newline=""))
    return [replace(source, rough_length=lambda: _rough_lines(path))]


def _rough_lines(path: Path) -> int:
    with path.open("rb") as stream:
        start = stream.read(1 << 18)
    return max(start.count(b"\n"), start.count(b"\r")) * path.stat().st_size // max(len(start), 1)
