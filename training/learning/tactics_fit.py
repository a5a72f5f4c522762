"""Fitting the policy of tactics to labels, with torch. It is two small networks side by side.

One gives each tactic's advantage. The other gives the best value of each lever of a round, which is
taken to cost `bend` times the square of its distance from there. That one is fitted to where the
rounds themselves ended, which says more than whether they beat the best roster.
"""

from typing import NamedTuple

import numpy as np
import torch
from scipy.linalg import block_diag
from scipy.stats import norm, rankdata

from inrc2_hh.stored.network import Layers
from inrc2_hh.training.config import Rollouts
from inrc2_hh.training.learning.advantages import by_fan, outcomes_of
from inrc2_hh.training.learning.regression import (
    first_layers,
    layers_of,
    minimise,
    perceptron,
    tensor,
)
from inrc2_hh.training.learning.rollouts import Labels

# A lever that is e times its best value is taken to cost at least this share of the rounds' spread.
_LEAST_BEND = 0.06
# The log of the further bend at the start. In 300 epochs a bend reaches about 0.3 at most, which is
# above any that we have measured. With a steeper lever, the best value would be overshot.
_FIRST_BEND = -3.0


class Evidence(NamedTuple):
    """By turn."""

    labels: Labels
    inputs: np.ndarray  # what the network may see, to one scale
    shares: np.ndarray  # of the episode's work that it was to take
    advantages: np.ndarray
    start: np.ndarray  # the outputs that the networks add to: advantages, and then the levers' logs


def fitted(evidence: Evidence, algorithm: Rollouts, hidden: int, seed: int) -> Layers:
    """One network, which puts out the advantages and then the levers' logs."""
    widths = [evidence.inputs.shape[1], hidden]
    of_levers = perceptron(first_layers(widths, np.zeros(len(algorithm.levers)), seed))
    misfits = fit_levers(of_levers, evidence, algorithm)
    # Its last output is the part of the advantage that is the same for every tactic.
    of_tactics = perceptron(first_layers(widths, np.zeros(len(algorithm.tactics) + 1), seed))
    fit_tactics(of_tactics, evidence, misfits, algorithm)
    first, (weight, bias) = layers_of(of_tactics)
    return side_by_side([first, (weight[:-1], bias[:-1])], layers_of(of_levers))


def side_by_side(one: Layers, other: Layers) -> Layers:
    """Two networks of one hidden layer, on the same inputs, with the outputs of both."""
    return [
        (np.vstack([one[0][0], other[0][0]]), np.append(one[0][1], other[0][1])),
        (block_diag(one[1][0], other[1][0]), np.append(one[1][1], other[1][1])),
    ]


def fit_levers(network: torch.nn.Module, evidence: Evidence, algorithm: Rollouts) -> np.ndarray:
    """Returns what each turn's levers cost, against a usual draw around the best, if it has any."""
    is_round = ~np.isnan(evidence.labels.annealed[:, 0])
    misfits = np.zeros(len(is_round))
    if not is_round.any():
        return misfits
    rounds = evidence.labels.where(is_round)
    fans = torch.tensor(by_fan(rounds))
    inputs = tensor(evidence.inputs[is_round])
    steps = tensor(rounds.levers - evidence.start[is_round, len(algorithm.tactics) :])
    ranks = tensor(normal_ranks(rounds))
    # A round's length and kind matter too, and the levers must not be charged for them.
    kinds = np.eye(len(algorithm.tactics))[rounds.tactics]
    others = tensor(np.c_[kinds, np.log(evidence.shares[is_round])])
    effects = torch.zeros(others.shape[1], requires_grad=True)
    bends = torch.full((len(algorithm.levers),), _FIRST_BEND, requires_grad=True)

    variances = tensor(np.square(algorithm.deviations(int(evidence.labels.fans.max()))))

    def misfit() -> torch.Tensor:
        return ((steps - network(inputs)).square() - variances) @ (_LEAST_BEND + bends.exp())

    def loss() -> torch.Tensor:
        errors = misfit() + others @ effects - ranks
        means = torch.zeros(int(fans.max()) + 1).index_add(0, fans, errors) / fans.bincount()
        return (errors - means[fans]).square().sum()

    minimise(loss, network, algorithm.lever_decay, algorithm.epochs, free=[effects, bends])
    misfits[is_round] = misfit().detach().numpy()
    return misfits


def normal_ranks(rounds: Labels) -> np.ndarray:
    """Where each round ended among those of its fan, as a standard normal number."""
    ranks = np.zeros(len(rounds.fans))
    for fan in np.unique(rounds.fans):
        own = rounds.fans == fan
        violations, costs = rounds.annealed[own].T
        order = rankdata(violations * (1 + np.ptp(costs)) + costs)
        ranks[own] = norm.ppf((order - 0.5) / own.sum())
    return ranks


def fit_tactics(
    network: torch.nn.Module, evidence: Evidence, misfits: np.ndarray, algorithm: Rollouts
) -> None:
    """Fans with a wide spread weigh more, since the mean gap is mostly theirs."""
    labels = evidence.labels
    inputs = tensor(evidence.inputs)
    turns = np.arange(len(labels.tactics))
    targets = tensor(evidence.advantages - evidence.start[turns, labels.tactics])
    weights = outcomes_of(labels).spreads ** algorithm.spread_power
    weights_of_turns = tensor(weights / weights.mean())
    # A round must not be blamed for levers that were worse than those it will have.
    blame = torch.zeros(1, requires_grad=True)
    exposures = tensor(misfits * np.sqrt(evidence.shares))

    def loss() -> torch.Tensor:
        outputs = network(inputs)
        predicted = outputs[turns, labels.tactics] + outputs[:, -1] - blame * exposures
        return weights_of_turns @ (predicted - targets).square()

    minimise(loss, network, algorithm.decay, algorithm.epochs, free=[blame])
