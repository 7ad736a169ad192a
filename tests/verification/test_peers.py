"""Seeded random inputs across each shared method's range, against three other programs."""

import math
import random

import fluids
import pytest
from CoolProp import CoolProp
from fluids import compressible
from pvtlib import AGA8
from pvtlib.metering import differential_pressure_flowmeters as pvtlib_meters

from tests.helpers import results

AIR = 0.0289625
METRIC_BASE = {"base_pressure": "101325 Pa", "base_temperature": "288.15 K"}
STILL = {f"{part}_expansion": "0 1/K" for part in ("pipe", "orifice")}


@pytest.fixture(params=range(15))
def draw(request):
    return random.Random(request.param).uniform


def si(**values):
    units = {
        "pressure": "Pa",
        "temperature": "K",
        "diameter": "m",
        "length": "m",
        "roughness": "m",
        "density": "kg/m^3",
        "viscosity": "Pa*s",
        "area": "m^2",
        "elevation": "m",
    }
    return {name: f"{value!r} {units[name.rpartition('_')[2]]}" for name, value in values.items()}


@pytest.mark.parametrize(
    ("taps", "theirs"), [("flange", "flange"), ("corner", "corner"), ("d-and-d2", "D")]
)
def test_iso_5167_orifice(draw, taps, theirs):
    pipe, pressure, density, viscosity, k = (
        draw(0.05, 1),
        draw(2e5, 1e7),
        draw(2, 80),
        draw(8e-6, 2e-5),
        draw(1.1, 1.6),
    )
    bore, drop = pipe * draw(0.25, 0.75), pressure * draw(0.005, 0.25)
    inputs = si(
        pipe_diameter=pipe,
        orifice_diameter=bore,
        pressure=pressure,
        differential_pressure=drop,
        temperature=290,
        density=density,
        base_density=0.7,
        viscosity=viscosity,
    )
    found = results(
        "orifice",
        inputs | STILL | {"method": "iso-5167", "taps": taps, "isentropic_exponent": k},
        mass_flow="kg/s",
    )
    by_fluids = fluids.differential_pressure_meter_solver(
        D=pipe,
        D2=bore,
        P1=pressure,
        P2=pressure - drop,
        rho=density,
        mu=viscosity,
        k=k,
        meter_type="ISO 5167 orifice",
        taps=theirs,
    )
    y = pvtlib_meters.calculate_expansibility_orifice(pressure / 1e5, drop / 100, bore / pipe, k)
    by_pvtlib = pvtlib_meters.calculate_flow_orifice(
        D=pipe, d=bore, dP=drop / 100, rho1=density, mu=viscosity, epsilon=y, tapping=theirs
    )
    assert [by_fluids, by_pvtlib["MassFlow"] / 3600] == pytest.approx(
        [found["mass_flow"]] * 2, rel=1e-6
    )


def test_cone_meter(draw):
    pipe, pressure, density, k = draw(0.05, 0.5), draw(2e5, 1e7), draw(2, 80), draw(1.1, 1.6)
    cone, drop = pipe * draw(0.67, 0.89), pressure * draw(0.005, 0.25)
    inputs = si(
        pipe_diameter=pipe,
        cone_diameter=cone,
        pressure=pressure,
        differential_pressure=drop,
        temperature=293.15,
        density=density,
        base_density=0.7,
        viscosity=1e-5,
    )
    found = results(
        "cone-meter", inputs | {"method": "iso-5167-5", "isentropic_exponent": k}, mass_flow="kg/s"
    )
    theirs = fluids.differential_pressure_meter_solver(
        D=pipe,
        D2=cone,
        P1=pressure,
        P2=pressure - drop,
        rho=density,
        mu=1e-5,
        k=k,
        meter_type="cone meter",
    )
    assert found["mass_flow"] == pytest.approx(theirs, rel=1e-9)


# The tolerance is how far the published constants of one equation differ in their last digits.
@pytest.mark.parametrize(
    ("method", "peer", "tolerance"),
    [
        ("weymouth", compressible.Weymouth, 1e-3),
        ("panhandle-a", compressible.Panhandle_A, 1e-3),
        ("panhandle-b", compressible.Panhandle_B, 1e-3),
        ("spitzglass-high", compressible.Spitzglass_high, 1e-3),
        ("igt", compressible.IGT, 1e-3),
        ("mueller-high", compressible.Muller, 1e-3),
        ("oliphant", compressible.Oliphant, 1e-3),
    ],
)
def test_closed_form_pipe_equations(draw, method, peer, tolerance):
    bore, length, inlet, temperature, gravity = (
        draw(0.05, 1),
        draw(1e3, 1e5),
        draw(3e5, 8e6),
        draw(270, 320),
        draw(0.56, 0.8),
    )
    outlet, z = inlet * draw(0.4, 0.99), 1 if method == "oliphant" else draw(0.8, 1)
    inputs = si(
        diameter=bore,
        length=length,
        inlet_pressure=inlet,
        outlet_pressure=outlet,
        temperature=temperature,
        viscosity=1.1e-5,
    )
    found = results(
        "pipe-flow",
        inputs
        | METRIC_BASE
        | {"method": method, "specific_gravity": gravity, "z_flowing": z, "sonic_limit": False},
        flow="Sm^3/s",
    )
    viscous = {"mu": 1.1e-5} if method in ("igt", "mueller-high") else {}
    theirs = peer(
        SG=gravity,
        Tavg=temperature,
        L=length,
        D=bore,
        P1=inlet,
        P2=outlet,
        Ts=288.15,
        Ps=101325,
        Zavg=z,
        E=1,
        **viscous,
    )
    assert found["flow"] == pytest.approx(theirs, rel=tolerance)


def test_colebrook_friction(draw):
    bore, roughness = draw(0.02, 1), 10 ** draw(-7, -3.1)
    inputs = si(
        diameter=bore,
        length=draw(100, 1e4),
        roughness=roughness,
        inlet_pressure=1e6,
        outlet_pressure=1e6 - 10 ** draw(4, 5.5),
    )
    found = results("pipe-flow", inputs | {"specific_gravity": 0.6})
    assert found["friction_factor"] == pytest.approx(
        fluids.friction.Clamond(found["reynolds_number"], roughness / bore), rel=1e-9
    )


def test_api_520_area(draw):
    inlet, temperature, z, gravity, k, flow = (
        draw(3e5, 1e7),
        draw(250, 450),
        draw(0.7, 1),
        draw(0.55, 2),
        draw(1.1, 1.6),
        draw(0.1, 10),
    )
    outlet = inlet * draw(0.05, 0.9)
    inputs = si(inlet_pressure=inlet, outlet_pressure=outlet, temperature=temperature) | {
        "flow": f"{flow} kg/s",
        "z_flowing": z,
    }
    found = results(
        "relief-valve",
        inputs | {"solve_for": "area", "specific_gravity": gravity, "isentropic_exponent": k},
        area="m^2",
    )
    theirs = fluids.API520_A_g(
        m=flow, T=temperature, Z=z, MW=1000 * AIR * gravity, k=k, P1=inlet, P2=outlet
    )
    assert found["area"] == pytest.approx(theirs, rel=1.2e-3)  # the standard's rounded constants


def test_isa_valve_size(draw):
    inlet, temperature, z, gravity, k, xt, flow = (
        draw(3e5, 8e6),
        draw(260, 400),
        draw(0.8, 1),
        draw(0.55, 1.5),
        draw(1.15, 1.4),
        draw(0.2, 0.8),
        draw(1, 20),
    )
    outlet = inlet * draw(0.1, 0.95)
    inputs = si(
        inlet_pressure=inlet,
        outlet_pressure=outlet,
        temperature=temperature,
        base_pressure=101325,
        base_temperature=273.15,
    )
    inputs |= {
        "method": "isa-s75",
        "solve_for": "valve_factor",
        "flow": f"{flow} Sm^3/s",
        "xt": xt,
        "z_flowing": z,
    }
    found = results("regulator", inputs | {"specific_gravity": gravity, "isentropic_exponent": k})
    kv = fluids.size_control_valve_g(
        T=temperature,
        MW=1000 * AIR * gravity,
        mu=1e-5,
        gamma=k,
        Z=z,
        P1=inlet,
        P2=outlet,
        Q=flow,
        xT=xt,
        allow_laminar=False,
    )
    assert found["valve_factor"] == pytest.approx(
        fluids.Kv_to_Cv(kv), rel=4e-3
    )  # three-figure constants


def test_standard_atmosphere(draw):
    height = draw(0, 11_000)
    geometric = (
        6_356_766 * height / (6_356_766 - height)
    )  # fluids corrects to geopotential; we do not
    found = results("atmosphere", si(elevation=height), atmospheric_pressure="Pa")
    assert found["atmospheric_pressure"] == pytest.approx(
        fluids.ATMOSPHERE_1976(geometric).P, rel=1e-6
    )


def random_gas(draw):
    others = {
        "ethane": draw(0, 0.08),
        "propane": draw(0, 0.02),
        "nitrogen": draw(0, 0.1),
        "carbon_dioxide": draw(0, 0.05),
    }
    return others | {"methane": 1 - sum(others.values())}


@pytest.mark.parametrize(
    ("method", "theirs"), [("aga8-detail", "DETAIL"), ("gerg-2008", "GERG-2008")]
)
def test_aga8_against_pvtlib(draw, method, theirs):
    gas, pressure, temperature = random_gas(draw), draw(1e5, 3e7), draw(265, 420)
    found = results(
        "thermodynamics",
        si(pressure=pressure, temperature=temperature) | {"method": method, "composition": gas},
        density="kg/m^3",
        speed_of_sound="m/s",
        cp="J/(mol*K)",
    )
    state = AGA8(theirs).calculate_from_PT(
        dict(zip(("C2", "C3", "N2", "CO2", "C1"), gas.values(), strict=True)),
        pressure / 1e5,
        temperature - 273.15,
    )
    assert [found[name] for name in ("density", "speed_of_sound", "cp")] == pytest.approx(
        [state[name] for name in ("rho", "w", "cp")], rel=1e-7
    )


def coolprop(gas, pressure, temperature):
    state = CoolProp.AbstractState("HEOS", "Ethane&Propane&Nitrogen&CarbonDioxide&Methane")
    state.set_mole_fractions(list(gas.values()))
    state.specify_phase(CoolProp.iphase_gas)
    state.update(CoolProp.PT_INPUTS, pressure, temperature)
    return state


# CoolProp has GERG's mixing rules on other pure-fluid equations. The rest are their stated accuracy.
@pytest.mark.parametrize(
    ("method", "tolerance"),
    [
        ("gerg-2008", 5e-4),
        ("aga8-detail", 1e-3),
        ("aga8-gross-0", 2e-3),
        ("aga8-gross-2", 2e-3),
        ("nx-19", 0.015),
        ("dak", 0.025),
    ],
)
def test_z_against_coolprop(draw, method, tolerance):
    gas, pressure, temperature = random_gas(draw), draw(2e5, 8e6), draw(275, 325)
    found = results(
        "compressibility",
        si(pressure=pressure, temperature=temperature) | {"method": method, "composition": gas},
    )
    assert found["z_flowing"] == pytest.approx(
        coolprop(gas, pressure, temperature).compressibility_factor(), rel=tolerance
    )


def test_sound_and_throttling_against_coolprop(draw):
    gas, pressure, temperature = random_gas(draw), draw(2e6, 1e7), draw(290, 340)
    outlet = pressure * draw(0.3, 0.9)
    inputs = si(pressure=pressure, temperature=temperature, outlet_pressure=outlet) | {
        "method": "gerg-2008",
        "composition": gas,
    }
    found = results("thermodynamics", inputs, speed_of_sound="m/s", outlet_temperature="K")
    before, after = (
        coolprop(gas, pressure, temperature),
        coolprop(gas, outlet, found["outlet_temperature"]),
    )
    assert found["speed_of_sound"] == pytest.approx(before.speed_sound(), rel=1e-3)
    assert math.fabs(after.hmolar() - before.hmolar()) / after.cpmolar() < 0.1  # kelvin
