"""Wide-open capacity of one valve, by each maker's or standard's equation."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from gascalc_desktop.core.constants import BAR, CUBIC_FOOT, HOUR, INCH, PSI, RANKINE
from gascalc_desktop.core.constants import SIXTY_FAHRENHEIT as SIXTY
from gascalc_desktop.core.gas.description import Base
from gascalc_desktop.core.gas.gas import Gas
from gascalc_desktop.core.piping.formulas import METRIC_BASE
from gascalc_desktop.core.problems import refusal
from gascalc_desktop.core.valves import nozzle

_US_BASE = Base(14.7 * PSI, SIXTY)
# The field that holds each method's second coefficient.
SECOND_COEFFICIENT = {"fisher": "c1", "mooney": "c1", "pietro-fiorentini": "k1", "isa-s75": "xt"}


class Capacity(NamedTuple):
    flow: float
    critical: bool


class Device(Protocol):
    def capacity(self, inlet: float, outlet: float) -> Capacity:
        """The standard flow between two absolute pressures, the outlet not above the inlet."""


@dataclass(frozen=True)
class Reducers:
    valve_size: float
    inlet_diameter: float
    outlet_diameter: float

    def corrected(self, cv: float, xt: float) -> tuple[float, float]:
        """ISA's Fp and xTP."""
        b1 = (self.valve_size / self.inlet_diameter) ** 2
        b2 = (self.valve_size / self.outlet_diameter) ** 2
        inlet_loss = 0.5 * (1 - b1) ** 2 + 1 - b1**2
        total_loss = inlet_loss + (1 - b2) ** 2 - (1 - b2**2)
        load = (cv / (self.valve_size / INCH) ** 2) ** 2
        inverse_square = 1 + total_loss * load / 890
        if inverse_square <= 0:
            text = "This Cv is too large for a valve of this size. Check both."
            raise refusal("out-of-range", "valve_size", text)
        return inverse_square**-0.5, xt * inverse_square / (1 + xt * inlet_loss * load / 1000)


def isa_choke(k: float, xt: float) -> float:
    """The drop, as a share of the inlet pressure, from which the flow is critical."""
    return k / 1.4 * xt


def isa_flow_function(x: float, choke: float) -> float:
    """Y √x."""
    sizing = min(x, choke)
    return (1 - sizing / (3 * choke)) * math.sqrt(sizing)


@dataclass(frozen=True)
class Regulator:
    method: str
    gas: Gas
    temperature: float
    factor: float
    second: float = math.nan
    reducers: Reducers | None = None

    def capacity(self, inlet: float, outlet: float) -> Capacity:
        x = max(inlet - outlet, 0.0) / inlet
        if self.method == "isa-s75":
            return self._isa(inlet, x)
        critical = x >= 0.5 - 1e-12
        if self.method in SECOND_COEFFICIENT:
            # The makers switch at half pressure, even where the sine has not reached 1.
            slope = self.second if self.method == "pietro-fiorentini" else 3417 / self.second
            angle = slope * math.sqrt(x)
            critical = critical or angle >= 90
            opening = 1.0 if critical else math.sin(math.radians(angle))
        else:
            opening = 0.5 if critical else math.sqrt(x * (1 - x))
        heaviness = self.gas.gravity * self.temperature
        if self.method.startswith("pietro-fiorentini"):
            constant = 0.526 if self.method == "pietro-fiorentini" else 1.0
            per_hour = constant * self.factor * inlet / BAR * math.sqrt(175.8 / heaviness) * opening
            return Capacity(per_hour / HOUR * METRIC_BASE.volume_ratio(self.gas.base), critical)
        rated = 520 * RANKINE * (0.6 if self.method == "k-factor" else 1.0)
        scfh = self.factor * inlet / PSI * math.sqrt(rated / heaviness) * opening
        return Capacity(self._standard(scfh), critical)

    def _isa(self, inlet: float, x: float) -> Capacity:
        if x == 0:  # needs no Z, which a trial near vacuum may not have
            return Capacity(0.0, False)
        gas, cv = self.gas, self.factor
        fp, xt = self.reducers.corrected(cv, self.second) if self.reducers else (1.0, self.second)
        choke = isa_choke(gas.heat_ratio, xt)
        heaviness = gas.gravity * self.temperature / RANKINE * gas.z(inlet, self.temperature)
        shape = isa_flow_function(x, choke)
        scfh = 1360 * fp * cv * inlet / PSI * shape * gas.z_base / math.sqrt(heaviness)
        return Capacity(self._standard(scfh), x >= choke - 1e-12)

    def _standard(self, scfh: float) -> float:
        return scfh * CUBIC_FOOT / HOUR * _US_BASE.volume_ratio(self.gas.base)


@dataclass(frozen=True)
class ReliefNozzle:
    """API 520 and ASME VIII. `coefficient` is Kd Kc."""

    gas: Gas
    temperature: float
    area: float
    coefficient: float
    backpressure_factor: float | None = None

    def capacity(self, inlet: float, outlet: float) -> Capacity:
        critical = nozzle.is_critical(outlet / inlet, self.gas.heat_ratio)
        area = self.area * self.coefficient
        if self.backpressure_factor is not None and outlet < inlet:
            # The maker's Kb already allows for subcritical flow.
            area, outlet = area * self.backpressure_factor, 0.0
        return Capacity(nozzle.flow(self.gas, self.temperature, area, inlet, outlet), critical)
