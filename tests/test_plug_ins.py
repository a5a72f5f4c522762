"""Whatever is wrong with a plug-in, the message names it and the cause."""

import sys

import numba
import pytest

from inrc2_hh import InputError, Settings, generate, solve_week
from inrc2_hh.extend import REST, Heuristic, keep_going, try_change

SCENARIO, HISTORY, (WEEK, *_) = generate(10).instance()


def not_compiled(state, temperature, until):
    while keep_going(state, until):
        pass


def yielding(state, temperature, until):
    yield


def meddling(state, temperature, until):
    state.nurses["row"][0, 1] = 1 + state.nurses["row"][0, 1] % 2


@numba.njit
def too_few_arguments(state):
    pass


@numba.njit
def misspelt(state, temperature, until):
    return state.nursess


@numba.njit
def reading_astray(state, temperature, until):
    return state.nurses[10**9].group


@numba.njit
def moving_astray(state, temperature, until):
    try_change(state, 0, 90, 91, 91, REST, REST, 0)


@numba.njit
def idling(state, temperature, until):
    while keep_going(state, until):
        pass


@pytest.fixture
def solve(monkeypatch):
    def run(plug_in, **settings):
        monkeypatch.setattr(sys.modules[__name__], "mine", plug_in, raising=False)
        solve_week(SCENARIO, HISTORY, WEEK, work=10**6, settings=Settings(**settings))

    return run


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (not_compiled, r"test_plug_ins.py, line .*put @numba.njit on"),
        (yielding, "not yield"),
        (meddling, "wrote into the state"),
        (lambda state: None, "TypeError: .*takes 1 positional argument"),
        (lambda *_: 1 / 0, r"ZeroDivisionError in .*test_plug_ins.py, line"),
        (lambda *_: sys.exit(0), "SystemExit"),
        (too_few_arguments, r"cannot be compiled as run\(state, temperature, until\)"),
        (misspelt, "nursess"),
        (reading_astray, "IndexError"),
        (moving_astray, "a move's days"),
        (idling, "loops for ever"),
        (None, "a text and then a function"),
    ],
)
def test_a_heuristic(solve, function, cause):
    with pytest.raises(InputError, match=f"(?s){__name__}:mine.*{cause}"):
        solve(Heuristic("x", function), selector="uniform", extra_heuristics=(f"{__name__}:mine",))


def choosing(choose):
    return type("Mine", (), {"__init__": lambda *_: None, "select": lambda *_: choose()})


@pytest.mark.parametrize(
    ("selector", "cause"),
    [
        (object, r"must be made as Name\(context\)"),
        (lambda context: None, "no attribute 'select'"),
        (choosing(lambda: {}["x"]), "KeyError"),
        (choosing(lambda: None), "returned None"),
        (choosing(lambda: 3), "returned 3"),
        (choosing(lambda: ("swap", 1)), "a heuristic's index and a temperature"),
        (choosing(lambda: (0.5, 1)), "a heuristic's index and a temperature"),
        (choosing(lambda: (-1, 1)), "an index from 0 to"),
        (choosing(lambda: (0, float("nan"))), "a temperature that is a number"),
    ],
)
def test_a_selector(solve, selector, cause):
    with pytest.raises(InputError, match=f"{__name__}:mine.*{cause}"):
        solve(selector, selector=f"{__name__}:mine")


def test_a_module_that_fails_as_it_is_imported(solve, tmp_path, monkeypatch):
    (tmp_path / "broken.py").write_text("def (")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(InputError, match=r"broken:X.*SyntaxError"):
        solve(None, selector="broken:X")
