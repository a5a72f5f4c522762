import numpy as np
import pytest

from inrc2_hh import generate
from inrc2_hh.inrc2.feasibility import decide
from inrc2_hh.inrc2.lookahead.memory import demand_of


def test_a_seed_repeats_a_ward():
    assert generate(seed=4) == generate(seed=4) != generate(seed=5)


@pytest.mark.parametrize("nurses", [30, 120])
def test_demand_is_like_the_public_datasets(nurses):
    dataset = generate(nurses, 8, seed=2)
    ward = dataset.scenario
    minimum, optimum = np.mean([demand_of(ward, week) for week in dataset.weeks], axis=0).sum(
        axis=(2, 3)
    )
    allowed = sum(ward.contract_of(nurse).assignments.maximum for nurse in ward.nurses) / 8
    assert 0.98 < optimum.sum() / allowed < 1.06
    assert 0.6 < minimum.sum() / optimum.sum() < 0.8
    assert 0.45 < optimum[5:].mean() / optimum[:5].mean() < 0.72


@pytest.mark.parametrize("nurses", [1, 2, 5, 12, 40])
def test_every_week_has_a_roster(nurses):
    dataset = generate(nurses, 4, seed=nurses)
    assert all(
        decide(dataset.scenario, dataset.histories[0], [week], 60).feasible
        for week in dataset.weeks
    )
