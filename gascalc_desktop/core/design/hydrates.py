"""Hydrate temperature, water content and inhibitor dose."""

import math

from gascalc_desktop.core.constants import (
    CUBIC_FOOT,
    POUND,
    PSI,
    RANKINE,
    SIXTY_FAHRENHEIT,
    from_fahrenheit,
)
from gascalc_desktop.core.gas.description import Base

INHIBITOR_MOLAR_MASSES = {"methanol": 32.04, "meg": 62.07}  # g/mol
_BUKACEK_BASE = Base(14.7 * PSI, SIXTY_FAHRENHEIT)


def hydrate_temperature(method: str, pressure: float, gravity: float) -> float:
    if method == "motiee":
        x = math.log10(pressure / PSI)
        of_pressure = -238.24469 + 78.99667 * x - 5.352544 * x * x
        of_gravity = gravity * (349.473877 - 150.854675 * gravity - 27.604065 * x)
        return from_fahrenheit(of_pressure + of_gravity)
    p, g = math.log(pressure / PSI), math.log(gravity)
    return from_fahrenheit(13.47 * p + 34.27 * g - 1.675 * p * g - 20.35)


def water_vapour_pressure(t: float) -> float:
    return math.exp(73.649 - 7258.2 / t - 7.3037 * math.log(t) + 4.1653e-6 * t * t)


def saturated_water_content(pressure: float, temperature: float, base: Base) -> float:
    """Bukacek's, in kg per standard m³."""
    vapour = water_vapour_pressure(temperature)
    pounds = 47484 * vapour / pressure + math.pow(10, 6.69449 - 3083.87 * RANKINE / temperature)
    return pounds * POUND / (1e6 * CUBIC_FOOT) * base.volume_ratio(_BUKACEK_BASE)


def inhibitor_fraction(inhibitor: str, depression: float) -> float:
    """Hammerschmidt's mass fraction in the water."""
    dose = depression / RANKINE * INHIBITOR_MOLAR_MASSES[inhibitor]
    return dose / (2335 + dose)
