"""Training by probes: play around what a network does, and fit it to all that was played so far.

A search's cost is too noisy, and too slow to come, for each play to be used only once.
"""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import torch
from joblib import Parallel, delayed
from scipy import stats
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from inrc2_hh.engine.levers import LEVERS
from inrc2_hh.model.errors import InputError, require_count, require_known
from inrc2_hh.model.ward import Ward
from inrc2_hh.stored.network import Network
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tuning import FAMILIES, load_tuning, odds_of, save_tuning
from inrc2_hh.training.config import Probing, Train, warn_of_key
from inrc2_hh.training.learning.probes import Probes, Trail, probe
from inrc2_hh.training.learning.regression import Scale, evidence_of, first_layers, fitted
from inrc2_hh.training.learning.state import opened_state, save_state
from inrc2_hh.training.learning.subjects import Horizons, Rounds, Searches, Subject
from inrc2_hh.training.wards import Problem, in_turn, is_empty, problems_in

# What the rivals see. `tuned` is a straight line for each family of task.
_BLIND = ("progress", "budget")
_TUNED = ("progress",)
# The share of what was seen that is left out of a network's range, at each end.
_OUTLYING = 0.005
# The pairs of plays that compare the result with the start.
_FEWEST_CHECKS = 8
_MOST_CHECKS = 100
# One probe in so many goes to the recurring wards. With 3, those would all have the same centre.
_RECURRENCE = 4


def train(config: Train, algorithm: Probing, out: Path) -> None:
    learner = _Learner(config, algorithm, _subject_of(config))
    path = out / "state.pt"
    rounds = 0
    seconds = 0.0
    parts = []
    if path.exists():
        with opened_state(path, config) as state:
            rounds = state["rounds"]
            seconds = state.get("cpu_seconds", math.nan)  # An older run did not keep them.
            parts.append(Probes(*(part.numpy() for part in state["probes"])))
    wards = problems_in(config.ward, config.more_wards)
    # Read now, so that a fault in them does not wait for the end of the training.
    held_out = wards if is_empty(config.held_out) else problems_in(config.held_out)
    recurring = problems_in(config.recurring_wards)
    endless = in_turn(wards, recurring, _RECURRENCE, config.seed)
    of_probes = list(islice(endless, algorithm.rounds * algorithm.probes_per_round))
    networks = learner.fit(parts)
    with threadpool_limits(1), Parallel(config.jobs, batch_size=1) as pool:
        for done in tqdm(range(rounds, algorithm.rounds), desc="Rounds", disable=None):
            numbers = range(
                done * algorithm.probes_per_round, (done + 1) * algorithm.probes_per_round
            )
            played = pool(delayed(learner.probe)(networks, of_probes[n], n) for n in numbers)
            for probes, taken in played:
                parts.append(probes)
                seconds += taken
            stored = [torch.tensor(array) for array in Probes.joined(parts)]
            save_state(path, config, rounds=done + 1, cpu_seconds=seconds, probes=stored)
            networks = learner.fit(parts)
            learner.save(networks, out)
        learner.save(networks, out)
        print(f"Wrote {out / f'{config.model}.safetensors'}.")
        if not math.isnan(seconds):
            print(f"Its plays took {seconds / 60:.1f} CPU minutes.")
        trained = networks[config.model]
        checks = max(min(len(held_out), _MOST_CHECKS), _FEWEST_CHECKS)
        changes = pool(
            delayed(learner.change)(trained, held_out[n % len(held_out)], n) for n in range(checks)
        )
    margin = stats.sem(changes) * stats.t.ppf(0.975, len(changes) - 1)
    print(f"In {len(changes)} fresh pairs, it costs {np.mean(changes):+.2f}% against its start.")
    print(f"That is right to within {margin:.2f} points (95%).")


def _subject_of(config: Train) -> Subject:
    if config.model == "value":
        return Horizons(config.environment)
    if config.environment.methods:
        return Rounds(config.environment)
    return Searches(config.environment)


class _Learner:
    """The network and its rivals, each by name."""

    def __init__(self, config: Train, algorithm: Probing, subject: Subject) -> None:
        _require_sense(config, algorithm, subject)
        self._config = config
        self._algorithm = algorithm
        self._subject = subject
        self._sizes = np.array([algorithm.nudges.get(o, algorithm.nudge) for o in subject.outputs])
        hidden = config.policy.hidden
        sees = config.policy.sees or subject.observations
        if config.policy.start:
            first = _seeing(self._stored(config.policy.start), sees)
        else:
            first = self._new(sees, hidden)
        self._starts = {config.model: first}
        if algorithm.rivals:
            self._starts["blind"] = self._new(_BLIND, hidden)
            self._starts |= {family: self._new(_TUNED, []) for family in FAMILIES}

    def _new(self, sees: Sequence[str], hidden: list[int]) -> Network:
        config = self._config
        usual = self._subject.usual
        bias = usual if config.policy.start_from_tuned else np.zeros_like(usual)
        layers = Scale.of(sees).built_in(first_layers([len(sees), *hidden], bias, config.seed))
        return Network(layers, list(sees), [0] * len(sees), [0] * len(sees), config.seed, {})

    def _stored(self, start: str) -> Network:
        """An output that it does not have, such as a new heuristic's, starts at its usual value."""
        if start == "shipped" and self._config.model != "policy":
            raise InputError("no value is shipped: give policy.start the path of your own")
        path = Path(start)
        if start == "shipped":
            path = shipped("policy.safetensors", self._config.environment.methods)
        subject = self._subject
        network, names = subject.load(path)
        hidden = [len(bias) for _, bias in network.layers[:-1]]
        if hidden != self._config.policy.hidden:
            raise InputError(
                f"policy.start has hidden layers of {hidden}, which cannot change: "
                f"give policy.hidden={_as_override(hidden)}"
            )
        for name in network.observations:
            require_known("observation", name, subject.observations)
        old_weight, old_bias = network.layers[-1]
        weight = np.zeros((len(subject.usual), old_weight.shape[1]))
        bias = subject.usual.copy()
        for at, name in enumerate(subject.outputs):
            if name in names:
                weight[at] = old_weight[names.index(name)]
                bias[at] = old_bias[names.index(name)]
        return replace(network, layers=[*network.layers[:-1], (weight, bias)])

    def probe(
        self, networks: dict[str, Network], problem: Problem, number: int
    ) -> tuple[Probes, float]:
        """Also its CPU seconds. The rivals take turns as the centre, so that none is favoured."""
        begun = time.process_time()
        rng = np.random.default_rng([self._config.seed, number])
        family = isinstance(problem, Ward)  # as an index of FAMILIES
        other_family = FAMILIES[0] if family else FAMILIES[1]
        turns = [own for name, own in networks.items() if name != other_family]
        play = partial(self._subject.game(problem, number, rng), turns[number % len(turns)])
        return probe(play, family, self._sizes, rng), time.process_time() - begun

    def change(self, network: Network, problem: Problem, number: int) -> float:
        rng = np.random.default_rng([self._config.seed, number, 1])
        still = np.zeros((2, len(self._sizes)))
        play = self._subject.game(problem, number, rng)
        start = self._starts[self._config.model]
        return play(network, Trail(still), number) - play(start, Trail(still), number)

    def fit(self, parts: Sequence[Probes]) -> dict[str, Network]:
        networks = dict(self._starts)
        if not parts:
            return networks
        every = Probes.joined(parts)
        for name, start in self._starts.items():
            probes = every
            if name in FAMILIES:
                probes = every.where(every.families == FAMILIES.index(name))
            if len(probes.levels):
                networks[name] = self._fitted(start, probes)
        return networks

    def _fitted(self, start: Network, probes: Probes) -> Network:
        seen = probes.seen[..., [self._subject.observations.index(n) for n in start.observations]]
        evidence = evidence_of(probes, self._sizes, self._algorithm.least_bend)
        scale = Scale.of(start.observations)
        first = scale.inverse().built_in(start.layers)
        inputs = scale.factor * seen + scale.offset
        layers = scale.built_in(fitted(first, inputs, evidence, self._algorithm))
        lowest, highest = np.quantile(seen, [_OUTLYING, 1 - _OUTLYING], axis=(0, 1, 2))
        if start.config:  # It was trained before.
            lowest = np.minimum(lowest, start.lowest)
            highest = np.maximum(highest, start.highest)
        # Points are recorded away from a play's ends, but it goes all the way.
        is_progress = np.array(start.observations) == "progress"
        return Network(
            layers,
            start.observations,
            np.where(is_progress, 0, lowest).tolist(),
            np.where(is_progress, 1, highest).tolist(),
            self._config.seed,
            self._config.provenance(),
        )

    def save(self, networks: dict[str, Network], out: Path) -> None:
        subject = self._subject
        for name in networks.keys() - FAMILIES:
            subject.save(out / f"{name}.safetensors", networks[name])
        if self._algorithm.rivals:
            names = [name if name in LEVERS else odds_of(name) for name in subject.outputs]
            schedules = {}
            for family in FAMILIES:
                logs = [networks[family].outputs(np.array([end])) - subject.plain for end in (0, 1)]
                schedules[family] = dict(zip(names, np.exp(logs).T.round(4).tolist(), strict=True))
            tuning = replace(load_tuning(), schedules=schedules)
            save_tuning(out / "tuned.json", tuning, self._config.provenance())


def _seeing(network: Network, sees: Sequence[str]) -> Network:
    """The same network with these inputs. One that is new to it starts with no weight."""
    if not set(network.observations) <= set(sees):
        raise InputError(
            "policy.sees may add to what policy.start sees, but must keep all of it: "
            f"give policy.sees={_as_override(network.observations)}"
        )
    added = [name for name in sees if name not in network.observations]
    weight, bias = network.layers[0]
    return replace(
        network,
        layers=[(np.pad(weight, ((0, 0), (0, len(added)))), bias), *network.layers[1:]],
        observations=[*network.observations, *added],
        lowest=[*network.lowest, *[0] * len(added)],
        highest=[*network.highest, *[0] * len(added)],
    )


def _as_override(values: Sequence[object]) -> str:
    return f"[{','.join(map(str, values))}]"


def _require_sense(config: Train, algorithm: Probing, subject: Subject) -> None:
    require_count("algorithm.probes_per_round", algorithm.probes_per_round, 1)
    require_count("algorithm.epochs", algorithm.epochs, 1)
    for name in algorithm.nudges:
        require_known("output", name, subject.outputs)
    for name in config.policy.sees or ():
        require_known("observation", name, subject.observations)
    if min(algorithm.nudge, *algorithm.nudges.values(), algorithm.decay, algorithm.least_bend) <= 0:
        raise InputError("the nudges, decay and least_bend must be positive")
    if config.policy.heats:
        raise InputError(
            "probing sets the heat as a lever: use policy=steering, or policy.heats=[]"
        )
    if config.policy.start and not config.policy.start_from_tuned and not algorithm.rivals:
        warn_of_key("policy.start_from_tuned", "beside policy.start")
    if algorithm.rivals and config.model != "policy":
        raise InputError("only the policy has rivals")
