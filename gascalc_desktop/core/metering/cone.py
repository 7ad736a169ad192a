"""Cone meters: McCrometer's V-Cone equations and ISO 5167-5."""

import math

from gascalc_desktop.core.limits import Limit
from gascalc_desktop.core.metering.differential import (
    Metered,
    Stream,
    differential_limit,
    ideal_mass_flow,
)
from gascalc_desktop.core.piping.friction import reynolds_number

ISO_DISCHARGE_COEFFICIENT = 0.82
MAKER_LIMITS = (differential_limit(0.25),)
ISO_LIMITS = (
    *MAKER_LIMITS,
    Limit("beta-low", "cone_diameter", "Beta", low=0.45),
    Limit("beta-high", "cone_diameter", "Beta", high=0.75),
    Limit("pipe-size", "pipe_diameter", "The pipe's bore", 0.05, 0.5, "diameter"),
    Limit("reynolds-low", "flow", "The Reynolds number", low=8e4),
    Limit("reynolds-high", "flow", "The Reynolds number", high=1.2e7),
)


def complement(ratio: float) -> float:
    """Beta from the cone's share of the pipe's diameter, and the reverse."""
    return math.sqrt(1 - ratio * ratio)


def _expansion(method: str, beta: float, x: float, k: float) -> float:
    if method != "mccrometer-adiabatic":
        return 1 - (0.649 + 0.696 * beta**4) * x / k
    log_ratio = math.log1p(-x)  # keeps the digits as x goes to zero
    power = (k - 1) / k
    work = -math.expm1(power * log_ratio) / power if power else -log_ratio
    density = math.exp(2 / k * log_ratio)
    return math.sqrt(density * (1 - beta**4) / (1 - beta**4 * density) * work / x)


def metered(
    method: str, stream: Stream, diameter: float, beta: float, c: float, differential: float
) -> Metered:
    """`diameter` and `beta` are at the flowing temperature."""
    density = stream.density(stream.pressure)
    viscosity = stream.viscosity(density)
    y = stream.expansion_factor(differential, lambda x, k: _expansion(method, beta, x, k))
    mass_flow = c * y * ideal_mass_flow(beta, diameter, density, differential)
    reynolds = reynolds_number(mass_flow, diameter, viscosity)
    loss = (1.09 - 0.813 * beta) * differential
    return Metered(mass_flow, beta, c, y, reynolds, density, viscosity, loss)
