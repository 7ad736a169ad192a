"""CalcOrifice, CalcVCone, CalcUSM and CalcMeter."""

from typing import Any

from gascalc_desktop.compat import gases
from gascalc_desktop.compat.calling import (
    SUCCESS,
    UNSUPPORTED_METHOD,
    UNSUPPORTED_VARIABLE,
    CodeError,
    ask,
    base,
    by_cause,
    by_field,
    chosen,
    conditions,
    function,
    if_given,
    not_found,
    number,
    quantity,
    store,
)

_ORIFICE_LIMITS = {"beta-low": -3, "beta-high": -4, "reynolds-low": -5, "bore-small": -6}


def _run(
    part: str, dr: Any, mu: Any, cpcv: Any, references: tuple[Any, Any], growths: tuple[Any, Any]
) -> dict[str, Any]:
    """The meter run, with the reference temperature and expansion of its `part` and its pipe."""
    inputs = {
        "pipe_diameter": quantity(dr, "in"),
        "viscosity": quantity(mu, "lb/(ft*s)"),
        "isentropic_exponent": quantity(cpcv),
    }
    for name, reference, growth in zip((part, "pipe"), references, growths, strict=True):
        inputs[f"{name}_expansion"] = quantity(growth, "1/degF")
        # With no expansion the temperature does not matter, and scripts pass 0.
        inputs[f"{name}_reference_temperature"] = quantity(
            reference if number(growth) else 527.67, "degR"
        )
    return inputs


def _with_stated_z(inputs: dict[str, Any], pp: Any) -> dict[str, Any]:
    """An entered Z comes with those of air and of the gas where its real gravity was stated."""
    if inputs["z_method"] == "entered" and inputs["gravity_basis"] == "real":
        air, standard = gases.array(pp)[2:4]
        return inputs | {"z_air": air or None, "z_standard": standard or None}
    return inputs


@function()
def CalcOrifice(
    calc_method: Any,
    calc_var: Any,
    dr: Any,
    orf: Any,
    dp: Any,
    qf: Any,
    pf: Any,
    tf: Any,
    pb: Any,
    tb: Any,
    patm: Any,
    sg: Any,
    sg_real: Any,
    mu: Any,
    cpcv: Any,
    z_method: Any,
    pp: Any,
    tr_orf: Any,
    tr_tube: Any,
    x_orf: Any,
    x_tube: Any,
    p_tap: Any,
    dp_tap: Any,
    detail_cnt: Any,
    detail: Any,
) -> int:
    """Solves for `orf` [in] (calc_var 1), `qf` [cfh] (2) or `dp` [inH2O] (3)."""
    methods = {1: "aga3-1985", 2: "aga3-1992", 3: "iso-5167", 4: "aga3-2013"}
    variables = {
        1: ("orifice_diameter", orf, "in", -9),
        2: ("flow", qf, "scfh", -7),
        3: ("differential_pressure", dp, "inH2O", -10),
    }
    inputs = {
        "method": chosen(calc_method, methods, UNSUPPORTED_METHOD, "Method", not_found("4 or 2", 5))
    }
    unknown, output, unit, unsolved = chosen(calc_var, variables, 0, "Variable")
    inputs |= {
        name: quantity(given, its) for name, given, its, _ in variables.values() if name != unknown
    }
    inputs |= {
        "solve_for": unknown,
        "taps": chosen(dp_tap, {0: "flange", 1: "pipe", 2: "corner"}, 0, "Tap"),
        "static_tap": chosen(p_tap, {3: "upstream", 4: "downstream"}, 0, "Static tap"),
    }
    inputs |= (
        _run("orifice", dr, mu, cpcv, (tr_orf, tr_tube), (x_orf, x_tube))
        | conditions(pf, tf)
        | base(pb, tb)
    )
    found = ask(
        "orifice",
        inputs | _with_stated_z(gases.gas_inputs(z_method, pp, -1, sg, sg_real, patm), pp),
        by_cause(_ORIFICE_LIMITS | {"taps-unsupported": UNSUPPORTED_METHOD}),
        by_cause({"no-solution": unsolved, "differential-high": unsolved}),
        gases.z_code,
        by_field(flow=-8, orifice_diameter=-6, differential_pressure=unsolved),
    )
    found.refuse_warnings(_ORIFICE_LIMITS)
    store(output, found.get(unknown, unit))
    found.list_details(detail_cnt, detail)
    return SUCCESS


@function()
def CalcVCone(
    calc_method: Any,
    calc_var: Any,
    dr: Any,
    orf: Any,
    dp: Any,
    qf: Any,
    pf: Any,
    tf: Any,
    pb: Any,
    tb: Any,
    patm: Any,
    sg: Any,
    sg_real: Any,
    mu: Any,
    cpcv: Any,
    z_method: Any,
    pp: Any,
    tr_orf: Any,
    tr_tube: Any,
    x_orf: Any,
    x_tube: Any,
    cd: Any,
    detail_cnt: Any,
    detail: Any,
) -> int:
    """Solves for `qf` [cfh] (calc_var 3). `orf` is the cone's diameter, and `dp` is in psi."""
    methods, lacking = (
        {1: "mccrometer-adiabatic", 2: "mccrometer-v-cone"},
        not_found("`cone-meter` with an entered Y", 3),
    )
    inputs = {
        "method": chosen(calc_method, methods, UNSUPPORTED_METHOD, "Method", lacking),
        "solve_for": chosen(calc_var, {3: "flow"}, 0, "Variable"),
        "cone_diameter": quantity(orf, "in"),
        "differential_pressure": quantity(dp, "psi"),
        "discharge_coefficient": quantity(cd),
    }
    state = conditions(pf, tf) | base(pb, tb)
    if number(sg_real) == 2:  # `sg` is the flowing density, which an ideal gas takes to base
        ideal = ask("standard-volume", state | {"z_method": "none", "actual_volume": "1 m^3"})
        at_base = number(sg) / ideal.get("correction_factor")
        inputs |= {"density": quantity(sg, "lb/ft^3"), "base_density": quantity(at_base, "lb/ft^3")}
    else:
        inputs |= _with_stated_z(gases.gas_inputs(z_method, pp, -1, sg, sg_real, patm), pp)
    found = ask(
        "cone-meter",
        inputs | state | _run("cone", dr, mu, cpcv, (tr_orf, tr_tube), (x_orf, x_tube)),
        gases.z_code,
    )
    store(qf, found.get("flow", "scfh"))
    found.list_details(detail_cnt, detail)
    return SUCCESS


@function()
def CalcUSM(
    calc_method: Any,
    calc_var: Any,
    din: Any,
    dout: Any,
    pf: Any,
    qb: Any,
    vel: Any,
    tf: Any,
    pb: Any,
    tb: Any,
    z_method: Any,
    pp: Any,
    tref: Any,
    pref: Any,
    alpha: Any,
    modulus: Any,
    poisson: Any,
    mfactor: Any,
    detail_cnt: Any,
    detail: Any,
) -> int:
    """Solves for `qb` [cfh] (calc_var 2) from `vel` [ft/s]."""
    inputs = {
        "method": chosen(calc_method, {2: "daniel"}, UNSUPPORTED_METHOD, "Method"),
        "solve_for": chosen(calc_var, {2: "flow"}, 0, "Variable"),
        "inside_diameter": quantity(din, "in"),
        "outside_diameter": quantity(dout, "in"),
        "velocity": quantity(vel, "ft/s"),
        "reference_temperature": quantity(tref, "degR"),
        "reference_pressure": quantity(pref, "psia"),
        "body_expansion": quantity(alpha, "1/degF"),
        "youngs_modulus": quantity(modulus, "psi"),
        "poisson_ratio": quantity(poisson),
        "meter_factor": quantity(mfactor),
    }
    inputs |= conditions(pf, tf) | base(pb, tb) | gases.gas_inputs(z_method, pp, -1)
    found = ask(
        "ultrasonic-meter", inputs, gases.z_code, by_field(velocity=-8, outside_diameter=-7)
    )
    store(qb, found.get("flow", "scfh"))
    found.list_details(detail_cnt, detail)
    return SUCCESS


@function()
def CalcMeter(
    calc_method: Any,
    calc_var: Any,
    pf: Any,
    dp: Any,
    qf: Any,
    tf: Any,
    sg: Any,
    zf: Any,
    rated_qf: Any,
    rated_pf: Any,
    rated_dp: Any,
    hf: Any,
    rated_tf: Any,
    rated_sg: Any,
    rated_zf: Any,
    meterfactor: Any,
    detail_cnt: Any,
    detail: Any,
) -> int:
    """Solves for `pf` [psia] (calc_var 0) or `qf` [cfh at the rated conditions] (2)."""
    lacking = not_found("`displacement-meter` with diaphragm-square-root", 101, 102, 103)
    method = chosen(
        calc_method, {201: "rotary", 301: "turbine"}, UNSUPPORTED_METHOD, "Method", lacking
    )
    variables = {0: ("pressure", pf, "psia"), 2: ("flow", qf, "scfh")}
    diaphragm = {1: "Only a diaphragm meter has it."}
    unknown, output, unit = chosen(calc_var, variables, UNSUPPORTED_VARIABLE, "Variable", diaphragm)
    if not number(rated_sg) > 0:
        raise CodeError(-1, "The rated gravity must be above zero.")
    inputs = {
        "method": method,
        "solve_for": unknown,
        "flow": if_given(qf, "scfh"),
        "specific_gravity": quantity(sg),
        "z_flowing": quantity(zf),
        "z_base": quantity(rated_zf),
        "rated_capacity": quantity(rated_qf, "acfh"),
        "meter_factor": quantity(meterfactor),
    }
    codes = by_field(
        base_temperature=-2,
        z_base=-3,
        specific_gravity=-4,
        temperature=-5,
        z_flowing=-6,
        rated_capacity=-8,
        base_pressure=-10,
        meter_factor=-11,
    )
    found = ask("displacement-meter", inputs | conditions(pf, tf) | base(rated_pf, rated_tf), codes)
    store(output, found.get(unknown, unit))
    found.list_details(detail_cnt, detail)
    return SUCCESS
