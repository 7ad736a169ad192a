"""One stage of a compressor."""

import math
from typing import NamedTuple

from gascalc_desktop.core.constants import GAS_CONSTANT
from gascalc_desktop.core.gas.gas import Gas


class Stage(NamedTuple):
    polytropic: bool
    heat_ratio: float
    efficiency: float
    ratio: float

    @property
    def exponent(self) -> float:
        ideal = (self.heat_ratio - 1) / self.heat_ratio
        return ideal / self.efficiency if self.polytropic else ideal

    @property
    def _rise(self) -> float:
        return math.expm1(min(self.exponent * math.log(self.ratio), 700))

    def discharge_temperature(self, suction: float) -> float:
        return suction * (1 + self._rise / (1 if self.polytropic else self.efficiency))

    def head(self, gas: Gas, pressure: float, temperature: float) -> float:
        """Per mass, from the suction state."""
        discharge = gas.z(pressure * self.ratio, self.discharge_temperature(temperature))
        z = (gas.z(pressure, temperature) + discharge) / 2
        return z * GAS_CONSTANT * temperature * self._rise / (self.exponent * gas.molar_mass)
