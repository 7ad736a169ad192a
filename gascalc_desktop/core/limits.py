"""A method's valid range as data, so that the check, the help and the report agree."""

import math
from dataclasses import dataclass

from gascalc_desktop.core.problems import Problem, RefusalError, problem

# Limits are inclusive. This keeps a value on one inside it after a unit conversion.
EDGE = 1e-9


def above(value: float, limit: float) -> bool:
    return value > limit + EDGE * abs(limit)


def below(value: float, limit: float) -> bool:
    return value < limit - EDGE * abs(limit)


@dataclass(frozen=True)
class Limit:
    """`subject` must lie from `low` to `high`; a miss is reported on `quantity`."""

    code: str
    quantity: str
    subject: str
    low: float = -math.inf
    high: float = math.inf
    unit_of: str = ""
    remedy: str = ""

    def holds(self, value: float) -> bool:
        return not (below(value, self.low) or above(value, self.high))

    def missed(self, value: float, authority: str) -> Problem:
        side, limit = ("below", self.low) if value < self.low else ("above", self.high)
        text = (
            f"{self.subject} is {{value:{self.unit_of}}}, {side} the limit of "
            f"{{limit:{self.unit_of}}} for {{authority}}. {self.remedy}"
        )
        return problem(
            self.code, self.quantity, text.strip(), value=value, limit=limit, authority=authority
        )

    def warnings(self, value: float, authority: str) -> list[Problem]:
        return [] if self.holds(value) else [self.missed(value, authority)]

    def require(self, value: float, authority: str) -> None:
        if not self.holds(value):
            raise RefusalError(self.missed(value, authority))

    def statement(self) -> Problem:
        """The limit in words, for help and reference pages."""
        low, high = f"{{low:{self.unit_of}}}", f"{{high:{self.unit_of}}}"
        if math.isinf(self.low):
            span = f"at most {high}"
        elif math.isinf(self.high):
            span = f"at least {low}"
        else:
            span = f"{low} to {high}"
        text = f"{self.subject}: {span}"
        return problem(self.code, self.quantity, text, low=self.low, high=self.high)
