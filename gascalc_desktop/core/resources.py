"""The files that ship with the program."""

import csv
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries these folders inside the package; a checkout has them beside the package.
_HOME = _PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent
RESOURCES, DOCS = _HOME / "resources", _HOME / "docs"


@cache
def shipped_table(name: str) -> tuple[dict[str, str], ...]:
    """The rows of a shipped CSV file. Lines that start with `#` give its source."""
    lines = (RESOURCES / name).read_text(encoding="utf-8").splitlines()
    return tuple(csv.DictReader(line for line in lines if not line.startswith("#")))


def shipped_column(name: str, heading: str) -> list[float]:
    return [float(row[heading]) for row in shipped_table(name)]
