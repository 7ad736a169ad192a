"""Two wide-open valves in series: a worker and its monitor."""

from dataclasses import dataclass

from gascalc_desktop.core.solve import enclose
from gascalc_desktop.core.valves.valve import Capacity, Device


@dataclass(frozen=True)
class Pair:
    first: Device
    second: Device

    def balance(self, inlet: float, outlet: float) -> tuple[Capacity, float]:
        """The capacity, and the pressure between the two.

        Where that falls on one valve's step, the other valve sets the flow.
        """
        if outlet >= inlet:
            return Capacity(0.0, False), inlet

        def both(between: float) -> tuple[Capacity, Capacity]:
            return self.first.capacity(inlet, between), self.second.capacity(between, outlet)

        def excess(between: float) -> float:
            first, second = both(between)
            return first.flow - second.flow

        between = max(enclose(excess, outlet, inlet), key=lambda p: min(both(p)).flow)
        first, second = both(between)
        return Capacity(min(first, second).flow, first.critical or second.critical), between

    def capacity(self, inlet: float, outlet: float) -> Capacity:
        return self.balance(inlet, outlet)[0]
