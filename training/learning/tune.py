"""`inrc2-hh tune`: the probabilities and cooling of `tuned`, and the search's own numbers.

The method is CMA-ES (Hansen and Ostermeier, 2001), from Optuna, or else that of `evolution.py`.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np
import optuna
from joblib import Parallel, delayed
from tqdm import trange

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import require_outputs, stored_kind
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.settings.numbers import Numbers
from inrc2_hh.stored.tuning import FORMAT, Cooling, Tuning, load_tuning, numbers_for, save_tuning
from inrc2_hh.training.config import Tune
from inrc2_hh.training.learning.evolution import evolve
from inrc2_hh.training.stages import Exercise, exercises
from inrc2_hh.training.unused import check_exercises, check_no_bounds, check_no_methods

_COOLING = {"start": (0.1, 15), "end": (0.05, 4), "last": (0.05, 2), "quench": (0.01, 0.5)}
_WEIGHT = (0.002, 2)
# The first spread of the trials, as a share of each range.
_SPREAD = 0.15
# The best trial is partly luck, so the result is the mean of the best few.
_BEST_SHARE = 0.2
# A week that ends without a good roster counts as this many percent above the start's, at most.
_WORST = 5.0


Values = dict[str, float]
Ranges = dict[str, tuple[float, float]]


def main(config: Tune) -> None:
    out = make_folder(config.out)
    require_outputs([(out / "tuned.json", stored_kind(FORMAT))])
    require_known("method", config.method, ("cma", "evolution"))
    check_no_bounds(config.ward)
    check_exercises(config.environment)
    check_no_methods(config.environment, "tune")
    own = _flattened(config.numbers)
    usual = numbers_for(config.environment.settings)
    for name in own:
        require_known("tuning number", name, usual.by_name())
    practice = exercises(config.ward, config.environment)
    shipped = load_tuning()
    heuristics = practice[0].env.heuristics
    weights = dict(zip(heuristics, shipped.weights_of(heuristics).tolist(), strict=True))
    first = asdict(shipped.cooling) | weights | usual.by_name()
    ranges = own
    if config.selector:
        ranges = _COOLING | dict.fromkeys(heuristics, _WEIGHT) | own
    if not ranges:
        raise InputError("there is nothing to tune: name some numbers, or leave selector on")
    start = {name: float(np.clip(first[name], low, high)) for name, (low, high) in ranges.items()}

    def tuning_of(values: Values) -> Tuning:
        every = first | values
        cooling = Cooling(**{name: every[name] for name in _COOLING})
        weights = {name: every[name] for name in heuristics}
        numbers = {name: every[name] for name in own}
        return Tuning(cooling, weights, numbers, shipped.schedules)

    def level(values: Values, exercise: Exercise, seed: int) -> float:
        return _level(exercise, usual, tuning_of(values), seed)

    # Threads, since the kernels release the interpreter's lock and the exercises are large.
    with Parallel(config.jobs, prefer="threads") as pool:

        def levels(values: Values, seed: int) -> np.ndarray:
            return np.array(pool(delayed(level)(values, exercise, seed) for exercise in practice))

        if config.method == "cma":
            found = _by_cma(config, ranges, start, levels)
            checks = max(1, config.trials // 25)
        else:
            found = _by_evolution(config, ranges, start, practice, level)
            checks = 1
        found = {name: float(f"{value:.4g}") for name, value in found.items()}
        # Fresh seeds, so that luck in the trials cannot replace a better start.
        seeds = range(config.trials + 1, config.trials + 1 + checks)
        change = np.mean([levels(found, seed) - levels(start, seed) for seed in seeds])
    kept = tuning_of(found if change < 0 else start)
    save_tuning(out / "tuned.json", kept, config.provenance())
    print(f"On fresh seeds, the trials' best costs {change:+.2f}% against the shipped numbers.")
    print(f"{kept}\nWrote {out / 'tuned.json'}. Give it as the checkpoint to use it.")


def _by_cma(
    config: Tune, ranges: Ranges, start: Values, levels: Callable[[Values, int], np.ndarray]
) -> Values:
    space = {
        name: optuna.distributions.FloatDistribution(low, high, log=True)
        for name, (low, high) in ranges.items()
    }
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    sampler = optuna.samplers.CmaEsSampler(x0=start, sigma0=_SPREAD, seed=config.seed)
    study = optuna.create_study(sampler=sampler)
    reference = levels(start, config.trials)
    for number in trange(config.trials, desc="Trials", mininterval=2, disable=None):
        trial = study.ask(dict(space))
        excess = levels(trial.params, number) - reference
        study.tell(trial, float(np.minimum(excess, _WORST).mean()))
    ranked = sorted(study.trials, key=lambda trial: trial.values[0])
    best = ranked[: max(1, round(_BEST_SHARE * config.trials))]
    return {n: float(np.exp(np.mean([np.log(trial.params[n]) for trial in best]))) for n in space}


def _by_evolution(
    config: Tune,
    ranges: Ranges,
    start: Values,
    practice: Sequence[Exercise],
    level: Callable[[Values, Exercise, int], float],
) -> Values:
    def values_at(logs: np.ndarray) -> Values:
        return dict(zip(ranges, np.exp(logs).tolist(), strict=True))

    def level_at(logs: np.ndarray, number: int) -> float:
        return level(values_at(logs), practice[number % len(practice)], number)

    lowest, highest = np.log(list(ranges.values())).T
    first = np.log(list(start.values()))
    return values_at(
        evolve(level_at, first, (lowest, highest), config.trials, config.seed, config.jobs)
    )


def _flattened(ranges: dict[str, Any]) -> dict[str, tuple[float, float]]:
    """From ranges by part and name to ranges by `part.name`."""
    try:
        flat = {
            f"{part}.{name}": (float(low), float(high))
            for part, own in ranges.items()
            for name, (low, high) in own.items()
        }
        if all(0 < low < high for low, high in flat.values()):
            return flat
    except (TypeError, ValueError, AttributeError):
        pass
    raise InputError("give each of numbers as +numbers.PART.NAME=[LOW,HIGH], with 0 < LOW < HIGH")


def _level(exercise: Exercise, usual: Numbers, tuning: Tuning, seed: int) -> float:
    if tuning.numbers:
        exercise = replace(exercise, task=exercise.task.with_numbers(usual.changed(tuning.numbers)))
    return exercise.level(partial(Tuned, tuning=tuning), seed)
