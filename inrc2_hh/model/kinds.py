"""The five kinds of rule. Each is hard, or soft with its own weight.

A rule names *duties*: shifts by name, `WORK` for any shift, and None for a day off. Days count from
the period's first, and weekday 0 is Monday.
"""

from dataclasses import KW_ONLY, dataclass, field

from inrc2_hh.model.errors import InputError, require_count, require_known

WORK = "Any"
MAX_WEIGHT = 10_000
MAX_LIMIT = 2_000_000
MAX_PATTERN = 28
UNITS = "shifts", "minutes", "weekends"

Duties = tuple[str | None, ...]


def is_among(duty: str | None, duties: Duties) -> bool:
    return duty in duties or (bool(duty) and WORK in duties)


@dataclass(frozen=True)
class WardRule:
    """What all kinds share.

    Attributes
    ----------
    weight
        The cost of each unit by which it is broken. None makes it hard.
    who
        Names of nurses, groups or skills. With none, it holds for all.
    label
        What reports call it. By default it is put into words.
    """

    _: KW_ONLY
    weight: int | None = None
    who: tuple[str, ...] = ()
    label: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, str) and name in ("who", "duties", "pattern"):
                raise InputError(f"{name} must be a tuple of names, not the text {value!r}")
            if isinstance(value, list | range | set):
                object.__setattr__(self, name, tuple(value))
        if self.weight is not None:
            require_count("the weight", self.weight, most=MAX_WEIGHT)
        for weekday in getattr(self, "weekdays", ()):
            require_count("a weekday", weekday, most=6)
        if getattr(self, "duties", True) == ():
            raise InputError("the rule names no duty")

    @property
    def hard(self) -> bool:
        return self.weight is None


def _require_limits(least: int | None, most: int | None, lowest: int = 0) -> None:
    if least is None and most is None:
        raise InputError("the rule has neither a least nor a most")
    for what, limit in (("the least", least), ("the most", most)):
        if limit is not None:
            require_count(what, limit, lowest, MAX_LIMIT)
    if least is not None and most is not None and least > most:
        raise InputError(f"the least, {least}, is above the most, {most}")


@dataclass(frozen=True)
class CellRule(WardRule):
    """A duty that a nurse should have on certain days, or should not. Each day counts.

    Attributes
    ----------
    duties
        Shifts by name, `WORK` for any shift, and None for a day off.
    days, weekdays
        When it holds. With neither, every day.
    wanted
        Whether she has one of the duties, or none of them.
    leave
        The days are leave, which lowers prorated limits.
    fixed
        Where hard rules clash on a day, this one wins.
    weight, who, label
        The cost of each unit, or None for a hard rule; the nurses, groups or skills that it holds
        for, by default all; and what reports call it.

    Raises
    ------
    InputError
        If it names no duty, or its weight is beyond the limits.
    """

    duties: Duties
    days: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()
    wanted: bool = True
    leave: bool = False
    fixed: bool = False


@dataclass(frozen=True)
class RunRule(WardRule):
    """Days in a row on the duties. Each day too few or too many counts.

    A run is never too short if it reaches the last day, or the first that is known.

    Attributes
    ----------
    duties
        Shifts by name, `WORK` for any shift, and None for a day off.
    least, most
        A run's length.
    weight, who, label
        The cost of each unit, or None for a hard rule; the nurses, groups or skills that it holds
        for, by default all; and what reports call it.

    Raises
    ------
    InputError
        If it has no limit, or its least is above its most.
    """

    duties: Duties
    least: int | None = None
    most: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _require_limits(self.least, self.most)


@dataclass(frozen=True)
class SequenceRule(WardRule):
    """Duties that should not fall on days in a row. Each time that they do counts.

    Attributes
    ----------
    pattern
        For each day, a tuple of duties as in `CellRule`.
    weekdays
        Those on which it may start, by default any.
    weight, who, label
        The cost of each unit, or None for a hard rule; the nurses, groups or skills that it holds
        for, by default all; and what reports call it.

    Raises
    ------
    InputError
        If a day of the pattern is no tuple of duties, or it has more than 28.
    """

    pattern: tuple[Duties, ...]
    weekdays: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        require_count("the length of a sequence", len(self.pattern), 1, MAX_PATTERN)
        if not all(step and not isinstance(step, str) for step in self.pattern):
            raise InputError("each day of a sequence must be a tuple of duties")
        object.__setattr__(self, "pattern", tuple(map(tuple, self.pattern)))


@dataclass(frozen=True)
class CountRule(WardRule):
    """How much a nurse works on the duties. Each shift, weekend or begun hour outside counts.

    Attributes
    ----------
    duties
        Shifts by name, `WORK` for any shift, and None for a day off.
    least, most
        The limits, in the unit.
    unit
        `shifts`, `minutes`, or `weekends` with a duty on Saturday or Sunday.
    per
        The limits hold for each so many days, or each `"month"`. By default, for the period.
    first_day
        A day on which such a span begins. By default a Monday for whole weeks, or else day 0.
    days, weekdays
        If any are given, only these count.
    prorated
        The limits follow each nurse's share of full time, and shrink with leave.
    fair, slack
        In place of limits: a share of the demand in proportion to contract, give or take `slack`,
        which makes up for what was worked before.
    weight, who, label
        The cost of each unit, or None for a hard rule; the nurses, groups or skills that it holds
        for, by default all; and what reports call it.

    Raises
    ------
    InputError
        If it has neither limits nor a fair share, or both, or the unit is unknown.
    """

    duties: Duties = (WORK,)
    least: int | None = None
    most: int | None = None
    unit: str = "shifts"
    per: int | str | None = None
    first_day: int | None = None
    days: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()
    prorated: bool = False
    fair: bool = False
    slack: int = 0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_known("unit", self.unit, UNITS)
        if None in self.duties and self.unit != "shifts":
            raise InputError(f"days off cannot be counted in {self.unit}")
        require_count("the slack", self.slack)
        if self.per not in (None, "month"):
            require_count("the number of days in a span", self.per, 1)  # type: ignore[arg-type]
        if not self.fair:
            # What is left of a limit may be negative, once it is overdrawn.
            _require_limits(self.least, self.most, -MAX_LIMIT)
        elif (self.least, self.most, self.per) != (None, None, None) or None in self.duties:
            raise InputError("a fair share is of shifts in the whole period, and takes no limits")


@dataclass(frozen=True)
class CoverRule(WardRule):
    """Nurses on a shift. Each too few or too many counts.

    Attributes
    ----------
    shift
        Its name.
    least, most
        The number of nurses.
    skill
        Only those count who fill it, and a nurse fills one skill at a time. By default all count.
    days, weekdays
        When it holds. With neither, every day. On its `days`, it takes the place of the rules for
        that shift and skill that name none.
    weight, label
        The cost of each nurse, or None for a hard rule; and what reports call it.
    who
        Leave it empty: cover is a rule for the ward, not for a nurse.

    Raises
    ------
    InputError
        If it has no limit, its least is above its most, or it is given a `who`.
    """

    shift: str
    least: int | None = None
    most: int | None = None
    skill: str | None = None
    days: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        _require_limits(self.least, self.most)
        require_count("the cover", self.least or 0, most=2000)
        if self.who:
            raise InputError("cover is for all nurses or for a skill, so it takes no `who`")
