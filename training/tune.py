"""`inrc2-hh tune`: the fixed probabilities and cooling of `tuned`, by Optuna."""

from dataclasses import fields
from functools import partial

import numpy as np
import optuna
from inrc2_hh.training.config import Tune
from inrc2_hh.training.stages import Exercise, exercises
from joblib import Parallel, delayed
from tqdm import trange

from inrc2_hh.formats.disk import make_folder
from inrc2_hh.search.warm_up import compile_kernels
from inrc2_hh.selectors.tuned import Tuned
from inrc2_hh.selectors.tuning import Cooling, Tuning, save_tuning

_COOLING = {"start": (5, 25), "end": (0.7, 6), "last": (0.05, 0.7), "quench": (0.03, 0.4)}
_WEIGHT = (0.02, 1)
# The best trial is partly luck, so the result is the mean of the best few.
_BEST_SHARE = 0.1


def main(config: Tune) -> None:
    out = make_folder(config.out)
    compile_kernels()
    practice = exercises(config.ward, config.environment)
    heuristics = practice[0].env.heuristics
    ranges = _COOLING | {f"weight of {name}": _WEIGHT for name in heuristics}
    space = {
        name: optuna.distributions.FloatDistribution(low, high, log=True)
        for name, (low, high) in ranges.items()
    }

    def tuning_of(values: dict[str, float]) -> Tuning:
        cooling = Cooling(*(values[field.name] for field in fields(Cooling)))
        return Tuning(cooling, {name: values[f"weight of {name}"] for name in heuristics})

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(
        sampler=optuna.samplers.TPESampler(seed=config.seed, multivariate=True, n_startup_trials=20)
    )
    # Threads, since the kernels release the interpreter's lock and the exercises are large.
    with Parallel(config.jobs, prefer="threads") as pool:
        for number in trange(config.trials, desc="Trials", mininterval=2):
            trial = study.ask(dict(space))
            tuning = tuning_of(trial.params)
            costs = pool(delayed(_cost)(exercise, tuning, number) for exercise in practice)
            study.tell(trial, float(np.mean(costs)))
    best = sorted(study.trials, key=lambda trial: trial.values[0])[
        : max(1, round(_BEST_SHARE * config.trials))
    ]
    values = {
        name: round(float(np.exp(np.mean([np.log(t.params[name]) for t in best]))), 3)
        for name in space
    }
    save_tuning(out / "tuned.json", tuning_of(values), config.provenance())
    print(f"{tuning_of(values)}\nWrote {out / 'tuned.json'}. Give it as the checkpoint to use it.")


def _cost(exercise: Exercise, tuning: Tuning, seed: int) -> float:
    return exercise.play(partial(Tuned, tuning=tuning), seed)[1]
