"""The account of mass or of energy over a run."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Balance:
    """Energy is counted from 25 °C, and from the triple point for water and steam."""

    stored_at_start: float
    stored_at_end: float
    entered: float  # from boundaries
    left: float
    heat: float  # added, net: by walls, coolers and burners, and to hold a temperature
    work: float  # of compressors
    size: float  # what the error is a share of: the first store and all that was moved

    @property
    def error(self) -> float:
        gained = self.entered - self.left + self.heat + self.work
        missing = self.stored_at_end - self.stored_at_start - gained
        return abs(missing) / self.size if self.size else 0.0
