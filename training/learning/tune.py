"""`inrc2-hh tune`: the fixed probabilities and cooling of `tuned`, by Optuna's CMA-ES."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

import numpy as np
import optuna
from joblib import Parallel, delayed
from tqdm import trange

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.formats.outputs import require_outputs, stored_kind
from inrc2_hh.problem.errors import InputError, require_known
from inrc2_hh.search.warm_up import compile_kernels
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.settings.numbers import Numbers
from inrc2_hh.stored.tuning import FORMAT, Cooling, Tuning, load_tuning, save_tuning
from inrc2_hh.training.config import Tune
from inrc2_hh.training.stages import Exercise, exercises

_COOLING = {"start": (0.1, 15), "end": (0.05, 4), "last": (0.05, 2), "quench": (0.01, 0.5)}
_WEIGHT = (0.002, 2)
# The first spread of the trials, as a share of each range.
_SPREAD = 0.15
# The best trial is partly luck, so the result is the mean of the best few.
_BEST_SHARE = 0.2
# A week that ends without a good roster counts as this many percent above the start's, at most.
_WORST = 5.0


def main(config: Tune) -> None:
    out = make_folder(config.out)
    require_outputs([(out / "tuned.json", stored_kind(FORMAT))])
    compile_kernels()
    practice, start = exercises(config.ward, config.environment), load_tuning()
    heuristics = practice[0].env.heuristics
    ranges = _COOLING | {f"weight of {name}": _WEIGHT for name in heuristics}
    numbers = _flattened(config.numbers)
    usual = Numbers().changed(config.environment.settings.numbers).by_name()
    for name in numbers:
        require_known("tuning number", name, usual)
    ranges |= numbers
    space = {
        name: optuna.distributions.FloatDistribution(low, high, log=True)
        for name, (low, high) in ranges.items()
    }

    def tuning_of(values: dict[str, float]) -> Tuning:
        cooling = Cooling(**{name: values[name] for name in _COOLING})
        weights = {name: values[f"weight of {name}"] for name in heuristics}
        return Tuning(cooling, weights, {name: values[name] for name in numbers})

    first = [*asdict(start.cooling).values(), *start.weights_of(heuristics)]
    first += [usual[name] for name in numbers]
    centre = {
        name: float(np.clip(value, *ranges[name]))
        for name, value in zip(ranges, first, strict=True)
    }
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(
        sampler=optuna.samplers.CmaEsSampler(x0=centre, sigma0=_SPREAD, seed=config.seed)
    )
    # Threads, since the kernels release the interpreter's lock and the exercises are large.
    with Parallel(config.jobs, prefer="threads") as pool:

        def levels(tuning: Tuning, seed: int) -> np.ndarray:
            return np.array(pool(delayed(_level)(exercise, tuning, seed) for exercise in practice))

        reference = levels(start, config.trials)
        for number in trange(config.trials, desc="Trials", mininterval=2, disable=None):
            trial = study.ask(dict(space))
            excess = levels(tuning_of(trial.params), number) - reference
            study.tell(trial, float(np.minimum(excess, _WORST).mean()))
        ranked = sorted(study.trials, key=lambda trial: trial.values[0])
        best = ranked[: max(1, round(_BEST_SHARE * config.trials))]
        logs = {name: np.mean([np.log(trial.params[name]) for trial in best]) for name in space}
        found = tuning_of({name: round(float(np.exp(log)), 4) for name, log in logs.items()})
        # Fresh seeds, so that luck in the trials cannot replace a better start.
        seeds = range(config.trials + 1, config.trials + 1 + max(1, config.trials // 25))
        change = np.mean([levels(found, seed) - levels(start, seed) for seed in seeds])
    kept = found if change < 0 else tuning_of(centre)
    save_tuning(out / "tuned.json", kept, config.provenance())
    print(f"On fresh seeds, the trials' best costs {change:+.2f}% against the shipped numbers.")
    print(f"{kept}\nWrote {out / 'tuned.json'}. Give it as the checkpoint to use it.")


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


def _level(exercise: Exercise, tuning: Tuning, seed: int) -> float:
    if tuning.numbers:
        task = exercise.task
        exercise = replace(exercise, task=task.with_numbers(task.numbers.changed(tuning.numbers)))
    return exercise.level(partial(Tuned, tuning=tuning), seed)
