"""The one pipe: its flow between two pressures, by any method.

No equation here has an acceleration term, so a choked pipe's flow is high against adiabatic
theory: by 2 % at fL/D = 100, 14 % at 10 and 47 % at 1.
"""

import math
from dataclasses import dataclass, replace

from gascalc_desktop.core.constants import GRAVITY, PSI
from gascalc_desktop.core.gas.gas import Gas
from gascalc_desktop.core.geometry import circle_area
from gascalc_desktop.core.limits import Limit
from gascalc_desktop.core.piping import formulas, friction
from gascalc_desktop.core.piping.catalogue import STEEL_ROUGHNESS
from gascalc_desktop.core.piping.friction import reynolds_number

LOW_PRESSURE = ("spitzglass-low", "pole", "mueller-low", "ifgc-low", "renouard-low", "ige3-low")
ROUGHNESS_METHODS = ("colebrook", "aga-fully-turbulent", "aga-turbulent")
DRAG_METHODS = ("aga-partially-turbulent", "aga-turbulent")
# Past this the friction laws have no data; it is also the end of the search for a roughness.
ROUGHEST = 0.05

_HIGHER = "Use a high-pressure method."
PRESSURE_LIMITS = {
    method: Limit(
        "pressure-range",
        "inlet_pressure",
        "The inlet pressure",
        -math.inf,
        psig * PSI,
        "gauge",
        _HIGHER,
    )
    for method, psig in (dict.fromkeys(LOW_PRESSURE, 1.5) | {"oliphant": 100}).items()
}


def average_pressure(first: float, second: float) -> float:
    return 2 / 3 * (first + second - first * second / (first + second))


@dataclass(frozen=True)
class Pipe:
    method: str
    gas: Gas
    temperature: float
    diameter: float
    length: float
    roughness: float = STEEL_ROUGHNESS
    efficiency: float = 1.0
    rise: float = 0.0
    friction_factor: float = math.nan
    drag_factor: float = 0.96
    superexpansibility: float = 0.9992

    @property
    def area(self) -> float:
        return circle_area(self.diameter)

    def drive(self, inlet: float, outlet: float) -> float:
        """What pushes the gas, after its own weight. Downhill the outlet may be the higher."""
        return self._drive(inlet, outlet, self._density(inlet, outlet))[0]

    def _density(self, inlet: float, outlet: float) -> float:
        return self.gas.density(average_pressure(inlet, outlet), self.temperature)

    def _drive(self, inlet: float, outlet: float, density: float) -> tuple[float, float]:
        """The driving term, and the length corrected for slope."""
        weight = density * GRAVITY * self.rise
        if self.method in LOW_PRESSURE:
            return inlet - outlet - weight, self.length
        s = 2 * weight / average_pressure(inlet, outlet)
        drive = (inlet - outlet) * (inlet + outlet) - math.expm1(s) * outlet**2
        return drive, self.length * (math.expm1(s) / s if s else 1.0)

    def flow(self, inlet: float, outlet: float) -> float:
        """Standard flow with no sonic limit; negative when it runs backwards."""
        density = self._density(inlet, outlet)
        drive, length = self._drive(inlet, outlet, density)
        if drive == 0:
            return 0.0
        # Seen from its other end the pipe has both X and Le divided by e^s, so one form serves.
        size = self._flow(abs(drive), length, average_pressure(inlet, outlet), density)
        return math.copysign(size, drive)

    def _flow(self, drive: float, length: float, pressure: float, density: float) -> float:
        gas, temperature = self.gas, self.temperature
        viscosity = gas.viscosity_at_density(density, temperature)
        if self.method in formulas.FORMULAS or self.method == "ige3-low":
            terms = formulas.Terms(
                drive,
                self.diameter,
                length,
                temperature,
                gas.gravity,
                gas.z(pressure, temperature),
                gas.z_base,
                viscosity,
                gas.base,
                self.superexpansibility,
            )
            if self.method != "ige3-low":
                return self.efficiency * formulas.FORMULAS[self.method].flow(terms)
            unit_flow = formulas.ige3_low(terms)
        else:
            mass_flux = math.sqrt(drive * self.diameter * density / (length * pressure))
            unit_flow = self.area * mass_flux / gas.base_density
        unit_flow *= self.efficiency  # at a Darcy factor of 1
        if self.method == "general":
            return unit_flow / math.sqrt(self.friction_factor)
        factor = friction.factor_at_drive(
            self.method,
            reynolds_number(unit_flow * gas.base_density, self.diameter, viscosity),
            self.roughness / self.diameter,
            self.drag_factor,
        )
        return unit_flow / math.sqrt(factor)

    def reynolds_number(self, flow: float, inlet: float, outlet: float) -> float:
        viscosity = self.gas.viscosity(average_pressure(inlet, outlet), self.temperature)
        return reynolds_number(flow * self.gas.base_density, self.diameter, viscosity)

    def darcy_factor(self, reynolds: float) -> float | None:
        """None for a method that has no friction factor, or with no flow."""
        if self.method == "general":
            return self.friction_factor
        if self.method in formulas.FORMULAS or reynolds == 0:
            return None
        relative = self.roughness / self.diameter
        return friction.darcy_factor(self.method, reynolds, relative, self.drag_factor)

    def velocity(self, flow: float, pressure: float) -> float:
        return flow / self.gas.standard_over_actual(pressure, self.temperature) / self.area

    def mach(self, flow: float, pressure: float) -> float:
        return self.velocity(flow, pressure) / self.gas.speed_of_sound(pressure, self.temperature)

    def first_part(self, fraction: float) -> "Pipe":
        return replace(self, length=self.length * fraction, rise=self.rise * fraction)
