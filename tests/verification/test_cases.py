import pytest

from gascalc_desktop import calculation_names
from gascalc_desktop.verification.cases import ORIGINS, Case, recompute, shipped_cases


@pytest.mark.parametrize("case", shipped_cases(), ids=lambda case: case.id)
def test_reference_case(case):
    outcome = recompute(case)
    assert outcome.agrees, [each for each in outcome.comparisons if not each.agrees]


def test_every_calculation_has_cases_with_their_sources():
    cases = shipped_cases()
    assert {case.calculation for case in cases} == set(calculation_names())
    assert len({case.id for case in cases}) == len(cases)
    assert all(case.source and case.origin in ORIGINS for case in cases)


@pytest.mark.parametrize(
    "expectation",
    [
        {"expect": {"area": {"value": 6.01, "unit": "in^2", "rel": 0.001}}},
        {"expect": {"no_such_result": {"value": 6.0}}},
        {"refuse": "width"},
        {"warn": "beta-high"},
        {},
    ],
)
def test_a_case_that_is_not_met_disagrees(expectation):
    inputs = {"shape": "rectangular", "width": "2 in", "height": "3 in"}
    assert not recompute(Case("x", "derived", "", "puncture", inputs, **expectation)).agrees
