"""Deliverability curves. Rates are in Mcfd, and Δ in psia² or psia²/cP."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gascalc_desktop.core.limits import Limit, above
from gascalc_desktop.core.problems import RefusalError, refusal
from gascalc_desktop.core.rounding import Rounding

_RETEST = "The manual asks for a retest. The line shown is its rule for a retest that fails too."
EXPONENT_LIMITS = (
    Limit("exponent-low", "points", "The fitted exponent", low=0.5, remedy=_RETEST),
    Limit("exponent-high", "points", "The fitted exponent", high=1.0, remedy=_RETEST),
)


class Point(NamedTuple):
    rate: float
    difference: float


@dataclass(frozen=True)
class PowerLine:
    """Rawlins and Schellhardt: Q = C Δⁿ."""

    coefficient: float
    exponent: float

    @classmethod
    def through(cls, point: Point, exponent: float) -> "PowerLine":
        return cls(point.rate / math.pow(point.difference, exponent), exponent)

    def rate(self, difference: float) -> float:
        return self.coefficient * math.pow(difference, self.exponent)

    def difference(self, rate: float) -> float:
        return math.pow(rate / self.coefficient, 1 / self.exponent)

    @property
    def angle(self) -> float:
        """Degrees from the rate axis on equal log cycles. n is the reciprocal of the slope."""
        return math.degrees(math.atan(1 / self.exponent))


@dataclass(frozen=True)
class Quadratic:
    """Houpeurt's laminar-inertial-turbulent form: Δ = a Q + b Q²."""

    a: float
    b: float

    def rate(self, difference: float) -> float:
        if difference == 0:
            return 0.0
        return 2 * difference / (self.a + math.sqrt(self.a**2 + 4 * self.b * difference))

    def difference(self, rate: float) -> float:
        return (self.a + self.b * rate) * rate


Curve = PowerLine | Quadratic


def _no_trend() -> RefusalError:
    text = "The rate and the drawdown do not rise together, so no line fits. Check the readings."
    return refusal("no-trend", "points", text)


def _regression(x: list[float], y: list[float]) -> tuple[float, float, float]:
    """Slope, intercept and R²."""
    slope, intercept = statistics.linear_regression(x, y)
    return slope, intercept, statistics.correlation(x, y) ** 2 if max(y) > min(y) else 1.0


def _require_spread(points: Sequence[Point]) -> None:
    if not all(above(max(values), min(values)) for values in zip(*points, strict=True)):
        raise _no_trend()


def centroid(points: Sequence[Point]) -> Point:
    return Point(*(statistics.geometric_mean(values) for values in zip(*points, strict=True)))


def least_squares(points: Sequence[Point]) -> tuple[PowerLine, float]:
    """log Q on log Δ, and its R²."""
    _require_spread(points)
    logs = [math.log(point.difference) for point in points]
    slope, _, r_squared = _regression(logs, [math.log(point.rate) for point in points])
    if not 0.01 < slope < 10:
        raise _no_trend()
    return PowerLine.through(centroid(points), slope), r_squared


def adopted_line(
    points: Sequence[Point], fitted: float, stabilized: Point | None, hand: Rounding
) -> PowerLine:
    """The manual's line: n is held from 0.5 to 1, and a stabilized point fixes its place."""
    low, high = EXPONENT_LIMITS
    anchor = centroid(points)
    if not high.holds(fitted):
        anchor = max(points)
    elif not low.holds(fitted):
        anchor = min(points)
    exponent = hand.places(hand.figures(min(max(fitted, low.low), high.high)), 3)
    return PowerLine.through(stabilized or anchor, exponent)


def lit_least_squares(points: Sequence[Point]) -> tuple[Quadratic, float]:
    """Δ/Q on Q, and its R²."""
    _require_spread(points)
    rates = [point.rate for point in points]
    ratios = [point.difference / point.rate for point in points]
    b, a, r_squared = _regression(rates, ratios)
    # A term that only rounding left is zero, and no reason to refuse.
    noise = 1e-9 * max(ratios)
    a, b = (a if abs(a) > noise else 0.0), (b if abs(b) * max(rates) > noise else 0.0)
    return Quadratic(a, b), r_squared


def adopted_quadratic(fitted: Quadratic, stabilized: Point | None) -> Quadratic:
    a, b = fitted.a, fitted.b
    if stabilized is not None:
        a = stabilized.difference / stabilized.rate - b * stabilized.rate
    if a < 0 or b < 0:
        text = (
            "The fit gives a negative {name}, which no reservoir has. "
            "Check the readings, or use Rawlins-Schellhardt."
        )
        raise refusal("lit-negative", "points", text, name="a" if a < 0 else "b")
    return Quadratic(a, b)
