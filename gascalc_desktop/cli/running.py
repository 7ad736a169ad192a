"""`gascalc run` and `gascalc report`."""

import json
from argparse import Namespace

from gascalc_desktop.calculations.figure import figures_of
from gascalc_desktop.calculations.summary import Summary
from gascalc_desktop.calculations.wire import plain_answer
from gascalc_desktop.cli import loading
from gascalc_desktop.cli.main import DONE, REFUSED
from gascalc_desktop.cli.terminal import summary_text
from gascalc_desktop.files import atomic
from gascalc_desktop.project.model import FIELD


def _status(summaries: list[Summary]) -> int:
    return REFUSED if any(each.presenter.answer.errors for each in summaries) else DONE


def run_command(options: Namespace) -> int:
    loaded = loading.load(options)
    summaries = loaded.summaries()
    if options.json:
        system = loaded.job.unit_system if loaded.job else FIELD
        answers = [
            ({"name": each.name} if each.name else {})
            | plain_answer(each.presenter, each.presenter.asked, system)
            for each in summaries
        ]
        print(json.dumps(answers if loaded.is_list else answers[0], indent=1, allow_nan=False))
    else:
        print("\n\n\n".join(map(summary_text, summaries)))
    return _status(summaries)


def report_command(options: Namespace) -> int:
    atomic.refuse_to_overwrite(
        options.output, options.file, *(each.partition("=")[2] for each in options.table)
    )
    loaded = loading.load(options)
    loading.start_qt()
    from gascalc_desktop.report import contents, printing

    summaries = loaded.summaries()
    if loaded.job:
        report = contents.job_report(loaded.job, loaded.job.sheets)
    else:
        report = contents.Report(
            [contents.Entry(each, figures_of(each.presenter)) for each in summaries]
        )
    printing.write_pdf(report, options.output, options.paper)
    for each in summaries:
        for reason in each.presenter.answer.errors:
            loading.note(f"{each.title} is refused. {each.presenter.message(reason)}")
    return _status(summaries)
