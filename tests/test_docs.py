"""The manual says what the product does."""

import json
import re
import shlex
import shutil
from collections import Counter
from pathlib import Path

import pytest

from gascalc_desktop import calculate, describe
from gascalc_desktop.calculations import registry
from gascalc_desktop.calculations.fields import Choice
from gascalc_desktop.cli.main import main
from gascalc_desktop.core.resources import RESOURCES

ROOT = Path(__file__).parent.parent
PAGES = {
    path: path.read_text("utf-8") for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
}


def page(name):
    return PAGES[ROOT / "docs" / f"{name}.md"]


def blocks(language):
    fenced = (
        found for text in PAGES.values() for found in re.findall(r"```(\w*)\n(.*?)```", text, re.S)
    )
    return [body for kind, body in fenced if kind == language]


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    for path, text in PAGES.items():
        for target in re.findall(r"\]\(([^)#]+)\)", text):
            assert (path.parent / target).exists(), (path, target)
        assert path.name == "README.md" or f"(docs/{path.name})" in PAGES[ROOT / "README.md"]


@pytest.mark.parametrize("name", registry.ENTRIES)
def test_each_calculation_and_unavailable_method_is_listed(name):
    assert f"| `{name}` | {registry.ENTRIES[name].summary} |" in page("calculations")
    for field in registry.load(name).fields:
        for key, method in field.unavailable.items() if isinstance(field, Choice) else ():
            assert f"`{key}` | {method.label} | {method.instead} |" in page("unavailable-methods")


def test_the_counts_of_cases_are_current():
    files = (json.loads(path.read_text("utf-8")) for path in RESOURCES.glob("cases/*.json"))
    counts = Counter(case["origin"] for cases in files for case in cases)
    assert f"all {counts.total()} " in PAGES[ROOT / "README.md"]
    for origin, count in counts.items():
        assert f"| {origin.capitalize()} | {count} |" in page("verification")


@pytest.mark.parametrize("code", blocks("python"))
def test_the_python_shown_runs(code, capsys):
    exec(code, {})
    assert re.search(r"\d", capsys.readouterr().out)


@pytest.mark.parametrize("request_text", blocks("json"))
def test_the_requests_shown_are_answered(request_text):
    assert calculate(json.loads(request_text))["status"] == "ok"


COMMANDS = [
    line for body in blocks("") for line in body.splitlines() if line.startswith("gascalc ")
]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_commands_shown_succeed(command, tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    for file, name in {
        "meter": "orifice",
        "main": "pipe-flow",
        "well": "back-pressure-test",
    }.items():
        Path(f"{file}.json").write_text(json.dumps(describe(name)["example"]))
    Path("records.csv").write_text("Differential (inH2O)\n20\n40\n")
    shutil.copy(ROOT / "tests/data/well-test-sample.csv", "readings.csv")
    assert main(shlex.split(command)[1:]) == 0
