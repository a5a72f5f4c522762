"""What each turn of a rollout was worth: generalised advantage estimation (Schulman et al., 2016).

A play's *score* is its final primal gap against the best of its fan, counted in the fan's own
spread. A critic predicts that score between turns. It may see what the policy cannot, such as how
far the roster is from the fan's best.
"""

import numpy as np
import torch

from inrc2_hh.training.learning.regression import first_layers, minimise, perceptron, tensor
from inrc2_hh.training.learning.rollouts import Labels

# All of the work counts as this much gap, so that a proof which ends the search is worth something.
_PRICE_OF_TIME = 0.004
# A fan whose plays differ by less than this counts for less.
_LEAST_SPREAD = 0.005
# Of two rosters that are not feasible, the one with e times the violations is this much worse.
_PER_VIOLATIONS = 0.1
_FOLDS = 3
_HIDDEN = 32
_DECAY = 30.0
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


def scores_of(labels: Labels) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each turn: its play's score, the score if nothing more were found, and the fan's spread."""
    fans = by_fan(labels)
    is_first = labels.places == 0
    finals = gaps(labels, labels.final) + _PRICE_OF_TIME * labels.used
    plays = np.bincount(fans[is_first])
    means = (np.bincount(fans[is_first], finals[is_first]) / plays)[fans]
    variances = np.bincount(fans[is_first], (finals - means)[is_first] ** 2) / plays
    spreads = np.sqrt(variances)[fans] + _LEAST_SPREAD
    standing = gaps(labels, labels.before) + _PRICE_OF_TIME
    return (finals - means) / spreads, (standing - means) / spreads, spreads


def advantages(labels: Labels, inputs: np.ndarray, trace: float, seed: int) -> np.ndarray:
    """By how much each turn lowered the expected score. `inputs` are what was seen, to one scale.

    With a `trace` of 1 all later turns' luck is counted in, and with 0 the critic is trusted.
    """
    scores, standing, spreads = scores_of(labels)
    expected = _expected(labels, np.c_[inputs, np.arcsinh(standing), np.log(spreads) + 3], seed)
    is_last = np.append(labels.places[1:] == 0, True)
    gains = expected - np.where(is_last, scores, np.roll(expected, -1))
    for turn in np.flatnonzero(~is_last)[::-1]:
        gains[turn] += trace * gains[turn + 1]
    # A fan's first turns are all from one state, so their mean is its value, whatever the critic says.
    fans = by_fan(labels)
    is_first = labels.places == 0
    means = np.bincount(fans[is_first], gains[is_first]) / np.bincount(fans[is_first])
    return np.asarray(gains - is_first * means[fans])


def _expected(labels: Labels, inputs: np.ndarray, seed: int) -> np.ndarray:
    """Each fan is judged by a critic that was fitted to others."""
    scores, standing, _ = scores_of(labels)
    folds = by_fan(labels) % _FOLDS
    expected = np.zeros(len(scores))
    for fold in np.unique(folds):
        own = folds == fold
        critic = _Critic(inputs.shape[1], seed)
        critic.fit(inputs[~own], standing[~own], scores[~own])
        expected[own] = critic(tensor(inputs[own]), tensor(standing[own])).detach().numpy()
    return expected


class _Critic:
    def __init__(self, inputs: int, seed: int) -> None:
        self._network = perceptron(first_layers([inputs, _HIDDEN], np.zeros(2), seed))

    def __call__(self, inputs: torch.Tensor, standing: torch.Tensor) -> torch.Tensor:
        """A play never ends above where it stands. It closes a share of its way to some level."""
        level, share = self._network(inputs).T
        way = torch.nn.functional.softplus(standing - level, beta=3)
        return standing - way + (1 - torch.sigmoid(share)) * torch.asinh(way)

    def fit(self, inputs: np.ndarray, standing: np.ndarray, scores: np.ndarray) -> None:
        seen = tensor(inputs), tensor(standing)
        targets = tensor(scores)
        minimise(lambda: (self(*seen) - targets).square().sum(), self._network, _DECAY, _EPOCHS)
