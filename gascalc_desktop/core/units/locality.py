"""How numbers are written where the user is. The window says so; commands and Python do not."""

from dataclasses import dataclass

_NARROW_SPACE = "\u202f"


@dataclass
class Locality:
    has_decimal_comma: bool = False

    def grouped(self, figure: str) -> str:
        """Where a comma is the decimal mark, 5,000 would be read as five."""
        return figure.replace(",", _NARROW_SPACE) if self.has_decimal_comma else figure


LOCALITY = Locality()


def ungrouped(figure: str) -> str:
    return figure.replace(",", "").replace(_NARROW_SPACE, "")
