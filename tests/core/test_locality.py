"""Where the comma is the decimal mark, no figure may be open to a reading 1,000 times out."""

import pytest

from gascalc_desktop.core.units.locality import LOCALITY
from gascalc_desktop.core.units.numbers import (
    NumberError,
    format_number,
    read_quantity,
    typed_number,
)
from gascalc_desktop.tables import marks
from gascalc_desktop.tables.exporting import Worksheet, clipboard_text
from gascalc_desktop.tables.pasting import with_plain_numbers


@pytest.fixture(autouse=True)
def _german(monkeypatch):
    monkeypatch.setattr(LOCALITY, "has_decimal_comma", True)


def test_thousands_are_grouped_by_a_space_and_read_back():
    assert format_number(1234567.8, 8) == "1\u202f234\u202f567.8"
    assert read_quantity(format_number(5000, 4)) == (5000, "")
    assert typed_number(5000) == "5000"


def test_copied_numbers_have_the_comma_and_only_one_reading():
    copied = clipboard_text([Worksheet("", [["Run 1.5", 4.026, 1750.0, 0.625, 2e-7]])])
    assert copied == "Run 1.5\t4,0260\t1750\t0,625\t2e-07\n"


def test_pasted_cells_follow_the_locale_unless_they_show_otherwise():
    assert with_plain_numbers({0: "1.750", 1: "4,026"}) == {0: "1750", 1: "4.026"}
    assert with_plain_numbers({0: "1.750", 1: "720.5"}) == {0: "1.750", 1: "720.5"}


def test_a_table_that_shows_no_mark_is_asked_about():
    with pytest.raises(NumberError, match=r"1750 or 1\.750"):
        marks.read_cell("1.750", marks.decimal_mark(set(), set(), "\t"))
