import gymnasium
import numpy as np
import pytest

from inrc2_hh import Settings
from inrc2_hh.engine.search import Step
from inrc2_hh.env.observation import Observer, acceptance_of, observation_names
from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.protocol import Context


@pytest.mark.parametrize("name", ["bandit", "sequence"])
def test_it_comes_to_prefer_what_is_accepted(name):
    heuristics, settings = list("abcd"), Settings(name)
    context = Context(heuristics, observation_names(heuristics), np.random.default_rng(0), settings)
    selector = factory_for(settings)(context)
    env = gymnasium.make("inrc2_hh/WeekFlat-v0").unwrapped
    env.reset(seed=0)
    observer, picks = Observer(4, env.search), []
    for _ in range(600):
        picks.append(selector.select(observer.observation())[0])
        accepted = 0.4 if picks[-1] == 2 else 0.01
        observer.record(picks[-1], 0.5, Step(0, 0, 0, accepted, False, 0, 1, {}, ""))
    assert acceptance_of(observer.observation(), 2) == pytest.approx(0.4, abs=1e-3)
    assert picks[300:].count(2) > 150
