"""Reads the FILE argument: a request, a list of them, or a project."""

import sys
from argparse import Namespace
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gascalc_desktop.calculations import wire
from gascalc_desktop.calculations.figure import Figure, figure_of
from gascalc_desktop.calculations.summary import Summary
from gascalc_desktop.cli.terminal import safe
from gascalc_desktop.files.documents import parse_document, read_document
from gascalc_desktop.files.errors import FileError
from gascalc_desktop.project import answers, opening, storage
from gascalc_desktop.project.model import Job, Sheet


@dataclass(frozen=True)
class Loaded:
    """The requests of a file, or else its job."""

    requests: list[Any]
    job: Job | None = None
    is_list: bool = True

    def summaries(self) -> list[Summary]:
        if self.job is not None:
            return [answers.summary_of(self.job, sheet) for sheet in self.job.sheets]
        return [_summary(request) for request in self.requests]

    def figures(self, index: int, summary: Summary) -> list[Figure]:
        if self.job is not None:
            return answers.figures_of(self.job, self.job.sheets[index])
        return [figure_of(summary.presenter, plot) for plot in summary.presenter.answer.drawn()]


def _summary(request: Any) -> Summary:
    presenter = wire.checked_answer(request)
    parts = request if isinstance(request, Mapping) else {}
    name, notes = (
        text if isinstance(text := parts.get(key), str) else "" for key in ("name", "notes")
    )
    typed = parts.get("inputs") if presenter.answer.calculation else None
    return Summary(presenter, typed or {}, name, notes)


def note(text: str) -> None:
    print(f"gascalc: {safe(text)}", file=sys.stderr)


def load(options: Namespace) -> Loaded:
    if options.file == "-":
        name, document = "standard input", parse_document(sys.stdin.buffer, "standard input")
    else:
        name, document = Path(options.file).name, read_document(Path(options.file))
    if not storage.is_project(document):
        return Loaded(opening.requests_in(document, name), is_list=isinstance(document, list))
    job = storage.decode(document, name)
    for identity, change in storage.changed_results(document, job).items():
        sheet = job.find(identity)
        assert isinstance(sheet, Sheet)
        note(f"{sheet.name}: {change}")
    return Loaded([], job)


def refuse_to_overwrite(output: Path, *sources: str) -> None:
    for source in map(Path, sources):
        if output.exists() and source.exists() and output.samefile(source):
            raise FileError(f"“{output}” is also an input. Choose another name for the output.")
