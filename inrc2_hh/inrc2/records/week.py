"""One week's demand and requests."""

from dataclasses import dataclass

from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.ward import MAX_NURSES
from inrc2_hh.model.weekdays import DAYS, SUNDAY


@dataclass(frozen=True)
class Requirement:
    """How many nurses of one skill a shift needs in one week.

    Attributes
    ----------
    shift, skill
        Their names.
    minimum, optimum
        Seven numbers each, from Monday. The first must be met (H2), and the second should (S1).

    Raises
    ------
    InputError
        If there are not seven of each, or a minimum is negative or above its optimum.
    """

    shift: str
    skill: str
    minimum: tuple[int, ...]
    optimum: tuple[int, ...]

    def __post_init__(self) -> None:
        if not len(self.minimum) == len(self.optimum) == 7:
            raise InputError(f"{self.shift} {self.skill} needs a minimum and an optimum for 7 days")
        for day, minimum, optimum in zip(DAYS, self.minimum, self.optimum, strict=True):
            cell = f"{self.shift} {self.skill} on {day}"
            require_count(f"the minimum of {cell}", minimum, most=MAX_NURSES)
            require_count(f"the optimum of {cell}", optimum, most=MAX_NURSES)
            if minimum > optimum:
                raise InputError(f"{cell}: the minimum {minimum} is above its optimum {optimum}")


@dataclass(frozen=True)
class Request:
    """A nurse's wish not to work (S4).

    Attributes
    ----------
    nurse
        The nurse's name.
    shift
        The shift that is not wanted, or None for any shift.
    day
        From 0 for Monday to 6.

    Raises
    ------
    InputError
        If the day is not one of those.
    """

    nurse: str
    shift: str | None
    day: int

    def __post_init__(self) -> None:
        require_count("the day", self.day, most=SUNDAY)


@dataclass(frozen=True)
class Week:
    """One week's demand and requests: the competition's week data.

    Attributes
    ----------
    scenario
        The scenario's name.
    requirements
        A `Requirement` for each shift and skill, or none at all for a week without demand.
    requests
        Each `Request`.
    """

    scenario: str
    requirements: tuple[Requirement, ...]
    requests: tuple[Request, ...] = ()
