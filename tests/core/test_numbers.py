import pytest
from hypothesis import given
from hypothesis import strategies as st

from gascalc_desktop.core.units.numbers import (
    NumberError,
    format_number,
    read_quantity,
    typed_number,
)


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("720 psig", 720, "psig"),
        ("720psig", 720, "psig"),
        ("1-3/4", 1.75, ""),
        ("1 3/4 in", 1.75, "in"),
        ('3/4"', 0.75, '"'),
        ("1¾ in", 1.75, "in"),
        ("-1-1/2", -1.5, ""),
        ("0,625", 0.625, ""),
        ("14,73 psia", 14.73, "psia"),
        ("1.750", 1.75, ""),
        ("1,750.5", 1750.5, ""),
        ("1.750,5", 1750.5, ""),
        ("1,750,000", 1_750_000, ""),
        ("1\u00a0750,5", 1750.5, ""),
        ("−5 degF", -5, "degF"),
        ("6.2e-6 1/degF", 6.2e-6, "1/degF"),
        ("10 1/ft^3", 10, "1/ft^3"),
        ("5 e3m3/d", 5, "e3m3/d"),
        ("5e3m3/d", 5, "e3m3/d"),
        ("1e3mm", 1000, "mm"),
        (".5", 0.5, ""),
    ],
)
def test_numbers_are_read_as_people_type_them(text, value, unit):
    assert read_quantity(text) == (value, unit)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "nan",
        "inf",
        "1e999",
        "9**9**9",
        "1_000",
        "1.5.2",
        "1,750",
        "1/0",
        "1-5/4",
        "2+2",
        "12,34,5",
        "1" * 200,
    ],
)
def test_what_is_not_one_definite_number_is_refused(text):
    with pytest.raises(NumberError):
        read_quantity(text)


def test_a_known_decimal_mark_settles_three_digits():
    assert read_quantity("1,750", ".")[0] == 1750
    assert read_quantity("1,750", ",")[0] == 1.75
    assert read_quantity("1.750", ",")[0] == 1750


@pytest.mark.parametrize(
    ("value", "figures", "text"),
    [
        (10304.5, 4, "10,300"),
        (0.78446, 3, "0.784"),
        (999.99, 4, "1,000"),
        (-0.05, 2, "-0.050"),
        (2e-9, 2, "2.0e-9"),
    ],
)
def test_figures_are_significant_and_grouped(value, figures, text):
    assert format_number(value, figures) == text


@given(st.floats(-1e30, 1e30, allow_subnormal=False))
def test_a_written_number_reads_back(value):
    assert read_quantity(typed_number(value, 15))[0] == pytest.approx(value, rel=1e-14)
