"""What holds for a ward over the whole horizon."""

from dataclasses import dataclass
from functools import cached_property

from inrc2_hh.model.errors import (
    InputError,
    require_count,
    require_distinct,
    require_known,
    require_printable,
)
from inrc2_hh.model.ward import MAX_NURSES, MAX_SKILLS

MAX_WEEKS = 104
MAX_SHIFTS = 16

# The files use these two words in the place of a shift's name.
ANY_SHIFT = "Any"
NO_SHIFT = "None"


@dataclass(frozen=True)
class Limits:
    """An inclusive range of whole numbers.

    Attributes
    ----------
    minimum, maximum
        Its ends. Neither may be negative.

    Raises
    ------
    InputError
        If an end is not such a number, or the minimum is above the maximum.
    """

    minimum: int
    maximum: int

    def __post_init__(self) -> None:
        require_count("a minimum", self.minimum)
        require_count("a maximum", self.maximum)
        if self.minimum > self.maximum:
            raise InputError(f"the minimum {self.minimum} is above its maximum {self.maximum}")


@dataclass(frozen=True)
class Shift:
    """A shift type of the competition.

    Attributes
    ----------
    name
        Any but `Any` and `None`, which the files reserve.
    run
        The limits on days in a row on this shift (S2).
    forbidden_next
        The names of the shifts that may not be worked on the day after it (H3).
    """

    name: str
    run: Limits
    forbidden_next: tuple[str, ...] = ()


@dataclass(frozen=True)
class Contract:
    """The limits that a nurse of the competition works under.

    Attributes
    ----------
    name
        What nurses refer to it by.
    assignments
        The limits on shifts over the whole horizon (S6).
    work_run, rest_run
        The limits on working days in a row (S2), and on days off in a row (S3).
    max_weekends
        The most weekends with a shift, over the whole horizon (S7).
    complete_weekends
        Whether Saturday and Sunday should be worked both or neither (S5).

    Raises
    ------
    InputError
        If `max_weekends` is negative or not whole.
    """

    name: str
    assignments: Limits
    work_run: Limits
    rest_run: Limits
    max_weekends: int
    complete_weekends: bool

    def __post_init__(self) -> None:
        require_count("the maximum of working weekends", self.max_weekends)


@dataclass(frozen=True)
class Nurse:
    """A nurse of the competition.

    Attributes
    ----------
    name
        What histories, requests and rosters refer to the nurse by.
    contract
        The name of one of the scenario's contracts.
    skills
        The names of the skills that the nurse may fill (H4).
    """

    name: str
    contract: str
    skills: tuple[str, ...]


@dataclass(frozen=True)
class Scenario:
    """What holds for a ward of the competition over its whole horizon.

    Attributes
    ----------
    name
        What its weeks, histories and rosters refer to it by.
    weeks
        The length of the horizon, up to 104.
    skills, shifts, contracts, nurses
        The skills' names, and each `Shift`, `Contract` and `Nurse`.

    Raises
    ------
    InputError
        If a name is unknown, given twice or reserved, or there are too few or too many of a kind.
    """

    name: str
    weeks: int
    skills: tuple[str, ...]
    shifts: tuple[Shift, ...]
    contracts: tuple[Contract, ...]
    nurses: tuple[Nurse, ...]

    def __post_init__(self) -> None:
        require_count("the number of weeks", self.weeks, 1, MAX_WEEKS)
        require_printable("scenario", self.name, None)
        for kind, named, most in (
            ("skill", [(skill, self.skills) for skill in self.skills], MAX_SKILLS),
            ("shift", [(shift.name, shift) for shift in self.shifts], MAX_SHIFTS),
            ("contract", [(terms.name, terms) for terms in self.contracts], MAX_NURSES),
            ("nurse", [(nurse.name, nurse) for nurse in self.nurses], MAX_NURSES),
        ):
            require_count(f"the number of {kind}s", len(named), 1, most)
            require_distinct(kind, named)
            for name, record in named:
                require_printable(kind, name, record)
        for shift in self.shifts:
            if shift.name in (ANY_SHIFT, NO_SHIFT):
                raise InputError(
                    f"{shift.name!r} is reserved: no shift may have that name", record=shift
                )
            for name in shift.forbidden_next:
                require_known("shift", name, self.shift_index, shift.forbidden_next)
        for nurse in self.nurses:
            require_known("contract", nurse.contract, self._contracts, nurse)
            require_distinct("skill", [(skill, nurse) for skill in nurse.skills])
            for skill in nurse.skills:
                require_known("skill", skill, self.skills, nurse)

    @cached_property
    def nurse_index(self) -> dict[str, int]:
        return {nurse.name: index for index, nurse in enumerate(self.nurses)}

    @cached_property
    def shift_index(self) -> dict[str, int]:
        return {shift.name: index for index, shift in enumerate(self.shifts)}

    @cached_property
    def skill_index(self) -> dict[str, int]:
        return {skill: index for index, skill in enumerate(self.skills)}

    @cached_property
    def _contracts(self) -> dict[str, Contract]:
        return {contract.name: contract for contract in self.contracts}

    def contract_of(self, nurse: Nurse) -> Contract:
        return self._contracts[nurse.contract]

    def may_follow(self, first: str | None, second: str | None) -> bool:
        """Whether two shifts may be worked on consecutive days. None is a day off."""
        return first is None or second not in self.shifts[self.shift_index[first]].forbidden_next
