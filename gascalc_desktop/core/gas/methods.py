"""Builds the compressibility method of a given name for a described gas."""

from dataclasses import dataclass
from functools import lru_cache

from gascalc_desktop.core.constants import ATMOSPHERE
from gascalc_desktop.core.gas import gross, heating, iogcc
from gascalc_desktop.core.gas.dak import Dak
from gascalc_desktop.core.gas.description import Description
from gascalc_desktop.core.gas.model import Compressibility
from gascalc_desktop.core.gas.nx19 import Nx19
from gascalc_desktop.core.gas.reference import Detail, Gerg
from gascalc_desktop.core.gas.summation import Gpa2172, Iso6976
from gascalc_desktop.core.problems import refusal
from gascalc_desktop.core.rounding import Rounding

_ON_ANALYSIS: dict[str, type[Detail | Gerg | Gpa2172 | Iso6976]] = {
    "aga8-detail": Detail,
    "gerg-2008": Gerg,
    "gpa-2172": Gpa2172,
    "iso-6976": Iso6976,
}
ANALYSIS_METHODS = (*_ON_ANALYSIS, "aga8-gross-0")


@dataclass(frozen=True)
class Settings:
    """What single methods need besides the gas: NX-19 the atmosphere, IOGCC the rest."""

    atmosphere: float = ATMOSPHERE
    rounding: Rounding = Rounding()  # noqa: RUF009 (it is frozen)
    pseudocritical_method: str = "table"
    pseudocritical_pressure: float | None = None
    pseudocritical_temperature: float | None = None


def stated_gravity(gas: Description, real: bool = False) -> tuple[float, bool]:
    """The gravity as entered, or else of the analysis on the wanted basis; and if it is real."""
    if gas.gravity is not None:
        return gas.gravity, gas.gravity_is_real
    if gas.composition is None:
        raise refusal("missing", "specific_gravity", "Enter the gas's gravity, or an analysis.")
    if real:
        return heating.base_properties(gas.composition, gas.base, "aga8").real_gravity, True
    return gross.ideal_gravity(gas.composition), False


def _gravity_on_basis(gas: Description, real: bool) -> float:
    gravity, is_real = stated_gravity(gas, real)
    if is_real == real:
        return gravity
    ratio = gross.characterise(gravity, is_real, gas).real_over_ideal_gravity
    return gravity * ratio if real else gravity / ratio


def _gross_heating_value(gas: Description) -> float:
    if gas.heating_value is not None:
        return gas.heating_value
    if gas.composition is None:
        raise refusal("missing", "heating_value", "AGA 8 Gross method 1 needs the heating value.")
    burnt_at = gas.combustion_temperature
    return heating.base_properties(gas.composition, gas.base, "aga8", burnt_at).gross


def _iogcc(gas: Description, settings: Settings) -> iogcc.Iogcc:
    pressure, temperature = settings.pseudocritical_pressure, settings.pseudocritical_temperature
    if pressure is None or temperature is None:
        found = iogcc.pseudocriticals(
            stated_gravity(gas)[0], gas, settings.pseudocritical_method, settings.rounding
        )
        pressure, temperature = pressure or found[0], temperature or found[1]
    sour = gas.diluent("hydrogen_sulfide") > 0
    return iogcc.Iogcc(pressure, temperature, sour, settings.rounding)


@lru_cache(maxsize=64)
def compressibility(method: str, gas: Description, settings: Settings) -> Compressibility:
    if method in _ON_ANALYSIS:
        model = _ON_ANALYSIS[method]
        return model(gas.analysis(model.title), gas.base)
    if method == "aga8-gross-0":
        return gross.from_analysis(gas.analysis("AGA 8 Gross method 0"), gas.base)
    if method == "aga8-gross-1":
        return gross.from_gravity(*stated_gravity(gas, True), gas, _gross_heating_value(gas))
    if method in ("aga8-gross-2", "aga8-gross-3"):
        return gross.from_gravity(*stated_gravity(gas, method == "aga8-gross-2"), gas)
    if method == "nx-19":
        diluents = gas.diluent("nitrogen"), gas.diluent("carbon_dioxide")
        return Nx19(_gravity_on_basis(gas, real=True), *diluents, settings.atmosphere)
    if method == "dak":
        return Dak(_gravity_on_basis(gas, real=False), gas)
    if method == "iogcc":
        return _iogcc(gas, settings)
    raise KeyError(method)
