"""From a sheet of a job to its request and its answer."""

import json
from collections import OrderedDict
from collections.abc import Mapping
from typing import Any

from gascalc_desktop.calculations import figure, registry
from gascalc_desktop.calculations.answer import Answer
from gascalc_desktop.calculations.engine import evaluate
from gascalc_desktop.calculations.figure import Figure
from gascalc_desktop.calculations.presenter import Presenter
from gascalc_desktop.calculations.summary import Summary
from gascalc_desktop.project.model import Job, Sheet

_REMEMBERED = 256
_answers: OrderedDict[str, Answer] = OrderedDict()


def entered_inputs(job: Job, sheet: Sheet) -> dict[str, Any]:
    """The sheet's own inputs over those it shares, whether or not its form shows them."""
    fields = registry.load(sheet.calculation).by_name
    shared = {**job.gas_of(sheet).typed.inputs, **job.surroundings.inputs}
    found = {
        name: value for name, value in shared.items() if name in fields and fields[name].shared
    }
    return found | dict(sheet.typed.inputs)


def request_inputs(job: Job, sheet: Sheet) -> dict[str, Any]:
    inputs = entered_inputs(job, sheet)
    shown = registry.load(sheet.calculation).shown_fields(inputs, sheet.pinned)
    return {name: value for name, value in inputs.items() if name in shown}


def answer_for(calculation: str, inputs: Mapping[str, Any]) -> Answer:
    """Remembered, since a redraw, a save and a report all ask for the same answer."""
    key = json.dumps([calculation, inputs], sort_keys=True)
    if key not in _answers:
        _answers[key] = evaluate(registry.load(calculation), inputs)
        if len(_answers) > _REMEMBERED:
            _answers.popitem(last=False)
    return _answers[key]


def summary_of(job: Job, sheet: Sheet) -> Summary:
    inputs, gas = request_inputs(job, sheet), job.gas_of(sheet)
    units = {**gas.typed.units, **job.surroundings.units}
    units = {name: unit for name, unit in units.items() if name in inputs} | dict(sheet.typed.units)
    presenter = Presenter(answer_for(sheet.calculation, inputs), units, job.unit_system)
    return Summary(presenter, inputs, sheet.name, sheet.notes, gas.name if uses_gas(sheet) else "")


def uses_gas(sheet: Sheet) -> bool:
    return any(each.shared == "gas" for each in registry.load(sheet.calculation).fields)


def figures_of(job: Job, sheet: Sheet) -> list[Figure]:
    presenter = summary_of(job, sheet).presenter
    others = [
        (other.name, plot)
        for other in job.sheets
        if other.id in sheet.overlays
        for plot in summary_of(job, other).presenter.answer.drawn()
    ]
    return figure.figures_of(presenter, others)
