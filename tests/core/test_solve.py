import math

import pytest

from gascalc_desktop.core.problems import RefusalError, refusal
from gascalc_desktop.core.rounding import Rounding
from gascalc_desktop.core.solve import NoRootError, enclose, peak, rising_root, root


def test_a_root_is_found_to_the_last_digits():
    assert root(lambda x: x * x - 2, 0, 2) == pytest.approx(math.sqrt(2), rel=1e-14)


def test_a_step_is_enclosed_from_both_sides():
    below, above = enclose(lambda x: -1 if x < 0.3 else 1, 0, 1)
    assert below < 0.3 <= above < below + 1e-14


def test_no_sign_change_is_an_error_and_never_an_iterate():
    with pytest.raises(NoRootError):
        root(lambda x: x * x + 1, -1, 1)
    with pytest.raises(NoRootError):
        rising_root(lambda x: -1 / x, 1, 1e-3, 1e3)


def test_a_root_just_inside_a_methods_range_is_found_and_one_outside_is_refused():
    def limited(target):
        def function(x):
            if x > 10:
                raise refusal("out-of-range", "x", "Too high.")
            return x - target

        return function

    assert rising_root(limited(9.999), 1, 0.1, 1e6) == pytest.approx(9.999)
    with pytest.raises(RefusalError):
        rising_root(limited(10.1), 1, 0.1, 1e6)


def test_the_peak_of_a_hump():
    assert peak(math.sin, 0, 3) == pytest.approx(math.pi / 2, abs=1e-6)


@pytest.mark.parametrize(
    ("value", "rounded"),
    [(1.4567, 1.457), (0.093451, 0.09345), (1.0005, 1.001), (2.6745, 2.675), (63745, 63750)],
)
def test_by_hand_a_five_rounds_up_on_the_decimal_value(value, rounded):
    assert Rounding(by_hand=True).figures(value) == rounded
