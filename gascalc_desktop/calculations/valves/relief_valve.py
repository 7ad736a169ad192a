"""The capacity or size of a relief valve."""

from dataclasses import replace

from gascalc_desktop.calculations.answer import Answer
from gascalc_desktop.calculations.declaration import Calculation, Result
from gascalc_desktop.calculations.fields import (
    NOT_NEGATIVE,
    UP_TO_ONE,
    Bounds,
    Choice,
    Method,
    Number,
    Option,
    Unavailable,
    both,
    group,
    having,
    lacking,
    method_choice,
    more,
    never,
    only,
    solve_for,
    unless,
    when,
)
from gascalc_desktop.calculations.inputs import Inputs
from gascalc_desktop.calculations.shared import common
from gascalc_desktop.calculations.shared.gas_fields import gas_fields
from gascalc_desktop.calculations.shared.surroundings import atmosphere_of
from gascalc_desktop.calculations.valves import devices
from gascalc_desktop.calculations.valves import duty as duties
from gascalc_desktop.core.limits import above
from gascalc_desktop.core.problems import refusal
from gascalc_desktop.core.units import kinds
from gascalc_desktop.core.valves import relief
from gascalc_desktop.core.valves.valve import ReliefNozzle

_NOZZLE = (
    "ṁ = Kd Kc A P₁ ψ √(M/(Z R T)),  ψ = √(2k/(k − 1) (r^(2/k) − r^((k + 1)/k)))\n"
    "r = P₂/P₁, and no less than the critical ratio. With Kb, it is Kb times the critical flow.\n"
)
METHODS = (
    Method(
        "api-520",
        "API 520",
        "API 520 Part I, with the letters of API 526",
        "checked against both of its gas examples",
        _NOZZLE + "A is the effective area, which goes with Kd = 0.975.",
    ),
    Method(
        "asme-bpv",
        "ASME Section VIII",
        "ASME Boiler and Pressure Vessel Code, Section VIII, appendix 11",
        "checked against a certified capacity table",
        _NOZZLE + "A is the actual area, which goes with the certified K.",
    ),
)
_NOZZLE_NAMES = tuple(each.name for each in METHODS)
_IS_NOZZLE = when(method=_NOZZLE_NAMES)
_KNOWN_INLET = unless(solve_for="inlet_pressure")
FIELDS = (
    solve_for(
        ("flow", "Capacity"),
        ("area", "Flow area"),
        ("valve_factor", "Valve factor"),
        ("inlet_pressure", "Relieving pressure"),
        ("outlet_pressure", "Back pressure"),
    ),
    method_choice(
        (*METHODS, *devices.EQUATIONS, devices.TABLE_METHOD),
        devices.UNAVAILABLE
        | {
            "anderson-greenwood-90": Unavailable(
                "The Anderson Greenwood 90 equation",
                "api-520 with the maker's area and coefficient",
            )
        },
    ),
    *group(
        "Valve",
        *only(
            _IS_NOZZLE,
            Choice(
                "orifice",
                "Orifice letter",
                "API 526. Its area is the effective one, for API 520.",
                [Option(letter, letter) for letter in relief.ORIFICE_AREAS],
                blank="None: enter the area",
                shown=unless(solve_for="area"),
            ),
            Number(
                "area",
                "Flow area",
                "In place of a letter.",
                kinds.AREA,
                required=lacking("orifice"),
            ),
            Number(
                "discharge_coefficient",
                "Discharge coefficient Kd",
                "0.975 with API's effective area; the certified figure with an actual area.",
                bounds=UP_TO_ONE,
                required=when(method="asme-bpv"),
            ),
        ),
        *devices.VALVE_FIELDS,
    ),
    *group(
        "Conditions",
        replace(common.FLOW, label="Capacity", bounds=NOT_NEGATIVE),
        Number(
            "set_pressure",
            "Set pressure",
            "At which the valve starts to open.",
            kinds.PRESSURE,
            shown=_KNOWN_INLET,
            required=lacking("inlet_pressure"),
        ),
        Number(
            "overpressure",
            "Overpressure",
            "Over the gauge set pressure. Blank is the larger of 10 % and 3 psi.",
            kinds.FRACTION,
            bounds=Bounds(0, 2),
            shown=both(_KNOWN_INLET, having("set_pressure")),
        ),
        replace(
            common.INLET_PRESSURE,
            label="Relieving pressure",
            help="At the inlet flange, in place of the set pressure.",
            required=never,
        ),
        replace(
            common.OUTLET_PRESSURE,
            label="Back pressure",
            help="At the outlet flange. Blank is atmospheric.",
            required=never,
        ),
        common.USUAL_TEMPERATURE,
        Number("maop", "MAOP", "Of the protected line, to check the build-up.", kinds.PRESSURE),
    ),
    *more(
        *only(
            _IS_NOZZLE,
            Number(
                "combination_factor",
                "Rupture disk factor Kc",
                "For a disk ahead of the valve.",
                default="1",
                bounds=UP_TO_ONE,
            ),
            Number(
                "backpressure_factor",
                "Back-pressure factor Kb",
                "From the maker.",
                bounds=UP_TO_ONE,
            ),
        ),
        *devices.VALVE_SETTINGS,
    ),
    *gas_fields(viscosity=never, exponent=devices.using("isa-s75", *_NOZZLE_NAMES)),
)
_LABELS = {
    "flow": "Capacity",
    "inlet_pressure": "Relieving pressure",
    "outlet_pressure": "Back pressure",
}
RESULTS = (
    *(
        replace(
            each,
            label=_LABELS.get(each.name, each.label),
            key=each.name in ("flow_mode", "inlet_pressure"),
        )
        for each in duties.RESULTS
    ),
    Result("area", "Flow area", kinds.AREA, figures=4),
    Result("orifice", "Orifice letter", key=True),
    Result("valve_count", "Valves", decimals=0),
    Result("orifice_area", "Area of that letter", kinds.AREA, figures=4),
    Result("rated_flow", "Capacity with that letter", kinds.FLOW),
    Result("allowed_pressure", "Allowed build-up", kinds.PRESSURE, key=True, figures=4),
)


def _gauge(given: Inputs, name: str) -> float:
    gauge = given.number(name) - atmosphere_of(given)
    if gauge <= 0:
        raise refusal("not-positive", name, "This must be above the atmosphere.")
    return gauge


def _relieving_pressure(given: Inputs) -> float | None:
    if given.choice("solve_for") == "inlet_pressure":
        return None
    if given.either("inlet_pressure", "set_pressure") == "inlet_pressure":
        return given.number("inlet_pressure")
    gauge, share = _gauge(given, "set_pressure"), given.optional("overpressure")
    rise = relief.usual_overpressure(gauge) if share is None else share * gauge
    given.assume("overpressure", rise / gauge, "usual")
    given.assume("inlet_pressure", given.number("set_pressure") + rise, "calculated")
    return given.number("set_pressure") + rise


def _by_nozzle(given: Inputs, answer: Answer, duty: duties.Duty) -> duties.Duty:
    is_api = given.choice("method") == "api-520"
    coefficient = given.optional("discharge_coefficient") or 0.975
    given.assume("discharge_coefficient", coefficient, "API 520")
    coefficient *= given.number("combination_factor")
    backpressure = given.optional("backpressure_factor")
    if backpressure is not None and given.choice("solve_for") == "outlet_pressure":
        text = "With Kb entered, the flow does not depend on the back pressure. Clear it."
        raise refusal("not-applicable", "backpressure_factor", text)

    def sized(area: float) -> ReliefNozzle:
        return ReliefNozzle(duty.gas, duty.temperature, area, coefficient, backpressure)

    area = None
    if given.choice("solve_for") != "area":
        by_letter = given.either("area", "orifice") == "orifice"
        area = relief.ORIFICE_AREAS[given.choice("orifice")] if by_letter else given.number("area")
        given.assume("area", area, "API 526")
        if by_letter and not is_api:
            text = "A letter is an effective area, and ASME's K goes with the actual one."
            answer.warn("area-basis", "orifice", text)
    solved = duties.solved(given, answer, duty, sized, area)
    answer.put(area=solved.size)
    if area is None and is_api:
        count, letter = relief.standard_orifice(solved.size)
        one = relief.ORIFICE_AREAS[letter]
        rated = sized(count * one).capacity(solved.inlet, solved.outlet).flow
        answer.put(orifice=letter, valve_count=count, orifice_area=one, rated_flow=rated)
        if count > 1:
            text = "No one standard valve is this large. It takes {count} of letter {letter}."
            answer.warn("orifice-too-large", "flow", text, count=count, letter=letter)
    return solved


def compute(given: Inputs, answer: Answer) -> None:
    duties.require_a_size(given)
    method, unknown = given.choice("method"), given.choice("solve_for")
    if unknown == ("valve_factor" if method in _NOZZLE_NAMES else "area"):
        text = "API 520 and ASME size a flow area, and the other methods a valve factor."
        raise refusal("not-applicable", "solve_for", text)
    outlet = None
    if unknown != "outlet_pressure":
        outlet = given.optional("outlet_pressure") or atmosphere_of(given)
        given.assume("outlet_pressure", outlet, "atmosphere")
    with given.blaming(pressure="set_pressure" if given.has("set_pressure") else "inlet_pressure"):
        duty = duties.duty_of(given, _relieving_pressure(given), outlet)
    if method == "table":
        duty = duties.solved_by_table(given, answer, duty)
    elif method in _NOZZLE_NAMES:
        duty = _by_nozzle(given, answer, duty)
    else:
        sized = devices.regulator_of(given, method, duty.gas, duty.temperature)
        duty = duties.solved(given, answer, duty, sized, given.optional("valve_factor"))
        answer.put(valve_factor=duty.size)
    duties.report(given, answer, duty)
    if method == "asme-bpv" and answer.values["flow_mode"] == "subcritical":
        text = "The flow is subcritical, and the ASME formula is for critical flow only."
        answer.warn("subcritical-flow", "outlet_pressure", text)
    if given.has("maop"):
        allowed = atmosphere_of(given) + relief.allowed_pressure(_gauge(given, "maop"))
        answer.put(allowed_pressure=allowed)
        if above(duty.inlet, allowed):
            text = "The relieving pressure is above the {most:maop} that this MAOP allows."
            answer.warn("overpressure-limit", "maop", text, most=allowed)
        answer.remark(
            "The build-up is by 49 CFR 192.201(a)(2). Its other limit, 75 % of SMYS, is not "
            "checked, and it does not cover low-pressure distribution."
        )
    answer.remark("Inlet-pipe and stack losses are not included.")


CALCULATION = Calculation(
    "relief-valve",
    FIELDS,
    RESULTS,
    compute,
    {
        "solve_for": "area",
        "flow": "150 Mcfh",
        "set_pressure": "60 psig",
        "maop": "60 psig",
        "specific_gravity": 0.625,
    },
    blame={"pressure": "inlet_pressure"},
)
