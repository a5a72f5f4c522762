"""The search's tuning numbers. `Settings.numbers` and `tune` reach each as `part.name`.

A *point* is one of the competition's cost, and a *unit* one of work. An *update* is one move of all
the multipliers on cover. Configs and stored files know some numbers by another name, their *key*.
"""

from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields, replace
from typing import Any

from inrc2_hh.model.errors import InputError, require_known, shown


def _keyed(key: str, default: Any) -> Any:
    return field(default=default, metadata={"key": key})


@dataclass(frozen=True)
class Steps:
    """How an episode's work is cut up."""

    fewest: int = 128  # steps
    longest: int = 5_000_000  # units


@dataclass(frozen=True)
class Lagrangian:
    """The augmented Lagrangian of cover. Penalties and step sizes are in points a nurse."""

    first_multiplier: float = _keyed("first", 20.0)  # points, in every cell
    first_penalty: float = _keyed("softest", 0.6)
    last_penalty: float = _keyed("stiffest", 10.0)  # when the polish begins
    final_penalty: float = _keyed("wall", 200.0)  # at the end, if hard cover is still unmet
    # Points. A cell with a larger multiplier has a higher penalty, by their ratio squared.
    reference_multiplier: float = _keyed("usual", 30.0)
    max_multiplier_ratio: float = _keyed("dearest", 4.0)
    step_size: float = _keyed("drift", 18.0)  # divided by the root of the number of updates
    interval: int = 2000  # units between updates, for each nurse and week: about one new row
    fewest_updates: int = _keyed("fewest_pricings", 50)  # with fewer there are no multipliers
    first_roster: float = 0.03  # share of the work that may go to a roster to fall back on
    polish: float = 20.0  # updates' worth of work under the bare rules, at the end
    shortest_polish: float = 0.03  # share of the work
    urgency: float = 8.0  # factor on the step size while hard cover is unmet
    urgent: float = 0.1  # share of the work before the polish in which that factor holds


@dataclass(frozen=True)
class Minimums:
    """What is done while a hard rule is broken."""

    weight: int = 200  # points for each nurse missing, at first
    heaviest: int = 100_000  # points; the weight doubles with each step, up to this
    patience: float = 0.2  # share of the work before it does, if no solution was feasible yet
    late_patience: float = 0.8  # and if one was
    fallback: float = 0.4  # share of the work after which the exact model is asked


@dataclass(frozen=True)
class Moves:
    """How moves are screened, and rows offered."""

    # Points. A move is dropped unseen if cover would have to save more.
    max_cover_saving: float = _keyed("hope", 30.0)
    leniency: float = 6.0  # a factor on the temperature, in accepting a planned row
    focus: float = 0.3  # a nurse's share of turns taken is (her share of changed rows) ** focus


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
    rows_per_update: float = _keyed("rows_a_pricing", 1.0)  # planned for each nurse
    shortest_span: float = 21.0  # days that are planned at once
    longest_span: float = 84.0
    aim: float = 2.0  # further cells drawn, of which the dearest is the middle of the span
    band: float = 3.0  # shifts by which a new row may run ahead of the old one, or behind
    layers: int = 16  # how many times over further counts may multiply the planner's work
    choices: int = 6  # the cheapest shifts that are considered on a day, for each four
    least_choices: float = 0.85  # the lowest lever on that, where there are many shifts
    all_choices: float = 0.1  # the share of plans that ignore `choices`, and consider every shift
    scouting: float = 0.04  # share of the work that goes to a first, quick round
    sweeps: int = 4000  # rows for each nurse that a round of annealing plans
    count_step: float = 2.0  # points: how fast the multiplier of a count rises
    # A round's point is lowered until the best roster costs so many for each nurse and week.
    points_a_week: float = 10.0
    reach: float = 0.5  # the power of that lowering by which cover's penalty then goes further
    furthest: float = 6.0  # and the most


@dataclass(frozen=True)
class Methods:
    """How much a method's step may take. The first three are shares of the episode's work."""

    part: float = 0.04  # a dive or a window on a part, or a turn of branching
    whole: float = 0.15  # the same on the whole ward
    relaxing: float = 0.25
    whole_passes: float = 100  # of pricing, that a usual dive takes for each month
    dive_cells: float = 200  # that the first part sets free
    window_cells: float = 60
    # Where the episode's work affords fewer updates, a round may shorten the interval between them.
    wanted_updates: int = 90
    shortest_interval: float = 0.1  # but only down to this lever: the rows must have time to react


@dataclass(frozen=True)
class Shares:
    """The fixed schedule over the methods: each one's share of the work, and then its limits."""

    restart: float = 0.11
    kick: float = 0.03
    relax: float = 0.02
    branch: float = 0.03
    dive: float = 0.06
    dive_nurses: float = 0.24
    dive_days: float = 0.24
    dive_disputed: float = 0.14
    window: float = 0.02
    whole_window: float = 0.01
    reward: float = 3.0  # a method whose steps all succeed gets so many times its share on top
    part_size: float = 1.3  # the lever `size` of a dive on a part
    part_effort: float = 1.0  # and its lever `effort`
    first_round: float = 0.35  # the share of a usual round's work that the first one has
    longest_round: float = 0.08  # share of the work
    fewest_dives: float = 0.6  # usual ones; where the work affords less, `dive` is left out
    fewest_rounds: float = 0.15  # usual ones; where it affords less of both, all goes to one round
    # Where the work affords more usual rounds, the shipped choosers leave all to the schedule.
    ample_rounds: float = 2.0


@dataclass(frozen=True)
class Numbers:
    steps: Steps = Steps()
    lagrangian: Lagrangian = field(default=Lagrangian(), metadata={"key": "prices"})
    minimums: Minimums = Minimums()
    moves: Moves = Moves()
    candidates: Candidates = Candidates()
    period: Period = Period()
    methods: Methods = Methods()
    shares: Shares = Shares()
    # In place of `lagrangian`, for a period.
    period_lagrangian: Lagrangian = field(default=Lagrangian(), metadata={"key": "period_prices"})

    def by_name(self) -> dict[str, float]:
        """Each number by its key."""
        return {
            key: getattr(getattr(self, part.name), number.name)
            for key, (part, number) in _FIELDS.items()
        }

    def changed(self, values: Mapping[str, float]) -> "Numbers":
        """These numbers with some replaced, each named by its key, as `part.name`."""
        numbers = self
        for key, value in values.items():
            require_known("tuning number", key, _FIELDS)
            if not isinstance(value, int | float) or not 0 < value < 1e12:
                raise InputError(f"{key} must be a positive number, not {shown(value)}")
            part, number = _FIELDS[key]
            if number.type is int:
                value = max(round(value), 1)
            changed_part = replace(getattr(numbers, part.name), **{number.name: value})
            numbers = replace(numbers, **{part.name: changed_part})
        return numbers


def _key(own: Field[Any]) -> str:
    return str(own.metadata.get("key", own.name))


_FIELDS = {
    f"{_key(part)}.{_key(number)}": (part, number)
    for part in fields(Numbers)
    for number in fields(getattr(Numbers, part.name))
}
