"""The private pint registry. It sees only our own definitions, never a user's text."""

from functools import cache
from pathlib import Path
from typing import Any


@cache
def _registry() -> Any:
    import pint  # 0.4 s, so not before a value needs converting

    return pint.UnitRegistry(str(Path(__file__).with_name("definitions.txt")))


@cache
def size_and_offset(definition: str, si_unit: str) -> tuple[float, float]:
    """(a, b) such that a value x in `definition` is a x + b in `si_unit`.

    pint refuses a definition whose dimensions are not those of `si_unit`.
    """
    zero, one = (_registry().Quantity(value, definition) for value in (0.0, 1.0))
    return float((one - zero).to(si_unit).magnitude), float(zero.to(si_unit).magnitude)
