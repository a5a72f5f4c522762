"""Training the policy of tactics by approximate policy iteration with rollouts.

Each round plays fans of rollouts under the policy so far, and then fits it anew to all labels
(compare Lagoudakis and Parr, 2003; Ross and Bagnell, 2014).
"""

import time
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import torch
from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.env.methods import FOR_EACH_METHOD
from inrc2_hh.env.traits import Traits
from inrc2_hh.env.wards import WardEnv
from inrc2_hh.model.errors import InputError, require_count, require_known
from inrc2_hh.model.ward import Ward
from inrc2_hh.selectors.choosers import require_playable
from inrc2_hh.stored.network import Layers
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tactics import TacticsCheckpoint, load_tactics, save_tactics
from inrc2_hh.training.config import Rollouts, Train, Wards, warn_of_key
from inrc2_hh.training.learning.advantages import advantages, fitted
from inrc2_hh.training.learning.regression import Scale, first_layers
from inrc2_hh.training.learning.rollouts import Exploring, Labels, fan
from inrc2_hh.training.learning.state import opened_state, save_state
from inrc2_hh.training.stages import exercise_of
from inrc2_hh.training.wards import Problem, in_turn, is_empty, problems

_FANS_BETWEEN_SAVES = 20
# One fan in so many goes to the recurring wards.
_RECURRENCE = 3
# What the rivals see. `fixed` does the same on every ward, but for the end of its turns.
_RIVALS = {"tactics_blind": ("spent", "work", "rounds", "dives"), "tactics_fixed": ("spent",)}
# For ablations, these see all but one group. `.gain` stands for that of every method.
_ABLATIONS = {
    "tactics_no_traits": (*Traits._fields, "sweep", "tiers"),
    "tactics_no_costs": (
        *("infeasible", "violations", "gap", "likely_gap", "relaxed", "refused"),
        *("light_cost", "heavy_cost", "cover_cost", "wish_cost"),
    ),
    "tactics_no_records": ("stall", "round_excess", *(f".{part}" for part in FOR_EACH_METHOD)),
}
# Added to an observation's deviation, so that one which hardly varies is not blown up.
_LEAST_DEVIATION = 0.1
# The share of what was seen that is left out of a network's range, at each end.
_OUTLYING = 0.002


def file_names(algorithm: Rollouts) -> list[str]:
    """What a run writes."""
    rivals = (*_RIVALS, *_ABLATIONS) if algorithm.rivals else ()
    return [f"{name}.safetensors" for name in ("tactics", *rivals)]


def train(config: Train, algorithm: Rollouts, out: Path) -> None:
    learner = _Learner(config, algorithm)
    path = out / "state.pt"
    done = 0
    seconds = 0.0
    parts: list[Labels] = []
    if path.exists():
        with opened_state(path, config) as state:
            done = state["fans"]
            seconds = state["cpu_seconds"]
            if state["labels"]:
                parts.append(Labels(*(array.numpy() for array in state["labels"])))
    wards = _wards(config, algorithm.rounds * algorithm.fans_per_round)
    compile_kernels(period_kernels(), config.environment.settings.extra_heuristics)
    per_round = algorithm.fans_per_round
    total = algorithm.rounds * per_round
    bar = tqdm(desc="Fans", initial=done, total=total, disable=None)
    with threadpool_limits(1), Parallel(config.jobs, batch_size=1, return_as="generator") as pool:
        while done < total:
            first = done - done % per_round
            policy = learner.networks([part.where(part.fans < first) for part in parts])["tactics"]
            numbers = range(done, first + per_round)
            fans = pool(delayed(learner.fan)(policy, wards[n], n) for n in numbers)
            for labels, taken in fans:
                done += 1
                seconds += taken
                bar.update()
                if labels is not None:
                    parts.append(labels)
                if done % _FANS_BETWEEN_SAVES == 0 or done == numbers.stop:
                    _save(path, config, done, seconds, parts)
    bar.close()
    if not parts:
        raise InputError("every ward was solved before its first turn: give them less work")
    for name, network in learner.networks(parts, algorithm.rivals).items():
        save_tactics(out / f"{name}.safetensors", _with_head_starts(network, algorithm))
    print(f"Wrote {out / 'tactics.safetensors'}. Its plays took {seconds / 60:.1f} CPU minutes.")


def _with_head_starts(policy: TacticsCheckpoint, algorithm: Rollouts) -> TacticsCheckpoint:
    """The largest of several noisy advantages is too high, so a safe tactic wins a near tie."""
    head_starts = np.array([algorithm.head_starts.get(each.name, 0) for each in policy.tactics])
    weight, bias = policy.layers[-1]
    favoured = bias + head_starts / algorithm.temperature
    return replace(policy, layers=[*policy.layers[:-1], (weight, favoured.astype(bias.dtype))])


def _save(path: Path, config: Train, fans: int, seconds: float, parts: Sequence[Labels]) -> None:
    labels = [torch.tensor(array) for array in Labels.joined(parts)] if parts else []
    save_state(path, config, fans=fans, cpu_seconds=seconds, labels=labels)


def _wards(config: Train, fans: int) -> list[Ward]:
    """One for each fan."""
    usual = _wards_of(config.ward, config.more_wards)
    recurring = _wards_of(config.recurring_wards)
    return list(islice(in_turn(usual, recurring, _RECURRENCE, config.seed), fans))


def _wards_of(*sets: Wards | None) -> list[Ward]:
    found: dict[str, Problem] = {}
    for each in filter(None, sets):
        found |= problems(each)
    wards = [problem for problem in found.values() if isinstance(problem, Ward)]
    if len(wards) < len(found):
        raise InputError("model=tactics is trained on wards, and not on the competition's weeks")
    return wards


class _Learner:
    def __init__(self, config: Train, algorithm: Rollouts) -> None:
        self._config = config
        self._algorithm = algorithm
        names = WardEnv(settings=config.environment.settings, methods=True).observations
        # A round's own observations say nothing between turns, but for the ward's traits.
        traits = [name for name in Traits._fields if name not in ("whole_period", "contrast")]
        self._observations = [*traits, *names[names.index("round_over") + 1 :]]
        self._sees = config.policy.sees or self._observations
        self._start = self._stored(config.policy.start) if config.policy.start else None
        if self._start:
            self._sees = self._start.observations
        _require_sense(config, algorithm)
        for name in self._sees:
            require_known("observation", name, self._observations)

    def _stored(self, start: str) -> TacticsCheckpoint:
        policy = load_tactics(shipped("tactics.safetensors") if start == "shipped" else start)
        if policy.tactics != self._algorithm.tactics:
            raise InputError("policy.start has other tactics than the algorithm has")
        if self._config.policy.sees not in (None, policy.observations):
            raise InputError("policy.sees cannot change what policy.start sees")
        return policy

    def fan(
        self, policy: TacticsCheckpoint, ward: Ward, number: int
    ) -> tuple[Labels | None, float]:
        """Its labels, and its CPU time."""
        started = time.process_time()
        config = self._config
        rng = np.random.default_rng([config.seed, number])
        exercise = replace(exercise_of(ward, number, config.environment, rng), methods=True)
        exploring = Exploring(policy, self._algorithm, rng)
        labels = fan(exercise, exploring, self._observations, number, rng)
        return labels, time.process_time() - started

    def networks(
        self, parts: Sequence[Labels], rivals: bool = False
    ) -> dict[str, TacticsCheckpoint]:
        """By the names of their files. With no labels, the policy is the one to start from."""
        if not any(len(part.fans) for part in parts):
            return {"tactics": self._start or self._indifferent()}
        labels = Labels.joined(parts)
        scale = _scale_of(labels.seen)
        inputs = scale.factor * labels.seen + scale.offset
        spent = labels.seen[:, self._observations.index("spent")]
        worths = advantages(labels, inputs, spent, self._algorithm.trace, self._config.seed)
        networks = {"tactics": self._fitted(labels, worths, self._sees, self._start)}
        if rivals:
            for name, sees in _RIVALS.items():
                networks[name] = self._fitted(labels, worths, sees, None)
            for name, hidden in _ABLATIONS.items():
                seen = [each for each in self._sees if _group_name(each) not in hidden]
                networks[name] = self._fitted(labels, worths, seen or ["spent"], None)
        return networks

    def _indifferent(self) -> TacticsCheckpoint:
        layers = first_layers([1], np.zeros(len(self._algorithm.tactics)), 0)
        return self._checkpoint(layers, ["spent"], np.array([[0], [1]]))

    def _checkpoint(
        self, layers: Layers, sees: Sequence[str], ends: np.ndarray
    ) -> TacticsCheckpoint:
        lowest, highest = ends.tolist()
        config = self._config
        return TacticsCheckpoint(
            layers,
            list(sees),
            lowest,
            highest,
            config.seed,
            config.provenance(),
            self._algorithm.tactics,
        )

    def _fitted(
        self,
        labels: Labels,
        worths: np.ndarray,
        sees: Sequence[str],
        start: TacticsCheckpoint | None,
    ) -> TacticsCheckpoint:
        """What is fitted is added to the start, if there is one."""
        algorithm = self._algorithm
        seen = labels.seen[:, [self._observations.index(name) for name in sees]]
        ends = np.quantile(seen, [_OUTLYING, 1 - _OUTLYING], axis=0)
        to_logits = 1 / algorithm.temperature  # Advantages are stored as logits.
        if start:
            ends = np.array([np.minimum(ends[0], start.lowest), np.maximum(ends[1], start.highest)])
            widened = replace(start, lowest=ends[0].tolist(), highest=ends[1].tolist())
            logits = np.array([widened.outputs(each) for each in seen])
            worths = worths - logits[np.arange(len(seen)), labels.tactics] / to_logits
        scale = _scale_of(seen)
        inputs = scale.factor * np.clip(seen, *ends) + scale.offset
        [hidden] = self._config.policy.hidden
        network = fitted(labels, inputs, worths, algorithm, hidden, self._config.seed)
        first, (weight, bias) = scale.built_in(network)
        layers = [first, (weight * to_logits, bias * to_logits)]
        return self._checkpoint(_summed(start.layers, layers) if start else layers, sees, ends)


def _group_name(observation: str) -> str:
    return observation[max(observation.find("."), 0) :]


def _scale_of(seen: np.ndarray) -> Scale:
    factor = 1 / (seen.std(axis=0) + _LEAST_DEVIATION)
    return Scale(factor, -factor * seen.mean(axis=0))


def _summed(one: Layers, other: Layers) -> Layers:
    """Of two networks with one hidden layer, on the same inputs."""
    first = np.vstack([one[0][0], other[0][0]]), np.append(one[0][1], other[0][1])
    return [first, (np.hstack([one[1][0], other[1][0]]), one[1][1] + other[1][1])]


def _require_sense(config: Train, algorithm: Rollouts) -> None:
    require_count("algorithm.fans_per_round", algorithm.fans_per_round, 1)
    require_count("algorithm.epochs", algorithm.epochs, 1)
    require_playable(algorithm.tactics)
    if not algorithm.tactics:
        raise InputError("algorithm.tactics must not be empty")
    for name in algorithm.head_starts:
        require_known("tactic", name, [tactic.name for tactic in algorithm.tactics])
    if min(algorithm.temperature, algorithm.exploration, algorithm.decay) <= 0:
        raise InputError("algorithm.temperature, .exploration and .decay must be positive")
    if not (0 <= algorithm.trace <= 1 and 0 <= algorithm.at_random <= 1):
        raise InputError("algorithm.trace and algorithm.at_random must be from 0 to 1")
    if len(config.policy.hidden) != 1 or config.policy.heats:
        raise InputError("model=tactics has one hidden layer and no heats: use policy=tactics")
    if not is_empty(config.held_out):
        warn_of_key("held_out", "on model=tactics: compare the result with evaluate")
