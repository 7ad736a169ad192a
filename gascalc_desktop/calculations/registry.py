"""The list of calculations. A declaration is loaded on first use, so start-up pays for none."""

import re
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gascalc_desktop.calculations.declaration import Calculation

GROUPS = {
    "metering": "Metering",
    "piping": "Pipes",
    "networks": "Networks",
    "dynamics": "Transients",
    "valves": "Regulators, relief and gas loss",
    "design": "Design checks",
    "wells": "Well testing",
    "gas": "Gas properties",
    "conversions": "Conversions",
}


@dataclass(frozen=True)
class Entry:
    name: str
    group: str
    title: str
    summary: str
    keywords: str


_ENTRIES = (
    Entry(
        "orifice",
        "metering",
        "Orifice meter",
        "Flow, plate bore or differential of an orifice meter",
        "AGA 3 AGA3 API 14.3 ISO 5167 plate beta run flange taps dp hw sales custody",
    ),
    Entry(
        "pipe-flow",
        "piping",
        "Pipe flow",
        "Flow, pressure or size of a gas pipe",
        "main service line drop sizing capacity Weymouth Panhandle Colebrook IGT Spitzglass "
        "Mueller IFGC NFPA 54 IGE Renouard Pole Oliphant AGA PE gathering",
    ),
    Entry(
        "regulator",
        "valves",
        "Regulator",
        "Wide-open capacity or size of a regulator, alone or with a monitor",
        "Cg Cv C1 K KG control valve Fisher Mooney ISA Pietro Fiorentini worker governor",
    ),
    Entry(
        "gas-loss",
        "valves",
        "Gas loss",
        "Gas lost from a punctured, severed or vented pipe",
        "dig-in damage leak hit line strike blowdown vent purge release emissions methane cost",
    ),
    Entry(
        "back-pressure-test",
        "wells",
        "Back-pressure test",
        "Open flow and deliverability of a gas well",
        "AOF absolute open flow potential four-point 4-point multipoint isochronal one-point "
        "Rawlins Schellhardt LIT Houpeurt IOGCC log-log G-1 C-122 IPR",
    ),
    Entry(
        "cone-meter",
        "metering",
        "Cone meter",
        "Flow or differential of a cone meter",
        "V-Cone McCrometer ISO 5167-5",
    ),
    Entry(
        "displacement-meter",
        "metering",
        "Rotary, turbine or diaphragm meter",
        "Capacity of a meter at a pressure",
        "displacement PD badge rating sizing roots",
    ),
    Entry(
        "ultrasonic-meter",
        "metering",
        "Ultrasonic meter",
        "Flow or velocity of an ultrasonic meter",
        "USM AGA 9 Daniel",
    ),
    Entry(
        "pulse-meter",
        "metering",
        "Pulse meter",
        "Standard volume from a meter's pulses",
        "K factor count AGA 7 turbine",
    ),
    Entry(
        "standard-volume",
        "metering",
        "Standard volume",
        "Actual volume or flow to standard, and back",
        "AGA 7 correction billing fixed factor acf scf",
    ),
    Entry(
        "pipe-velocity",
        "piping",
        "Pipe velocity",
        "Velocity, flow or bore at a pressure",
        "speed erosion",
    ),
    Entry(
        "equivalent-length",
        "piping",
        "Equivalent length",
        "Length of another bore with the same capacity",
        "series",
    ),
    Entry(
        "reynolds-number",
        "piping",
        "Reynolds number",
        "Whether a flow is laminar or turbulent",
        "Re regime",
    ),
    Entry(
        "average-pressure",
        "piping",
        "Average pressure",
        "Mean pressure along a flowing pipe",
        "mean",
    ),
    Entry(
        "network",
        "networks",
        "Pipe network",
        "Pressures and flows in a network of pipes, regulators and pumps",
        "loop grid distribution system Hardy Cross nodes links water steam air duct fan EPANET "
        "pandapipes",
    ),
    Entry(
        "dynamics",
        "dynamics",
        "Transient",
        "A station or small plant through time",
        "dynamics simulation blowdown regulator failure surge anti-surge PID control separator "
        "boiler water hammer flowsheet trend",
    ),
    Entry(
        "relief-valve",
        "valves",
        "Relief valve",
        "Capacity or size of a relief valve, checked against MAOP",
        "PSV PRV safety API 520 526 ASME orifice letter overpressure build-up 192.201",
    ),
    Entry(
        "puncture",
        "valves",
        "Puncture size",
        "Area and equivalent diameter of a hole",
        "hydraulic slot gash",
    ),
    Entry(
        "regulator-station",
        "design",
        "Regulator station",
        "Capacity, velocity and failed-open build-up of a station",
        "district DRS city gate monitor relief stack MAOP overpressure 192.201",
    ),
    Entry(
        "service-line",
        "design",
        "Service line",
        "Drop, capacity or size of a service, with its tap and excess-flow valve",
        "EFV tee fittings riser 192.381",
    ),
    Entry(
        "house-piping",
        "design",
        "House piping",
        "Sizes of fuel gas piping in a building",
        "IFGC NFPA 54 longest branch length appliance customer propane",
    ),
    Entry(
        "design-pressure",
        "design",
        "Design pressure",
        "Design pressure or wall of steel and plastic pipe",
        "Barlow hoop stress SMYS MAOP class location grade SDR HDB PE strength 192.105 192.121",
    ),
    Entry(
        "line-pack",
        "design",
        "Line pack",
        "Gas held in a pipe, and released between two pressures",
        "linepack inventory storage",
    ),
    Entry(
        "pressure-test",
        "design",
        "Pressure test",
        "Leak rate from a pressure test, corrected for temperature",
        "tightness decay air nitrogen",
    ),
    Entry(
        "hydrate",
        "design",
        "Hydrates",
        "Hydrate temperature, water content, inhibitor and heater duty",
        "freezing methanol glycol MEG Hammerschmidt Bukacek line heater",
    ),
    Entry(
        "compressor-power",
        "design",
        "Compressor power",
        "Power and discharge temperature of a compressor",
        "horsepower HP BHP adiabatic polytropic stages head",
    ),
    Entry(
        "well-flow-rate",
        "wells",
        "Well flow rate",
        "Rate from an orifice meter, a prover or a choke",
        "critical flow bean L-10 square-root chart IOGCC",
    ),
    Entry(
        "bottom-hole-pressure",
        "wells",
        "Bottom-hole pressure",
        "Pressure down a static or flowing gas well",
        "BHP FBHP Cullender Smith column gradient tubing injection",
    ),
    Entry(
        "flow-string-friction",
        "wells",
        "Flow string friction",
        "Friction factor of tubing or an annulus",
        "Fr casing Nikuradse",
    ),
    Entry(
        "api-gravity",
        "wells",
        "API gravity",
        "A liquid's gravity corrected to 60 °F",
        "condensate oil hydrometer",
    ),
    Entry(
        "compressibility",
        "gas",
        "Compressibility",
        "Z, Fpv and density of a gas",
        "Z factor supercompressibility AGA 8 AGA8 Detail Gross GERG NX-19 NX19 DAK Standing Katz",
    ),
    Entry(
        "gas-properties",
        "gas",
        "Heating value and gravity",
        "Heating value, gravity, Wobbe index and viscosity of an analysis",
        "Btu calorific HHV LHV GPA 2172 ISO 6976 AGA 5 GPM",
    ),
    Entry(
        "speed-of-sound", "gas", "Speed of sound", "Speed of sound in a gas", "SOS sonic AGA 10 VOS"
    ),
    Entry(
        "thermodynamics",
        "gas",
        "Thermodynamics",
        "Enthalpy, entropy, and the temperature after throttling",
        "Joule Thomson JT cooling cp cv heat capacity",
    ),
    Entry("convert", "conversions", "Unit conversion", "A quantity in another unit", "units"),
    Entry(
        "base-conversion",
        "conversions",
        "Base conversion",
        "A standard volume at other base conditions",
        "contract pressure base normal",
    ),
    Entry(
        "atmosphere",
        "conversions",
        "Atmospheric pressure",
        "Atmospheric pressure from elevation, and back",
        "barometer barometric altitude",
    ),
)
ENTRIES = {entry.name: entry for group in GROUPS for entry in _ENTRIES if entry.group == group}
MAIN = ("orifice", "pipe-flow", "regulator", "gas-loss", "back-pressure-test")


@cache
def load(name: str) -> "Calculation":
    module = import_module(f"{__package__}.{ENTRIES[name].group}.{name.replace('-', '_')}")
    calculation: Calculation = module.CALCULATION
    return calculation


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold())


def search(query: str) -> list[Entry]:
    """Calculations in which each word of the query starts a word, best first."""
    wanted = _words(query)

    def rank(entry: Entry) -> int | None:
        named = _words(f"{entry.title} {entry.name}")
        every = named + _words(f"{entry.keywords} {entry.summary}")
        if not all(any(word.startswith(part) for word in every) for part in wanted):
            return None
        in_title = all(any(word.startswith(part) for word in named) for part in wanted)
        as_phrase = f" {' '.join(wanted)} " in f" {' '.join(every)} "
        return -2 * in_title - as_phrase

    ranked = [(place, entry) for entry in ENTRIES.values() if (place := rank(entry)) is not None]
    return [entry for _, entry in sorted(ranked, key=lambda pair: pair[0])]
