"""What a regulator station can supply, and how high its outlet goes when it fails open."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gascalc_desktop.core.design.stack import Stack
from gascalc_desktop.core.piping import run
from gascalc_desktop.core.piping.run import TOLERANCE, Step
from gascalc_desktop.core.solve import enclose, rising_root, root
from gascalc_desktop.core.valves.valve import Device


@dataclass(frozen=True)
class Supply:
    """The inlet piping, then the wide-open valves."""

    piping: Sequence[Step]
    valves: Device

    def spare(self, inlet: float, outlet: float, flow: float) -> float:
        """What the valves could pass beyond this flow, with the piping carrying it."""
        reached = run.end_pressure(self.piping, inlet, flow)
        return (self.valves.capacity(reached, outlet).flow if reached > outlet else 0.0) - flow

    def capacity(self, inlet: float, outlet: float) -> float:
        most = self.valves.capacity(inlet, outlet).flow
        if not self.piping or self.spare(inlet, outlet, most) >= 0:
            return most
        return root(lambda flow: self.spare(inlet, outlet, flow), 0.0, most, TOLERANCE)


class Relieving(NamedTuple):
    flow: float
    buildup: float
    valve_inlet: float
    back_pressure: float
    exit_pressure: float


@dataclass(frozen=True)
class Relief:
    """`full_open` is the set pressure with its overpressure."""

    piping: Sequence[Step]
    valve: Device
    full_open: float
    stack: Stack

    def passing(self, flow: float, ceiling: float) -> Relieving:
        """The pressures that the flow needs, worked back from the stack; none above `ceiling`."""
        back = min(self.stack.back_pressure(flow), ceiling)

        def spare(pressure: float) -> float:
            return 1.0 if pressure >= ceiling else self.valve.capacity(pressure, back).flow - flow

        inlet = max(self.full_open, back)
        if spare(inlet) < 0:
            inlet = rising_root(spare, inlet, inlet, ceiling, TOLERANCE)

        def delivered(pressure: float) -> float:
            return run.end_pressure(self.piping, pressure, flow) - inlet

        buildup = ceiling if delivered(ceiling) <= 0 else root(delivered, inlet, ceiling, TOLERANCE)
        return Relieving(flow, buildup, inlet, back, self.stack.exit_pressure(flow))


def failed_open(supply: Supply, relief: Relief, inlet: float) -> Relieving:
    """Where the relief takes all that is supplied. It must open fully below `inlet`."""

    def spare(flow: float) -> float:
        return supply.spare(inlet, relief.passing(flow, inlet).buildup, flow)

    flow = supply.capacity(inlet, relief.full_open)
    if spare(flow) < 0:
        # Of the two sides of a step in a capacity curve, that with the higher pressure.
        flow = max(enclose(spare, 0.0, flow, 100 * TOLERANCE))
    return relief.passing(flow, inlet)
