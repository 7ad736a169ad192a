"""Design pressure of steel and plastic pipe by 49 CFR 192.105 to 192.121. Pressures are gauge."""

import math
from dataclasses import dataclass

from gascalc_desktop.core.constants import INCH, PSI, from_fahrenheit
from gascalc_desktop.core.interpolation import linear
from gascalc_desktop.core.limits import above
from gascalc_desktop.core.problems import refusal

# In class locations 1 to 4.
DESIGN_FACTORS = {
    "line": (0.72, 0.60, 0.50, 0.40),
    "assembly": (0.60, 0.60, 0.50, 0.40),
    "crossing": (0.60, 0.50, 0.50, 0.40),
    "station": (0.50, 0.50, 0.50, 0.40),
}
# API 5L. An X grade is named for its least yield strength in ksi.
GRADES = {"a": 30_000 * PSI, "b": 35_000 * PSI} | {
    f"x{ksi}": 1000 * ksi * PSI for ksi in (42, 46, 52, 56, 60, 65, 70, 80)
}
_DERATING = [from_fahrenheit(degrees) for degrees in (250, 300, 350, 400, 450)]
_TEMPERATURE_FACTORS = (1.0, 0.967, 0.933, 0.900, 0.867)
PLASTIC_COLDEST = from_fahrenheit(-20)


def joint_factor(seam: str, outside_diameter: float) -> float:
    if seam == "other":
        return 0.8 if above(outside_diameter, 4.5 * INCH) else 0.6
    return 0.6 if seam == "furnace-butt" else 1.0


def temperature_factor(temperature: float) -> float:
    if above(temperature, _DERATING[-1]):
        text = "49 CFR 192.115 gives no factor above {most:temperature}. Check the temperature."
        raise refusal("out-of-range", "temperature", text, most=_DERATING[-1])
    return linear(_DERATING, _TEMPERATURE_FACTORS, max(temperature, _DERATING[0]))


def barlow_pressure(stress: float, outside_diameter: float, wall: float) -> float:
    return 2 * stress * wall / outside_diameter


@dataclass(frozen=True)
class Plastic:
    design_factor: float
    most_pressure: float
    largest_diameter: float
    least_wall: float

    def pressure(self, design_basis: float, outside_diameter: float, wall: float) -> float:
        return barlow_pressure(design_basis * self.design_factor, outside_diameter - wall, wall)

    def wall(self, design_basis: float, outside_diameter: float, pressure: float) -> float:
        needed = pressure * outside_diameter / (2 * design_basis * self.design_factor + pressure)
        return max(needed, self.least_wall)


PLASTICS = {
    "plastic": Plastic(0.32, 100 * PSI, math.inf, 0.062 * INCH),
    "pe-2004": Plastic(0.32, 125 * PSI, 12.75 * INCH, 0.062 * INCH),
    "pe-2019": Plastic(0.40, 125 * PSI, 24 * INCH, 0.090 * INCH),
    "pa-2019": Plastic(0.40, 250 * PSI, 6.625 * INCH, 0.090 * INCH),
}
