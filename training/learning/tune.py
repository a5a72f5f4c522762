"""`inrc2-hh tune`: the probabilities and cooling of `tuned`, and the search's own numbers.

The method is CMA-ES (Hansen and Ostermeier, 2001), from Optuna, or else that of `evolution.py`.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import optuna
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits
from tqdm import trange

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import require_outputs, stored_kind
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.stored.tuning import FORMAT, Cooling, Tuning, load_tuning, numbers_for, save_tuning
from inrc2_hh.training.config import Tune, warn_of_key
from inrc2_hh.training.learning.evolution import Level, evolve
from inrc2_hh.training.stages import Exercise, exercises
from inrc2_hh.training.unused import check_exercises, check_no_bounds

_COOLING = {"start": (0.1, 15), "end": (0.05, 4), "last": (0.05, 2), "quench": (0.01, 0.5)}
_WEIGHT = (0.002, 2)
# The first spread of the trials, as a share of each range.
_SPREAD = 0.15
# The best trial is partly luck, so the result is the mean of the best few.
_BEST_SHARE = 0.2
# A week that ends without a good roster counts as this many percent above the start's, at most.
_WORST = 5.0
# After evolution, the result is compared with the start on so many wards at most.
_MOST_CHECKED = 60
_OF_METHODS = "shares.", "methods."


Values = dict[str, float]
Ranges = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class _Candidates:
    """Makes a `Tuning` of the values that are tuned. All else is as in `first`."""

    first: Values
    heuristics: list[str]
    tuned_numbers: list[str]
    schedules: dict[str, dict[str, list[float]]]

    def tuning(self, values: Values) -> Tuning:
        every = self.first | values
        cooling = Cooling(**{name: every[name] for name in _COOLING})
        weights = {name: every[name] for name in self.heuristics}
        numbers = {name: every[name] for name in self.tuned_numbers}
        return Tuning(cooling, weights, numbers, self.schedules)

    def level(self, values: Values, exercise: Exercise, seed: int) -> float:
        tuning = self.tuning(values)
        settings = exercise.settings
        settings = replace(settings, numbers={**settings.numbers, **tuning.numbers})
        task = exercise.task
        if tuning.numbers:
            task = task.with_numbers(numbers_for(settings))
        # Any methods follow the schedule, as under `tuned`.
        settings = replace(settings, method_control=False, tactics_checkpoint=None)
        played = Exercise(task, settings, exercise.methods)
        return played.level(partial(Tuned, tuning=tuning), seed)


def main(config: Tune) -> None:
    out = make_folder(config.out)
    require_outputs([(out / "tuned.json", stored_kind(FORMAT))])
    require_known("method", config.method, ("cma", "evolution"))
    check_no_bounds(config.ward, config.more_wards)
    environment = config.environment
    check_exercises(environment)
    own = _flattened(config.numbers)
    usual = numbers_for(environment.settings)
    for name in own:
        require_known("tuning number", name, usual.by_name())
        if name.startswith(_OF_METHODS) and not environment.methods:
            warn_of_key(f"numbers.{name}", "without environment.methods=true")
    practice = _practice(config)
    shipped = load_tuning(for_rounds=environment.methods)
    heuristics = practice[0].env.moves
    weights = dict(zip(heuristics, shipped.weights_of(heuristics).tolist(), strict=True))
    first = asdict(shipped.cooling) | weights | usual.by_name()
    ranges = own
    if config.selector:
        ranges = _COOLING | dict.fromkeys(heuristics, _WEIGHT) | own
    if not ranges:
        raise InputError("there is nothing to tune: name some numbers, or leave selector on")
    start = {name: float(np.clip(first[name], low, high)) for name, (low, high) in ranges.items()}
    candidates = _Candidates(first, heuristics, list(own), shipped.schedules)

    # The kernels release the interpreter's lock, so threads will do. The methods mostly hold it.
    workers = "processes" if environment.methods else "threads"
    with threadpool_limits(1), Parallel(config.jobs, prefer=workers, batch_size=1) as pool:

        def levels(values: Values, seed: int) -> np.ndarray:
            return np.array(pool(delayed(candidates.level)(values, e, seed) for e in practice))

        if config.method == "cma":
            found = _by_cma(config, ranges, start, levels)
            checks = max(1, config.trials // 25)
        else:
            found = _by_evolution(config, ranges, start, practice, candidates, pool)
            checks = 1
            practice = practice[:_MOST_CHECKED]
        found = {name: float(f"{value:.4g}") for name, value in found.items()}
        # Fresh seeds, so that luck in the trials cannot replace a better start.
        seeds = range(config.trials + 1, config.trials + 1 + checks)
        change = np.mean([levels(found, seed) - levels(start, seed) for seed in seeds])
    kept = candidates.tuning(found if change < 0 else start)
    save_tuning(out / "tuned.json", kept, config.provenance())
    print(f"On fresh seeds, the trials' best costs {change:+.2f}% against the shipped numbers.")
    print(f"{kept}\nWrote {out / 'tuned.json'}. It is a checkpoint for the selector tuned.")


def _practice(config: Tune) -> list[Exercise]:
    practice = exercises(config.ward, config.environment)
    if config.more_wards is None:
        return practice
    practice += exercises(config.more_wards, config.environment)
    return [practice[at] for at in np.random.default_rng(config.seed).permutation(len(practice))]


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
    candidates: _Candidates,
    pool: Parallel,
) -> Values:
    names = list(ranges)

    def game(number: int) -> Level:
        return partial(_level_at, candidates, names, practice[number % len(practice)], number)

    lowest, highest = np.log(list(ranges.values())).T
    first = np.log(list(start.values()))
    found = evolve(game, first, (lowest, highest), config.trials, config.seed, pool)
    return _values_at(names, found)


def _values_at(names: Sequence[str], logs: np.ndarray) -> Values:
    return dict(zip(names, np.exp(logs).tolist(), strict=True))


def _level_at(
    candidates: _Candidates, names: Sequence[str], exercise: Exercise, seed: int, logs: np.ndarray
) -> float:
    return candidates.level(_values_at(names, logs), exercise, seed)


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
