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
    "valves": "Regulators, relief and gas loss",
    "wells": "Well testing",
    "gas": "Gas properties",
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
)
ENTRIES = {entry.name: entry for entry in _ENTRIES}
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

    ranked = [(place, entry) for entry in _ENTRIES if (place := rank(entry)) is not None]
    return [entry for _, entry in sorted(ranked, key=lambda pair: pair[0])]
