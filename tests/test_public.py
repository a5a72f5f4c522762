"""What is exported is documented in full, and the examples run."""

import inspect
import re
import runpy
import shutil
import subprocess
import sys

import pytest

from tests.wards import ROOT

REFERENCE = runpy.run_path(str(ROOT / "docs/make_reference.py"))
CALLABLES = {name: thing for _, name, thing in REFERENCE["exported"]() if callable(thing)}


def test_the_reference_is_current():
    assert REFERENCE["PAGE"].read_text() == REFERENCE["reference"](), "run docs/make_reference.py"


def test_every_parameter_and_result_is_documented():
    lacking = []
    for name, thing in CALLABLES.items():
        docstring = inspect.getdoc(thing) or ""
        headings = " ".join(re.findall(r"(?m)^(\S.*)\n    ", docstring))
        for parameter in REFERENCE["parameters_of"](thing):
            if not re.search(rf"\b{parameter.name}\b", headings):
                lacking.append(f"{name}: {parameter.name}")
        is_function = not inspect.isclass(thing)
        has_result = is_function and inspect.signature(thing).return_annotation is not None
        if has_result and "\nReturns\n" not in docstring:
            lacking.append(f"{name}: its result")
    assert lacking == []


@pytest.mark.parametrize(
    ("script", "last_line"),
    [
        ("mend_a_ward.py", "12 calendars run from 2027-02-01 to 2027-03-31"),
        ("own_heuristic.py", r"With week_swap the cost changes by [-+]\d"),
        ("own_agent.py", r"policy +\d+ +\d of 5"),
    ],
)
def test_an_example_runs_from_a_copy(tmp_path, script, last_line):
    folder = shutil.copytree(ROOT / "examples", tmp_path / "examples")
    done = subprocess.run([sys.executable, script], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert re.match(last_line, done.stdout.splitlines()[-1])
