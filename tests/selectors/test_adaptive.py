import numpy as np
import pytest

from inrc2_hh import Settings
from inrc2_hh.observation import Observer, acceptance_of, observation_names
from inrc2_hh.selectors import make_selector
from inrc2_hh.selectors.protocol import Context


@pytest.mark.parametrize("name", ["bandit", "sequence"])
def test_it_comes_to_prefer_what_is_accepted(name):
    heuristics = list("abcd")
    selector = make_selector(
        Context(heuristics, observation_names(heuristics), np.random.default_rng(0), Settings(name))
    )
    observer, picks = Observer(4, 1e5, 0, 0), []
    rest = {
        "progress": 0.5,
        "temperature": 1,
        "uncovered": False,
        "gain": 0,
        "above_best": 0,
        "shift_cost": 0,
    }
    for _ in range(600):
        picks.append(selector.select(observer.observation())[0])
        observer.record(picks[-1], acceptance=0.4 if picks[-1] == 2 else 0.01, **rest)
    assert acceptance_of(observer.observation(), 2) == pytest.approx(0.4, abs=1e-3)
    assert picks[300:].count(2) > 150
