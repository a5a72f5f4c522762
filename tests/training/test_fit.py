import numpy as np
import pytest

from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from inrc2_hh.training.learning.fit import fit_prior, lowest_point


def test_the_prior_finds_the_noise_of_its_wards():
    rng = np.random.default_rng(0)
    means = [rng.uniform(2, 12, (1, 1, 1, 4)) for _ in range(6)]
    prior = fit_prior(
        [mean + np.sqrt(0.8 * mean**0.6) * rng.standard_normal((3, 7, 4, 4)) for mean in means]
    )
    assert prior.noise * 6**prior.growth == pytest.approx(0.8 * 6**0.6, rel=0.15)


def test_the_lowest_point_of_a_noisy_bowl():
    rng = np.random.default_rng(0)
    points = rng.uniform(-1, 1, (3000, 2))
    wards = rng.integers(5, size=3000)
    costs = ((points - [0.4, -0.6]) ** 2).sum(axis=1) + 50 * wards + 0.3 * rng.standard_normal(3000)
    assert lowest_point(points, costs, wards)[0] == pytest.approx([0.4, -0.6], abs=0.1)


def test_fitting_writes_what_the_solver_reads(cli):
    options = "ward=generated ward.count=2 ward.weeks=[4] forecast_ward.count=1 "
    options += "runs=6 work_per_nurse=1e5 jobs=1"
    assert cli("fit", options).status == 0
    assert load_parameters("runs/fit/lookahead.json").end != load_parameters().end
