"""Water and steam by IAPWS-IF97. Each function gives NaN outside the formulation."""

import math
from typing import Any

from gascalc_desktop.core.constants import ZERO_CELSIUS
from gascalc_desktop.core.libraries import SEUIF97

_MEGA = 1e6
_PRESSURE, _TEMPERATURE, _DENSITY, _EXPONENT, _VISCOSITY = 0, 1, 2, 11, 24
TRIPLE_PRESSURE, CRITICAL_PRESSURE, CRITICAL_TEMPERATURE = 611.657, 22.064e6, 647.096


def library() -> Any:
    return SEUIF97.load("fluid")


def _checked(value: float) -> float:
    """The library answers a state out of its range with a negative code."""
    return value if value > 0 else math.nan


def liquid(temperature: float) -> tuple[float, float, float]:
    """Density, viscosity and vapour pressure of the saturated liquid."""
    at, celsius = library().tx, round(temperature - ZERO_CELSIUS, 10)
    density, viscosity, boils = (
        _checked(at(celsius, 0, each)) for each in (_DENSITY, _VISCOSITY, _PRESSURE)
    )
    return density, viscosity, boils * _MEGA


def boiling_point(pressure: float) -> float:
    within = min(max(pressure, TRIPLE_PRESSURE), CRITICAL_PRESSURE)
    if within == CRITICAL_PRESSURE:
        return CRITICAL_TEMPERATURE
    return float(library().px(within / _MEGA, 1, _TEMPERATURE)) + ZERO_CELSIUS


def dry_vapour(pressure: float) -> tuple[float, float, float]:
    """P/ρ, viscosity and the isentropic exponent."""
    at = library().px
    density, viscosity, exponent = (
        _checked(at(pressure / _MEGA, 1, each)) for each in (_DENSITY, _VISCOSITY, _EXPONENT)
    )
    return pressure / density, viscosity, exponent


def steam(pressure: float, temperature: float) -> tuple[float, float, float]:
    """As `dry_vapour`, which it becomes at saturation so that an iteration meets no step."""
    if temperature <= boiling_point(pressure):
        return dry_vapour(pressure)
    at, celsius = library().pt, temperature - ZERO_CELSIUS
    density, viscosity, exponent = (
        _checked(at(pressure / _MEGA, celsius, each)) for each in (_DENSITY, _VISCOSITY, _EXPONENT)
    )
    return pressure / density, viscosity, exponent
