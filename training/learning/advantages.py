"""What each turn of a rollout was worth: generalised advantage estimation (Schulman et al., 2016).

A play's *loss* is its final primal gap against the best of its fan. Its *score* is that loss less
the fan's mean, counted in the fan's own spread. A critic forecasts the score between turns. It may
see what the policy cannot, such as how far the roster is from that best.
"""

from typing import NamedTuple

import numpy as np
import torch

from inrc2_hh.stored.network import Layers
from inrc2_hh.training.config import Rollouts
from inrc2_hh.training.learning.regression import (
    first_layers,
    layers_of,
    minimise,
    perceptron,
    tensor,
)
from inrc2_hh.training.learning.rollouts import Labels

# All of the work counts as this much gap, so that a proof which ends the search is worth something.
_PRICE_OF_TIME = 0.004
# A fan whose plays differ by less than this counts for less.
_LEAST_SPREAD = 0.005
# Of two rosters that are not feasible, the one with e times the violations is this much worse.
_PER_VIOLATIONS = 0.1
_WORST_SCORE = 3.0  # among about ten plays
_FOLDS = 3
_HIDDEN = 24
_DECAY = 50.0
_EPOCHS = 200


def by_fan(labels: Labels) -> np.ndarray:
    """For each turn, its fan's number among those that are here."""
    return np.unique(labels.fans, return_inverse=True)[1]


def gaps(labels: Labels, qualities: np.ndarray) -> np.ndarray:
    """The primal gap of a quality for each turn, against the best final cost in its fan."""
    fans = by_fan(labels)
    best = np.full(fans.max() + 1, np.inf)
    np.minimum.at(best, fans, np.where(labels.final[:, 0] > 0, np.inf, labels.final[:, 1]))
    violations, costs = qualities.T
    feasible = np.maximum(costs - best[fans], 0) / np.maximum(costs, 1)
    return np.where(
        violations > 0, 1 + _PER_VIOLATIONS * np.log(np.maximum(violations, 1)), feasible
    )


class Outcomes(NamedTuple):
    """By turn."""

    losses: np.ndarray  # its play's final gap, with the price of its time
    means: np.ndarray  # of the losses in its fan
    spreads: np.ndarray  # likewise

    def scores(self, losses: np.ndarray) -> np.ndarray:
        return np.asarray((losses - self.means) / self.spreads)


def outcomes_of(labels: Labels) -> Outcomes:
    losses = gaps(labels, labels.final) + _PRICE_OF_TIME * labels.used
    means = _mean_of_plays(labels, losses)
    spreads = np.sqrt(_mean_of_plays(labels, (losses - means) ** 2)) + _LEAST_SPREAD
    return Outcomes(losses, means, spreads)


def _mean_of_plays(labels: Labels, values: np.ndarray) -> np.ndarray:
    """For each turn, the mean over the first turns of its fan."""
    fans = by_fan(labels)
    is_first = labels.places == 0
    sums = np.bincount(fans[is_first], values[is_first])
    return np.asarray(sums / np.bincount(fans[is_first]))[fans]


def advantages(
    labels: Labels, inputs: np.ndarray, spent: np.ndarray, trace: float, seed: int
) -> np.ndarray:
    """By how much each turn lowered the expected score.

    `inputs` are what was seen, to one scale. With a `trace` of 1 all later turns' luck is counted
    in, and with 0 the critic is trusted.
    """
    outcomes = outcomes_of(labels)
    expected = _expected_scores(labels, inputs, spent, seed)
    is_last = np.append(labels.places[1:] == 0, True)
    gains = expected - np.where(is_last, outcomes.scores(outcomes.losses), np.roll(expected, -1))
    for turn in np.flatnonzero(~is_last)[::-1]:
        gains[turn] += trace * gains[turn + 1]
    # A fan's first turns are all from one state, so their mean is its value.
    return np.asarray(gains - (labels.places == 0) * _mean_of_plays(labels, gains))


def fitted(
    labels: Labels,
    inputs: np.ndarray,
    worths: np.ndarray,
    algorithm: Rollouts,
    hidden: int,
    seed: int,
) -> Layers:
    """A network that gives each tactic's advantage.

    Fans with a wide spread weigh more, since the mean gap is mostly theirs.
    """
    # Its last output is the part of the advantage that is the same for every tactic.
    outputs = np.zeros(len(algorithm.tactics) + 1)
    network = perceptron(first_layers([inputs.shape[1], hidden], outputs, seed))
    seen = tensor(inputs)
    targets = tensor(worths)
    turns = np.arange(len(labels.tactics))
    spreads = outcomes_of(labels).spreads ** algorithm.spread_power
    weights = tensor(spreads / spreads.mean())

    def loss() -> torch.Tensor:
        given = network(seen)
        return weights @ (given[turns, labels.tactics] + given[:, -1] - targets).square()

    minimise(loss, network, algorithm.decay, algorithm.epochs)
    first, (weight, bias) = layers_of(network)
    return [first, (weight[:-1], bias[:-1])]


class _States(NamedTuple):
    inputs: torch.Tensor
    highest: torch.Tensor  # the score if nothing better is found
    lowest: torch.Tensor  # and if the fan's best is, at once

    def where(self, chosen: np.ndarray) -> "_States":
        return _States(*(part[chosen] for part in self))


def _expected_scores(
    labels: Labels, inputs: np.ndarray, spent: np.ndarray, seed: int
) -> np.ndarray:
    """Each fan is judged by a critic that was fitted to others."""
    outcomes = outcomes_of(labels)
    scores = outcomes.scores(outcomes.losses)
    standing = outcomes.scores(gaps(labels, labels.before) + _PRICE_OF_TIME)
    highest = np.minimum(standing, _WORST_SCORE)
    lowest = outcomes.scores(_PRICE_OF_TIME * spent)
    hints = np.arcsinh(standing), highest, lowest, np.log(outcomes.spreads) + 3, 4 * spent - 2
    # Larger inputs need smaller weights, so the ridge penalty favours the hints.
    states = _States(*map(tensor, (np.c_[inputs, 3 * np.transpose(hints)], highest, lowest)))
    folds = by_fan(labels) % _FOLDS
    expected = np.zeros(len(scores))
    for fold in np.unique(folds):
        is_own = folds == fold
        critic = _critic(states.where(~is_own), tensor(scores[~is_own]), seed)
        expected[is_own] = _forecast(critic, states.where(is_own)).detach().numpy()
    return expected


def _forecast(critic: torch.nn.Module, states: _States) -> torch.Tensor:
    """The critic gives the score that a play may reach, and the chance that it stays as it is."""
    reachable, logit = critic(states.inputs).T
    reached = torch.minimum(torch.maximum(reachable, states.lowest), states.highest)
    return reached + torch.sigmoid(logit) * (states.highest - reached)


def _critic(states: _States, scores: torch.Tensor, seed: int) -> torch.nn.Module:
    critic = perceptron(first_layers([states.inputs.shape[1], _HIDDEN], np.zeros(2), seed))
    minimise(lambda: (_forecast(critic, states) - scores).square().sum(), critic, _DECAY, _EPOCHS)
    return critic
