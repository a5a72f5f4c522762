import numpy as np
import pytest

from inrc2_hh import Rota, generate, generate_ward, score, score_ward
from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.heuristics import BUILT_IN
from inrc2_hh.engine.schedule import Augmentation
from inrc2_hh.inrc2.lookahead.outlook import look_ahead
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.model.generator import ward_and_witness
from inrc2_hh.training.config import Solver
from inrc2_hh.training.peers import cp_sat as peer
from inrc2_hh.training.peers import period
from tests.wards import window_of


@pytest.mark.parametrize("seed", range(3))
def test_the_peers_objective_moves_as_ours_does(seed):
    outlook = look_ahead(*generate(14, 2, seed).instance(), None, load_parameters(), 0)
    window = window_of(outlook)
    gaps = []
    window.set_hard_weight(5000)
    for temperature in (600.0, 200.0, 20.0):
        for heuristic in BUILT_IN * 10:
            window.state.scalars["counters"]["work"] = 0
            heuristic.run(window.state, temperature, 1_000_000, *heuristic.arguments)
        model = peer.Model(outlook, window.rows(), range(14))
        gaps.append(window.cost - model.price(window.rows(), 600).objective_value)
    assert np.ptp(gaps) == 0


def test_the_peer_rosters_a_horizon():
    instance = generate(12, 2).instance()
    assert score(*instance, peer.solve_horizon(instance, Solver(), 0, 0.5)).feasible


@pytest.mark.parametrize(
    ("free", "days"),
    [([3, 9], None), (range(0, 14, 2), range(3)), (range(9), range(2, 4)), (range(9), range(4, 7))],
)
def test_a_neighbourhood_lowers_the_whole_cost_by_at_least_what_it_gains(free, days):
    outlook = look_ahead(*generate(14, 2).instance(), None, load_parameters(), 0)
    window = window_of(outlook)
    window.set_hard_weight(5000)
    for heuristic in BUILT_IN * 10:  # So hot that every neighbourhood has something to gain.
        window.run(heuristic, 90, 1_000_000, Augmentation())
    rows = window.rows()
    before = window.cost
    model = peer.Model(outlook, window.rows(), free, days)
    own_before = model.price(rows, 600).objective_value
    rows[list(free)], is_best = model.solve(0, 600)
    window.load(rows)
    assert is_best
    assert window.violations == 0
    # The fixed nurses' skills may then be chosen better still.
    assert before - window.cost >= own_before - model.price(rows, 600).objective_value > 0


@pytest.mark.parametrize("seed", range(3))
def test_on_a_ward_the_peer_goes_from_any_roster_to_the_optimum(seed):
    ward = generate_ward(seed, 4, 1, 2)
    optimum = score_ward(ward, LinearModel(ward).solve().rota)
    found = score_ward(ward, period.improve(ward, Rota(()), 0, 600))
    assert (found.hard, found.cost) == (0, optimum.cost)


def test_with_no_time_the_peer_keeps_its_hint():
    ward, witness = ward_and_witness(0, 8, 2, 2)
    assert period.improve(ward, witness, 0, 0) == witness
