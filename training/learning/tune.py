"""`inrc2-hh tune`: the probabilities and cooling of `tuned`, and the search's own numbers.

The method is CMA-ES (Hansen and Ostermeier, 2001), from Optuna, or else that of `evolution.py`.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import optuna
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits
from tqdm import trange

from inrc2_hh.engine.heuristics import heuristics_for
from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import require_outputs, stored_kind
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.stored.tuning import FORMAT, Cooling, Tuning, load_tuning, numbers_for, save_tuning
from inrc2_hh.training.config import Tune, warn_of_key
from inrc2_hh.training.learning.evolution import differences, evolve
from inrc2_hh.training.stages import Exercise, exercise_of, exercises
from inrc2_hh.training.unused import check_exercises, check_no_bounds
from inrc2_hh.training.wards import Problem, in_turn, problems_in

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
# One trial of evolution in so many goes to the recurring wards.
_RECURRENCE = 2
_OF_METHODS = "shares.", "methods."


Values = dict[str, float]
Ranges = dict[str, tuple[float, float]]


class _Found(NamedTuple):
    values: Values
    # Percent against the start. The seeds are fresh, so that luck cannot replace a better start.
    change: float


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
        played = Exercise(task, replace(settings, method_control=False), exercise.methods)
        return played.level(partial(Tuned, tuning=tuning), seed)


def main(config: Tune) -> None:
    out = make_folder(config.out)
    require_outputs([(out / "tuned.json", stored_kind(FORMAT))])
    require_known("method", config.method, ("cma", "evolution"))
    check_no_bounds(config.ward, config.more_wards, config.recurring_wards)
    _check_keys_of_evolution(config)
    environment = config.environment
    check_exercises(environment)
    own = _flattened(config.numbers)
    usual = numbers_for(environment.settings)
    for name in own:
        require_known("tuning number", name, usual.by_name())
        if name.startswith(_OF_METHODS) and not environment.methods:
            warn_of_key(f"numbers.{name}", "without environment.methods=true")
    shipped = load_tuning(for_rounds=environment.methods)
    settings = environment.settings
    moves = heuristics_for(settings.extra_heuristics, settings.without_heuristics)
    heuristics = [heuristic.name for heuristic in moves]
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
    by_method = _by_cma if config.method == "cma" else _by_evolution
    with threadpool_limits(1), Parallel(config.jobs, prefer=workers, batch_size=1) as pool:
        found, change = by_method(config, ranges, start, candidates, pool)
    kept = candidates.tuning(found if change < 0 else start)
    save_tuning(out / "tuned.json", kept, config.provenance())
    print(f"On fresh seeds, the trials' best costs {change:+.2f}% against the shipped numbers.")
    print(f"{kept}\nWrote {out / 'tuned.json'}. It is a checkpoint for the selector tuned.")


def _check_keys_of_evolution(config: Tune) -> None:
    if config.nudge <= 0:
        raise InputError("the nudge must be positive")
    if config.method == "evolution":
        return
    for key in ("recurring_wards", "nudge"):
        if getattr(config, key) != getattr(Tune, key):
            warn_of_key(key, "without method=evolution")


def _practice(config: Tune) -> list[Exercise]:
    practice = exercises(config.ward, config.environment)
    if config.more_wards is None:
        return practice
    practice += exercises(config.more_wards, config.environment)
    return [practice[at] for at in np.random.default_rng(config.seed).permutation(len(practice))]


def _by_cma(
    config: Tune, ranges: Ranges, start: Values, candidates: _Candidates, pool: Parallel
) -> _Found:
    practice = _practice(config)

    def levels(values: Values, seed: int) -> np.ndarray:
        return np.array(pool(delayed(candidates.level)(values, e, seed) for e in practice))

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
    logs = np.log([[trial.params[name] for name in ranges] for trial in best])
    found = _rounded(_values_at(list(ranges), logs.mean(axis=0)))
    seeds = range(config.trials + 1, config.trials + 1 + max(1, config.trials // 25))
    changes = [levels(found, seed) - levels(start, seed) for seed in seeds]
    return _Found(found, float(np.mean(changes)))


def _by_evolution(
    config: Tune, ranges: Ranges, start: Values, candidates: _Candidates, pool: Parallel
) -> _Found:
    names = list(ranges)
    usual = problems_in(config.ward, config.more_wards)
    recurring = problems_in(config.recurring_wards)
    checks = min(len(usual) + len(recurring), _MOST_CHECKED)
    in_order = islice(in_turn(usual, recurring, _RECURRENCE, config.seed), config.trials + checks)
    games = [
        partial(_difference, config, candidates, names, problem, number)
        for number, problem in enumerate(in_order)
    ]
    lowest, highest = np.log(list(ranges.values())).T
    first = np.log(list(start.values()))
    trials = games[: config.trials]
    last = evolve(trials, first, (lowest, highest), config.nudge, config.seed, pool)
    changes = differences(games[config.trials :], [last] * checks, [first] * checks, pool)
    return _Found(_rounded(_values_at(names, last)), float(changes.mean()))


def _difference(
    config: Tune,
    candidates: _Candidates,
    names: Sequence[str],
    problem: Problem,
    number: int,
    first: np.ndarray,
    second: np.ndarray,
) -> float:
    """A `Game`, on this problem. It is laid out only here, since hundreds would fill the memory."""
    rng = np.random.default_rng([config.seed, number])
    exercise = exercise_of(problem, number, config.environment, rng)
    first_level = candidates.level(_values_at(names, first), exercise, number)
    second_level = candidates.level(_values_at(names, second), exercise, number)
    return first_level - second_level


def _values_at(names: Sequence[str], logs: np.ndarray) -> Values:
    return dict(zip(names, np.exp(logs).tolist(), strict=True))


def _rounded(values: Values) -> Values:
    return {name: float(f"{value:.4g}") for name, value in values.items()}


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
