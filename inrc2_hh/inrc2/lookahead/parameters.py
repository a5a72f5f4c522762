"""The fitted numbers of the lookahead."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Prior:
    """What demand is like across wards. A cell's variance is `noise * mean ** growth`."""

    noise: float
    growth: float
    noise_weight: float  # how many observations the prior on the noise is worth
    shift_spread: float  # variance of true levels between shifts, relative to the noise
    shift_weight: float
    day_spread: float  # likewise between days
    day_weight: float


@dataclass(frozen=True)
class CoverValue:
    """How a forecast becomes the worth of one more nurse in a cell."""

    spread: float  # share of the forecast's deviation that counts: later plans can adapt
    optimum: float  # worth of a nurse who is surely needed for the optimum
    minimum: float  # added for one who is surely needed for the minimum


@dataclass(frozen=True)
class Futures:
    """How a forecast becomes drawn weeks."""

    spread: float = 1.0  # a factor on the forecast's deviation
    minimum: float = 30.0  # added to the worth of a nurse who is needed for the minimum


@dataclass(frozen=True)
class EndValue:
    """The model of the weeks after the window."""

    temperature: float  # how far demand pushes a nurse from the cheapest row
    value_temperature: float  # the same, when a state is valued at the settled prices
    softness: float  # how gradually a day's price falls as supply passes demand
    ceiling: float  # the highest price of a day's work
    load: float  # the demand to be met, relative to the forecast optimum


@dataclass(frozen=True)
class Parameters:
    minimum: Prior
    optimum: Prior
    cover: CoverValue
    end: EndValue
    futures: Futures = Futures()
