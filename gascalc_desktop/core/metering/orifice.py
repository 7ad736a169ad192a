"""Orifice flow by AGA 3 (1992, 2013) and ISO 5167-2 (2003, 2022).

The two discharge coefficients look alike but are different fits.
"""

from dataclasses import dataclass

from gascalc_desktop.core.constants import INCH
from gascalc_desktop.core.lanes import everywhere, exp, power, sqrt
from gascalc_desktop.core.limits import Limit
from gascalc_desktop.core.metering.differential import (
    Metered,
    Stream,
    differential_limit,
    ideal_mass_flow,
)
from gascalc_desktop.core.piping.friction import reynolds_number
from gascalc_desktop.core.solve import rising_root

TAPS = {
    "aga3-2013": ("flange",),
    "aga3-1992": ("flange",),
    "aga3-1985": ("flange", "pipe"),
    "iso-5167": ("flange", "corner", "d-and-d2"),
}


def _beta_limits(low: float, high: float) -> tuple[Limit, Limit]:
    subject, field = "Beta (bore over pipe)", "orifice_diameter"
    return (
        Limit("beta-low", field, subject, low=low, remedy="Use a larger bore or a smaller pipe."),
        Limit("beta-high", field, subject, high=high, remedy="Use a bore smaller than the pipe's."),
    )


BETA_BOUNDS = _beta_limits(0.05, 0.85)
# The 1992 edition's, applied to all three.
AGA_LIMITS: tuple[Limit, ...] = (
    *_beta_limits(0.10, 0.75),
    Limit("bore-small", "orifice_diameter", "The bore", low=0.45 * INCH, unit_of="diameter"),
    Limit("pipe-size", "pipe_diameter", "The pipe's bore", low=1.68 * INCH, unit_of="diameter"),
    differential_limit(0.20),
    Limit("reynolds-low", "flow", "The Reynolds number", low=4000),
)
ISO_LIMITS = (
    *_beta_limits(0.10, 0.75),
    Limit("bore-small", "orifice_diameter", "The bore", low=0.0125, unit_of="diameter"),
    Limit("pipe-size", "pipe_diameter", "The pipe's bore", 0.05, 1.0, "diameter"),
    differential_limit(0.25),
    Limit("reynolds-low", "flow", "The Reynolds number", low=5000),
)


@dataclass(frozen=True)
class Run:
    """A meter run. Growth factors take a measured diameter to the flowing temperature."""

    method: str
    taps: str
    pipe_diameter: float
    pipe_growth: float
    plate_growth: float

    @property
    def flowing_diameter(self) -> float:
        return self.pipe_diameter * self.pipe_growth

    def beta(self, bore: float) -> float:
        if self.method == "aga3-1985":  # its factor Fa carries the growth
            return bore / self.pipe_diameter
        return bore * self.plate_growth / self.flowing_diameter


def expansion_1992(beta: float, x: float, k: float) -> float:
    return 1 - (0.41 + 0.35 * beta**4) * x / k


def _expansion(method: str, beta: float, x: float, k: float) -> float:
    if method == "aga3-1992":
        return expansion_1992(beta, x, k)
    a, b, c = (0.351, 0.256, 0.93) if method == "iso-5167" else (0.3625, 0.1027, 1.1320)
    return 1 - (a + b * beta**4 + c * beta**8) * (1 - power(1 - x, 1 / k))


def _aga_coefficient(beta: float, inches: float, reynolds: float) -> float:
    a = power(19_000 * beta / reynolds, 0.8)
    m = 2 / inches / (1 - beta)
    x = 4000 / reynolds
    if x < 1.142139337256165:
        slope = power(1e6 / reynolds, 0.35)
    else:
        slope = power(250, 0.35) * (4.343524261523267 - 3.764387693320165 / x)
    upstream = 0.0433 + 0.0712 * exp(-8.5 / inches) - 0.1145 * exp(-6.0 / inches)
    return (
        0.5961
        + 0.0291 * beta**2
        - 0.229 * beta**8
        + 0.003 * (1 - beta) * max(2.8 - inches, 0)
        + upstream * (1 - 0.23 * a) * beta**4 / (1 - beta**4)
        - 0.0116 * (m - 0.52 * power(m, 1.3)) * power(beta, 1.1) * (1 - 0.14 * a)
        + 0.000511 * power(1e6 * beta / reynolds, 0.7)
        + (0.0210 + 0.0049 * a) * beta**4 * slope
    )


def _iso_coefficient(beta: float, inches: float, reynolds: float, taps: str) -> float:
    l1, l2 = {"flange": (1 / inches, 1 / inches), "corner": (0, 0), "d-and-d2": (1, 0.47)}[taps]
    a = power(19_000 * beta / reynolds, 0.8)
    m = 2 * l2 / (1 - beta)
    upstream = 0.043 + 0.080 * exp(-10 * l1) - 0.123 * exp(-7 * l1)
    return (
        0.5961
        + 0.0261 * beta**2
        - 0.216 * beta**8
        + 0.000521 * power(1e6 * beta / reynolds, 0.7)
        + (0.0188 + 0.0063 * a) * power(beta, 3.5) * power(1e6 / reynolds, 0.3)
        + upstream * (1 - 0.11 * a) * beta**4 / (1 - beta**4)
        - 0.031 * (m - 0.8 * power(m, 1.1)) * power(beta, 1.3)
        + 0.011 * (0.75 - beta) * max(2.8 - inches, 0)
    )


def _discharge_coefficient(run: Run, beta: float, ideal_reynolds: float) -> float:
    """C, where the Reynolds number is C times `ideal_reynolds`."""
    inches = run.flowing_diameter / INCH

    def equation(c: float) -> float:
        if run.method == "iso-5167":
            return _iso_coefficient(beta, inches, c * ideal_reynolds, run.taps)
        # AGA 3 Part 4 takes the Reynolds number as no less than 4 C.
        return _aga_coefficient(beta, inches, c * max(ideal_reynolds, 4))

    c = 0.6
    if ideal_reynolds > 1000:  # where plain substitution settles in a few rounds
        for _ in range(20):
            previous, c = c, equation(c)
            if everywhere(abs(c - previous) < 1e-12):
                return c
    return rising_root(lambda trial: trial - equation(trial), 0.6, 0.01, 1e9)


def permanent_loss(beta: float, c: float, differential: float) -> float:
    """ISO 5167-2, used for the AGA methods' flange taps too."""
    s = sqrt(1 - beta**4 * (1 - c * c))
    return differential * (s - c * beta**2) / (s + c * beta**2)


def metered(run: Run, stream: Stream, bore: float, differential: float) -> Metered:
    beta, diameter = run.beta(bore), run.flowing_diameter
    density = stream.density(stream.upstream_pressure(differential))
    viscosity = stream.viscosity(density)
    y = stream.expansion_factor(differential, lambda x, k: _expansion(run.method, beta, x, k))
    ideal = y * ideal_mass_flow(beta, diameter, density, differential)
    reynolds = reynolds_number(ideal, diameter, viscosity)
    c = _discharge_coefficient(run, beta, reynolds)
    loss = permanent_loss(beta, c, differential)
    return Metered(c * ideal, beta, c, y, c * reynolds, density, viscosity, loss)


def least_iso_reynolds(run: Run, beta: float) -> float:
    if run.taps == "flange":
        return max(5000, 170 * beta**2 * run.flowing_diameter * 1000)
    return 5000 if beta <= 0.56 else 16_000 * beta**2


def iso_coefficient_uncertainty(run: Run, beta: float, reynolds: float) -> float:
    """Percent, at about 95 %."""
    percent = 0.7 - beta if beta < 0.2 else 0.5 if beta <= 0.6 else 1.667 * beta - 0.5
    percent += 0.9 * (0.75 - beta) * max(2.8 - run.flowing_diameter / INCH, 0)
    return percent + (0.5 if beta > 0.5 and reynolds < 10_000 else 0)


def iso_expansion_uncertainty(x: float, k: float) -> float:
    return 3.5 * x / k


def iso_flow_uncertainty(
    beta: float, method: tuple[float, float], pipe: float, bore: float, drop: float, density: float
) -> float:
    """From the percent uncertainties of C and Y (`method`) and of the four measurements."""
    weight = 2 / (1 - beta**4)
    parts = (*method, weight * beta**4 * pipe, weight * bore, drop / 2, density / 2)
    return sqrt(sum(part * part for part in parts))
