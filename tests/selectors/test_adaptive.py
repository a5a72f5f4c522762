import numpy as np
import pytest

from inrc2_hh import Settings
from inrc2_hh.observation import GAIN, observation_names
from inrc2_hh.selectors import make_selector
from inrc2_hh.selectors.protocol import Context


@pytest.mark.parametrize("name", ["bandit", "sequence"])
def test_it_comes_to_prefer_what_gains(name):
    heuristics = list("abcd")
    selector = make_selector(
        Context(heuristics, observation_names(heuristics), np.random.default_rng(0), Settings(name))
    )
    observation, picks = np.zeros(len(observation_names(heuristics))), []
    for _ in range(600):
        picks.append(selector.select(observation)[0])
        observation[GAIN] = 1 if picks[-1] == 2 else -1
    assert picks[300:].count(2) > 150
