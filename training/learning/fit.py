"""`inrc2-hh fit`: the forecast's prior by likelihood, then the values by their true cost.

The values are the lowest point of a quadratic response surface, fitted by ridge regression.
"""

from collections.abc import Sequence
from dataclasses import asdict, astuple, replace
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import require_outputs, stored_kind
from inrc2_hh.inrc2.lookahead.forecast import forecast
from inrc2_hh.inrc2.lookahead.memory import demand_of
from inrc2_hh.inrc2.lookahead.parameters import Parameters, Prior
from inrc2_hh.inrc2.lookahead.stored_parameters import FORMAT, load_parameters, save_parameters
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.training.config import Fit
from inrc2_hh.training.evaluation.runs import Trial, results_of
from inrc2_hh.training.unused import check_fitting, check_no_bounds
from inrc2_hh.training.wards import instances

_FIRST_PRIOR = Prior(0.3, 0.5, 30.0, 0.05, 30.0, 0.05, 100.0)
# Before any run, each range's ends are expected to cost about this many percent over its middle.
_EXPECTED_BEND = 0.6
_DOUBT = 0.5


def main(config: Fit) -> None:
    check_no_bounds(config.ward, config.forecast_ward)
    check_fitting(config.solver)
    out = make_folder(config.out)
    require_outputs([(out / "lookahead.json", stored_kind(FORMAT))])
    horizons = [
        np.array([demand_of(instance.scenario, week) for week in dict.fromkeys(instance.weeks)])
        for instance in instances(config.forecast_ward).values()
    ]
    least = fit_prior([weeks[:, 0] for weeks in horizons])
    best = fit_prior([weeks[:, 1] for weeks in horizons])
    parameters = _fit_values(config, replace(load_parameters(), minimum=least, optimum=best), out)
    provenance = config.provenance()
    save_parameters(out / "lookahead.json", parameters, provenance)
    print(f"Wrote {out / 'lookahead.json'}. Give it as lookahead_checkpoint to use it.")


def surprise(prior: Prior, horizons: Sequence[np.ndarray]) -> float:
    """The mean negative log-likelihood of each week's demand, given the weeks before it."""
    losses = []
    for weeks in horizons:
        for seen in range(1, len(weeks)):
            mean, deviation = forecast(
                prior, seen, weeks[:seen].sum(axis=0), (weeks[:seen] ** 2).sum(axis=0)
            )
            variance = deviation**2 + 0.01  # Demand is whole numbers, so never quite certain.
            losses.append(np.mean((weeks[seen] - mean) ** 2 / variance + np.log(variance)) / 2)
    return float(np.mean(losses))


def fit_prior(horizons: Sequence[np.ndarray]) -> Prior:
    """Each horizon is an array by week, day, shift and skill."""
    start = np.log(astuple(_FIRST_PRIOR))
    found = minimize(
        lambda logs: surprise(Prior(*np.exp(logs)), horizons),
        start,
        method="L-BFGS-B",
        bounds=[(value - 4, value + 4) for value in start],
        options={"maxiter": 20},
    )
    return Prior(*(float(f"{value:.3g}") for value in np.exp(found.x)))


def _fit_values(config: Fit, start: Parameters, out: Path) -> Parameters:
    """Roster whole horizons under random values, and take the lowest point of a fitted bowl.

    One run is far noisier than any one value's effect, so every run informs every value.
    """
    names = [(part, name) for part, ranges in config.ranges.items() for name in ranges]
    for part, name in names:
        require_known("part of the lookahead", part, ("cover", "end", "futures"))
        require_known(f"value of {part}", name, asdict(getattr(start, part)))
    low, high = np.array([config.ranges[part][name] for part, name in names]).T

    def at(point: np.ndarray) -> Parameters:
        parameters = start
        for (part, name), value in zip(names, low + (high - low) * (point + 1) / 2, strict=True):
            changed = replace(getattr(parameters, part), **{name: round(float(value), 3)})
            parameters = replace(parameters, **{part: changed})
        return parameters

    wards = list(instances(config.ward).items())
    folder = make_folder(out / "trials")
    runs = []
    points = np.random.default_rng(config.seed).uniform(-1, 1, (config.runs, len(names)))
    for number, point in enumerate(points):
        name, instance = wards[number % len(wards)]
        save_parameters(folder / f"{number}.json", at(point), {})
        solver = replace(config.solver, lookahead_checkpoint=str(folder / f"{number}.json"))
        work = int(config.work_per_nurse * len(instance.scenario.nurses))
        runs.append(Trial(name, instance, solver, number, None, work))
    results = results_of(runs, out / "runs", config.jobs)
    usable = np.array([result["feasible"] for result in results])
    if not usable.any():
        raise InputError("no run was feasible, so there is nothing to fit")
    percent = 100 * np.log([max(result["cost"], 1) for result in results])
    lowest, slopes = lowest_point(
        points[usable], percent[usable], (np.arange(config.runs) % len(wards))[usable]
    )
    for (part, name), slope in zip(names, slopes, strict=True):
        value = getattr(getattr(at(lowest), part), name)
        print(f"{part}.{name}: {value:g} (slope {slope:+.2f}% over half its range)")
    return at(lowest)


def lowest_point(
    points: np.ndarray, costs: np.ndarray, wards: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The minimum in [-1, 1] of a Bayesian fit of one parabola for each axis, and their slopes."""
    features = np.hstack([points, points**2])
    costs = costs - _EXPECTED_BEND * (points**2).sum(axis=1)
    for ward in np.unique(wards):
        features[wards == ward] -= features[wards == ward].mean(axis=0)
        costs[wards == ward] -= costs[wards == ward].mean()
    ridge = (costs.var() / _DOUBT**2 + 1e-9) * np.eye(features.shape[1])
    coefficients = np.linalg.solve(features.T @ features + ridge, features.T @ costs)
    slopes, bends = coefficients.reshape(2, -1)
    bends = np.maximum(bends + _EXPECTED_BEND, _EXPECTED_BEND / 2)
    return np.clip(-slopes / (2 * bends), -1, 1), slopes
