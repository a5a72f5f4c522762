"""Fitting a network to probes, with torch.

Each output is taken to have a best value, which depends on what is seen, and to cost `bend` times
the square of its distance from there. A pair of plays then differs by

    4 x bend x nudge x (the value that was wanted - the best value),

summed over the outputs. The network is the best value, and is fitted to those differences by
least squares, with a ridge penalty on its distance from the start.
"""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import torch

from inrc2_hh.stored.network import Layers
from inrc2_hh.training.config import Probing
from inrc2_hh.training.learning.probes import Probes

# Percent: a ward whose plays differ by less than this counts for less.
_LEAST_SPREAD = 0.15
_LEARNING_RATE = 0.01
# The biases are held this much less firmly than the weights.
_BIAS_FREEDOM = 20


def perceptron(layers: Layers) -> torch.nn.Sequential:
    modules: list[torch.nn.Module] = []
    for weight, bias in layers:
        linear = torch.nn.Linear(weight.shape[1], len(bias))
        linear.weight.data = tensor(weight)
        linear.bias.data = tensor(bias)
        modules += [linear, torch.nn.Tanh()]
    return torch.nn.Sequential(*modules[:-1])


def first_layers(widths: list[int], bias: np.ndarray, seed: int) -> Layers:
    """It gives `bias`, whatever it sees. `widths` are those of its input and hidden layers."""
    rng = np.random.default_rng(seed)
    layers = [
        (rng.standard_normal((after, before)) / np.sqrt(before), np.zeros(after))
        for before, after in pairwise(widths)
    ]
    return [*layers, (np.zeros((len(bias), widths[-1])), bias)]


class Scale(NamedTuple):
    """The inputs as the fit takes them, which is `factor * seen + offset`."""

    factor: np.ndarray
    offset: np.ndarray

    @classmethod
    def of(cls, observations: Sequence[str]) -> "Scale":
        """Most are near 0 and vary by about 1 already. Progress is made to."""
        is_progress = np.array(observations) == "progress"
        return cls(np.where(is_progress, 3.5, 1.0), np.where(is_progress, -1.75, 0.0))

    def inverse(self) -> "Scale":
        return Scale(1 / self.factor, -self.offset / self.factor)

    def built_in(self, layers: Layers) -> Layers:
        """From a network that takes scaled inputs to one that scales them itself."""
        weight, bias = layers[0]
        bias = bias + weight @ self.offset
        weight = weight * self.factor
        return [(weight.astype(np.float32), bias.astype(np.float32)), *layers[1:]]


class Evidence(NamedTuple):
    """Probes as the fit reads them. The axes are probe, pair, point and output."""

    pull: torch.Tensor
    wanted: torch.Tensor
    differences: torch.Tensor

    def errors(self, best: torch.Tensor) -> torch.Tensor:
        return (self.pull * (self.wanted - best)).sum(dim=3).mean(dim=2) - self.differences


def evidence_of(probes: Probes, sizes: np.ndarray, least_bend: float) -> Evidence:
    """Costs are counted in each probe's own spread, so that every ward and budget weighs alike."""
    spread = probes.levels.std(axis=(1, 2), keepdims=True, ddof=1)
    scores = probes.levels / (spread + _LEAST_SPREAD)
    squares = ((probes.nudges / sizes) ** 2).mean(axis=2)
    bends = np.zeros((len(scores), len(sizes)))
    for family in np.unique(probes.families):
        own = probes.families == family
        larger = squares[own, 0] - squares[own, 1]
        dearer = (scores[own, 0] - scores[own, 1]).mean(axis=1)
        # With few probes, the ridge keeps each bend near the least.
        ridge = np.eye(len(sizes)) / (2 * least_bend) ** 2
        beyond = np.linalg.solve(
            larger.T @ larger + ridge, larger.T @ (dearer - least_bend * larger.sum(axis=1))
        )
        bends[own] = (least_bend + np.maximum(beyond, 0)) / sizes**2
    pull = 4 * bends[:, None, None] * probes.nudges
    differences = scores[..., 0] - scores[..., 1]
    return Evidence(tensor(pull), tensor(probes.wanted), tensor(differences))


def fitted(start: Layers, seen: np.ndarray, evidence: Evidence, algorithm: Probing) -> Layers:
    """Each weight is held to its start, so that noise cannot move it far."""
    network = perceptron(start)
    inputs = tensor(seen)
    anchors = [weights.detach().clone() for weights in network.parameters()]

    def loss() -> torch.Tensor:
        return evidence.errors(network(inputs)).square().sum()

    minimise(loss, network, algorithm.decay, algorithm.epochs, anchors=anchors)
    return layers_of(network)


def minimise(
    loss: Callable[[], torch.Tensor],
    network: torch.nn.Module,
    decay: float,
    epochs: int,
    anchors: Sequence[torch.Tensor] = (),
) -> None:
    """With a ridge penalty on the network's distance from its `anchors`, or else from 0."""
    parameters = list(network.parameters())
    anchors = anchors or [torch.zeros(())] * len(parameters)
    optimizer = torch.optim.Adam(parameters, _LEARNING_RATE)
    schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimizer, epochs)
    for _ in range(epochs):
        total = loss()
        for weights, anchor in zip(parameters, anchors, strict=True):
            firmness = decay / (_BIAS_FREEDOM if weights.dim() == 1 else 1)
            total = total + firmness * (weights - anchor).square().sum()
        optimizer.zero_grad()
        total.backward()
        optimizer.step()
        schedule.step()


def layers_of(network: torch.nn.Module) -> Layers:
    arrays = [weights.detach().numpy() for weights in network.parameters()]
    return list(zip(arrays[::2], arrays[1::2], strict=True))


def tensor(array: np.ndarray) -> torch.Tensor:
    return torch.tensor(array, dtype=torch.float32)
