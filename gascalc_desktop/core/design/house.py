"""Fuel gas piping in a building, by the equations of the IFGC and NFPA 54."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gascalc_desktop.core.constants import PSI
from gascalc_desktop.core.gas.description import Base
from gascalc_desktop.core.limits import below
from gascalc_desktop.core.piping import formulas
from gascalc_desktop.core.problems import refusal

# The code's Cr and Y.
FUELS = {"natural-gas": (0.6094, 0.9992), "propane": (1.2462, 0.9910)}


class Section(NamedTuple):
    name: str
    parent: str  # empty at the meter
    length: float
    load: float


class Branch(NamedTuple):
    section: Section
    flow: float
    reach: float  # from the meter to the farthest load that it feeds


def branches(sections: Sequence[Section]) -> list[Branch]:
    """Each parent comes before its children."""
    children: dict[str, list[Section]] = {"": []}
    for each in sections:
        if each.name in children:
            text = "Two sections are named “{name}”. Rename one."
            raise refusal("duplicate", "sections", text, name=each.name)
        children[each.name] = []
    for each in sections:
        if each.parent not in children:
            text = "“{name}” is fed from “{parent}”, which is no section. Correct the name."
            raise refusal("unknown-parent", "sections", text, name=each.name, parent=each.parent)
        children[each.parent].append(each)
    order, distance = list(children[""]), {"": 0.0}
    for each in order:
        distance[each.name] = distance[each.parent] + each.length
        order.extend(children[each.name])
    if stray := [each.name for each in sections if each.name not in distance]:
        text = "“{name}” does not lead back to the meter: its sections feed each other in a loop."
        raise refusal("loop", "sections", text + " Correct what feeds it.", name=stray[0])
    found: dict[str, Branch] = {}
    for each in reversed(order):
        beyond = [found[child.name] for child in children[each.name]]
        flow = each.load + sum(branch.flow for branch in beyond)
        if flow == 0:
            text = "“{name}” feeds no load. Give it one, or delete it."
            raise refusal("no-load", "sections", text, name=each.name)
        reach = max((branch.reach for branch in beyond), default=distance[each.name])
        found[each.name] = Branch(each, flow, reach)
    return [found[each.name] for each in order]


@dataclass(frozen=True)
class System:
    fuel: str
    base: Base
    atmosphere: float
    inlet: float
    drop: float

    @property
    def is_low(self) -> bool:
        return below(self.inlet - self.atmosphere, 1.5 * PSI)

    @property
    def _drive(self) -> float:
        return self.drop if self.is_low else self.drop * (2 * self.inlet - self.drop)

    @property
    def _formula(self) -> formulas.Formula:
        return formulas.FORMULAS["ifgc-low" if self.is_low else "ifgc-high"]

    def capacity(self, bore: float, length: float) -> float:
        factor, y = FUELS[self.fuel]
        unread = (math.nan,) * 5  # the gas's properties, for which Cr stands
        terms = formulas.Terms(self._drive, bore, length, *unread, self.base, y, factor)
        return self._formula.flow(terms)

    def outlet(self, inlet: float, bore: float, length: float, flow: float) -> float:
        """Zero if no pressure is left."""
        drive = self._drive * math.pow(flow / self.capacity(bore, length), 1 / self._formula.power)
        return max(inlet - drive, 0.0) if self.is_low else math.sqrt(max(inlet**2 - drive, 0.0))
