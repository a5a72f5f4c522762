"""One week's demand and requests."""

from dataclasses import dataclass

from inrc2_hh.model.errors import InputError, require_count
from inrc2_hh.model.ward import MAX_NURSES
from inrc2_hh.model.weekdays import DAYS, SUNDAY


@dataclass(frozen=True)
class Requirement:
    """How many nurses of one skill a shift needs, Monday to Sunday."""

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
    """A wish not to work a shift, or any shift if `shift` is None. Day 0 is Monday."""

    nurse: str
    shift: str | None
    day: int

    def __post_init__(self) -> None:
        require_count("the day", self.day, most=SUNDAY)


@dataclass(frozen=True)
class Week:
    """The week data of the rules."""

    scenario: str
    requirements: tuple[Requirement, ...]
    requests: tuple[Request, ...] = ()
