"""The search's tuning numbers. `Settings.numbers` and `tune` reach each as `part.name`.

A *point* is one of the competition's cost, and a *unit* one of work. A *pricing* is one move of
all the prices on cover.
"""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace

from inrc2_hh.model.errors import InputError, require_known, shown


@dataclass(frozen=True)
class Steps:
    """How an episode's work is cut up."""

    fewest: int = 128  # steps
    longest: int = 5_000_000  # units


@dataclass(frozen=True)
class Prices:
    """How soft cover is, and how fast its prices move."""

    first: float = 20.0  # points: every cell's price at the start
    softest: float = 0.6  # points a nurse: the stiffness at the start
    stiffest: float = 10.0  # when the polish begins
    wall: float = 200.0  # and at the end, if a minimum is still unmet
    usual: float = 30.0  # points: a cell that is priced higher is stiffer, by the ratio squared
    dearest: float = 4.0  # the largest such ratio
    drift: float = 18.0  # points a nurse, divided by the root of the number of pricings
    interval: int = 2000  # units between pricings, for each nurse and week: about one new row
    fewest_pricings: int = 50  # with fewer the prices would not settle, so there are none
    first_roster: float = 0.03  # share of the work that may go to a roster to fall back on
    polish: float = 20.0  # pricings' worth of work under the bare rules, at the end
    shortest_polish: float = 0.03  # share of the work
    urgency: float = 8.0  # factor on the drift below a minimum
    urgent: float = 0.1  # share of the work before the polish in which that factor holds


@dataclass(frozen=True)
class Minimums:
    """What is done while a hard rule is broken."""

    weight: int = 200  # points for each nurse missing, at first
    heaviest: int = 100_000  # points; the weight doubles with each step, up to this
    patience: float = 0.2  # share of the work before it does, if no plan was feasible yet
    late_patience: float = 0.8  # and if one was
    fallback: float = 0.4  # share of the work after which the exact model is asked


@dataclass(frozen=True)
class Moves:
    """How moves are screened, and rows offered."""

    hope: float = 30.0  # points: a move is dropped unseen if cover would have to save more
    leniency: float = 6.0  # a factor on the temperature, in accepting a planned row
    focus: float = 0.3  # a nurse takes her share of changed rows, to this power, of her turns


@dataclass(frozen=True)
class Candidates:
    """What more work is spent on. The units are for each nurse."""

    four_futures: int = 2_000_000  # units from which there are four
    eight_futures: int = 24_000_000  # and eight
    converged: int = 24_000_000  # units from which one candidate's search gains little more
    fewest: int = 3  # candidates, if there is more than one
    trials: float = 2  # the work of all its trials, against a candidate's own
    trial: float = 0.4  # that of one trial


@dataclass(frozen=True)
class Period:
    """How any ward's whole period is searched."""

    leaning: float = 0.3  # of a point, from the ward's light weights (0) to those on cover (1)
    heat: float = 1.0  # a factor on the selector's temperature
    minimum: float = 4.0  # the first weight of hard cover, against the ward's heaviest
    rows_a_pricing: float = 1.0  # rows planned for each nurse between pricings
    shortest_span: float = 21.0  # days that are planned at once
    longest_span: float = 84.0
    aim: float = 2.0  # further cells drawn, of which the dearest is the middle of the span
    band: float = 3.0  # shifts by which a new row may run ahead of the old one, or behind
    layers: int = 16  # how many times over further counts may multiply the planner's work
    choices: int = 6  # the cheapest shifts that are considered on a day
    scouting: float = 0.04  # share of the work that goes to a first, quick search
    sweeps: int = 4000  # rows for each nurse, beyond which the work goes to further searches
    count_step: float = 2.0  # points: how fast the price of a count rises


@dataclass(frozen=True)
class Numbers:
    steps: Steps = Steps()
    prices: Prices = Prices()
    minimums: Minimums = Minimums()
    moves: Moves = Moves()
    candidates: Candidates = Candidates()
    period: Period = Period()
    period_prices: Prices = Prices()  # in place of `prices`, for a period

    def by_name(self) -> dict[str, float]:
        parts = asdict(self).items()
        return {f"{part}.{name}": value for part, own in parts for name, value in own.items()}

    def changed(self, values: Mapping[str, float]) -> "Numbers":
        """These numbers with some replaced, each named as `part.name`."""
        numbers, known = self, self.by_name() if values else {}
        for key, value in values.items():
            require_known("tuning number", key, known)
            if not isinstance(value, int | float) or not 0 < value < 1e12:
                raise InputError(f"{key} must be a positive number, not {shown(value)}")
            part, name = key.split(".")
            own = getattr(numbers, part)
            if own.__annotations__[name] is int:
                value = max(round(value), 1)
            numbers = replace(numbers, **{part: replace(own, **{name: value})})
        return numbers
