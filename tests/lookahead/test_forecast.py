import numpy as np
import pytest

from inrc2_hh.inrc2.lookahead.forecast import Forecast, chance_of_at_least, deviates, forecast
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters


def forecast_from(weeks):
    return forecast(
        load_parameters().optimum, len(weeks), weeks.sum(axis=0), (weeks**2).sum(axis=0)
    )


def noisy_weeks(mean, count):
    return np.rint(mean + np.random.default_rng(0).standard_normal((count, *mean.shape)))


def test_noise_is_pooled_away():
    weeks = noisy_weeks(np.full((7, 4, 4), 8.0), 1)
    assert np.std(forecast_from(weeks).mean - 8) < 0.5 * np.std(weeks - 8)


def test_a_pattern_that_lasts_is_learned():
    mean = np.full((7, 4, 4), 8.0)
    mean[:, 3], mean[0] = 3, 12
    errors = [
        np.abs(forecast_from(noisy_weeks(mean, count)).mean - mean).mean() for count in (1, 12)
    ]
    assert errors[1] < min(errors[0], 0.35)


def test_no_demand_forecasts_none():
    assert chance_of_at_least(forecast_from(np.zeros((2, 7, 2, 2))), 3).max() < 1e-3


def test_chances_are_the_normals():
    chances = chance_of_at_least(Forecast(np.array(1.5), np.array(1.0)), 4)
    assert chances == pytest.approx([0.8413, 0.5, 0.1587, 0.0228], abs=3e-4)


def test_each_cell_meets_each_quantile_once_and_a_skills_total_hardly_varies():
    drawn = deviates(np.random.default_rng(0), 4, (7, 4, 3))
    by_cell = np.sort(drawn, axis=0).reshape(4, -1).T
    assert by_cell == pytest.approx(np.tile([-1.15, -0.319, 0.319, 1.15], (84, 1)), abs=1e-3)
    assert drawn.sum(axis=(1, 2)).std() < 0.5 * drawn.std() * np.sqrt(28)
