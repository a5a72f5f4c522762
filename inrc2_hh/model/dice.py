"""The random draws that the generators of wards share."""

from typing import Any

import numpy as np
from numpy.random import Generator


def between(rng: Generator, low: float, high: float) -> int:
    """Small numbers are likelier than large ones."""
    return int(np.exp(rng.uniform(np.log(low), np.log(high + 1))))


def chance(rng: Generator, probability: float) -> bool:
    return bool(rng.random() < probability)


def one_of(rng: Generator, *choices: Any) -> Any:
    return choices[rng.integers(len(choices))]
