"""Meters that measure actual volume: diaphragm capacity and ultrasonic body corrections."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class DiaphragmDuty:
    differential: float
    gravity: float
    pressure: float
    temperature: float
    z: float

    def head(self, friction: float) -> float:
        """The differential left to move gas, over a measure of its density."""
        density = self.gravity * self.pressure / (self.temperature * self.z)
        return (self.differential - friction) / density


def diaphragm_capacity_ratio(duty: DiaphragmDuty, rated: DiaphragmDuty, friction: float) -> float:
    """Actual capacity over the badge figure, if Δp less friction goes with ρ q²."""
    return math.sqrt(duty.head(friction) / rated.head(friction))


def body_pressure_correction(
    inside: float, outside: float, rise: float, youngs_modulus: float, poisson_ratio: float
) -> float:
    """Daniel 3410 operations manual, 4.5. The 3 is for the area and the sound path together."""
    stretch = outside**2 * (1 + poisson_ratio) + inside**2 * (1 - 2 * poisson_ratio)
    return 1 + 3 * rise * stretch / (youngs_modulus * (outside**2 - inside**2))


def body_temperature_correction(expansion: float, rise: float) -> float:
    return 1 + 3 * expansion * rise
