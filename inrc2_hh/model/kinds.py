"""The kinds of rule. Each is hard, or soft with its own weight.

A rule names *duties*: shifts by name, `WORK` for any shift, and None for a day off. Days count from
the period's first, and weekday 0 is Monday.
"""

from dataclasses import KW_ONLY, dataclass, field
from numbers import Integral

from inrc2_hh.model.errors import (
    InputError,
    require_count,
    require_known,
    require_several,
    require_type,
)
from inrc2_hh.model.weekdays import SATURDAY, SUNDAY

WORK = "Any"
# In a row as the rules read it: a day of leave or sickness on which no shift is worked.
ABSENT = "\0absent"
MAX_WEIGHT = 10_000  # that may be typed
MAX_RULE_WEIGHT = 1_000_000
MAX_LIMIT = 2_000_000
MAX_PATTERN = 28
MAX_WINDOW = 182  # days of a span that rolls
MAX_REST = 14 * 24 * 60
MAX_RUN_BEFORE_REST = 14
UNITS = "shifts", "minutes", "weekends"
GROWTHS = "linear", "squared", "once"
WEEKEND = SATURDAY, SUNDAY
_TUPLES = "who", "duties", "pattern", "after", "eve", "others", "group", "shifts_before"

Duties = tuple[str | None, ...]


def is_among(duty: str | None, duties: Duties) -> bool:
    """Absence is neither work nor a day off, so it is only among duties that take in both."""
    if duty == ABSENT:
        return None in duties and WORK in duties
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
            if isinstance(value, str) and name in _TUPLES:
                raise InputError(f"{name} must be a tuple of names, not the text {value!r}")
            if isinstance(value, list | range | set):
                object.__setattr__(self, name, tuple(value))
        if self.weight is not None:
            require_count("the weight", self.weight, most=MAX_RULE_WEIGHT)
        for name in ("days", "weekdays"):
            if not isinstance(getattr(self, name, ()), tuple):
                require_several(name, getattr(self, name))
        for day in getattr(self, "days", ()):
            if not isinstance(day, int):
                require_type("the number of a rule's day", day, Integral)
        if isinstance(getattr(self, "wanted", None), str):
            raise InputError("wanted must be True or False, not a text")
        for weekday in getattr(self, "weekdays", ()):
            require_count("a weekday", weekday, most=6)
        if getattr(self, "duties", True) == ():
            raise InputError("the rule names no duty")

    @property
    def hard(self) -> bool:
        return self.weight is None

    def cost_of(self, amount: int) -> int:
        """What it costs to break it by this amount in one place."""
        growth = getattr(self, "growth", "linear")
        if growth == "squared":
            amount *= amount
        elif growth == "once":
            amount = min(amount, 1)
        return amount * (self.weight or 0)


def _require_weekend(weekend: tuple[int, ...]) -> None:
    if sorted(weekend) not in ([5, 6], [4, 5, 6], [0, 5, 6], [0, 4, 5, 6], [4, 5]):
        raise InputError("a weekend runs from Friday or Saturday to Saturday, Sunday or Monday")


def _require_spans(per: int | str | None, step: int | None) -> None:
    if per not in (None, "month"):
        require_count("the number of days in a span", per, 1)  # type: ignore[arg-type]
    if step is None:
        return
    if not isinstance(per, int):
        raise InputError("only a span of so many days can roll")
    require_count("the number of days in a span that rolls", per, 1, MAX_WINDOW)
    require_count("the step from one span to the next", step, 1, per)
    if per % step:
        raise InputError(f"a span of {per} days cannot roll in steps of {step}")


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
        The days are leave: neither work nor days off, and no shift runs into them.
    fixed
        Where hard rules clash on a day, this one wins.
    sick
        The leave is sickness, which was not known when the shift before it began.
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
    sick: bool = False


@dataclass(frozen=True)
class RunRule(WardRule):
    """Days in a row on the duties. Each day too few or too many counts.

    A run is never too short if it reaches the last day, the first that is known, or absence.

    Attributes
    ----------
    duties
        Shifts by name, `WORK` for any shift, and None for a day off.
    least, most
        A run's length.
    unit
        `days`, or `weekends` that have a shift among the duties; for `(None,)`, that have none.
    weekend, eve
        A weekend's weekdays, and shifts that count on the day before it too.
    growth
        `linear`, or `squared` for a cost that grows with the square of a run's amount.
    lengths
        In place of limits: the only lengths that a run may have. Each other run counts once.
    bridges, carried
        With `lengths`: days on which a day off joins a run, and may count towards its length or
        not; and the length of the run before day 0, where the nurse's past does not give it.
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
    _: KW_ONLY
    unit: str = "days"
    weekend: tuple[int, ...] = WEEKEND
    eve: Duties = ()
    growth: str = "linear"
    lengths: tuple[int, ...] | None = None
    bridges: tuple[int, ...] = ()
    carried: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_known("unit", self.unit, ("days", "weekends"))
        require_known("growth", self.growth, GROWTHS[:2])
        _require_weekend(self.weekend)
        if self.unit == "weekends" and None in self.duties and len(self.duties) > 1:
            raise InputError("a run is of weekends that are worked, or of those that are free")
        if self.lengths is None:
            _require_limits(self.least, self.most)
            if self.bridges or self.carried is not None:
                raise InputError("only a run with listed lengths takes bridges or a carried length")
            return
        if (self.least, self.most, self.unit, self.growth) != (None, None, "days", "linear"):
            raise InputError("a run with listed lengths is of days, and takes no limits")
        for length in (*self.lengths, self.carried or 0):
            require_count("a run's length", length, most=1000)


@dataclass(frozen=True)
class SequenceRule(WardRule):
    """Duties that should not fall on days in a row. Each time that they do counts.

    Attributes
    ----------
    pattern
        For each day, a tuple of duties as in `CellRule`.
    weekdays, days
        Those on which it may start, by default any. With `days`, it may be longer than 28 days.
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
    days: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        longest = MAX_WINDOW if self.days and not self.weekdays else MAX_PATTERN
        require_count("the length of a sequence", len(self.pattern), 1, longest)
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
        `shifts`, `minutes`, or `weekends` with one of the duties.
    per
        The limits hold for each so many days, or each `"month"`. By default, for the period.
    first_day
        A day on which such a span begins. By default a Monday for whole weeks, or else day 0.
    days, weekdays
        If any are given, only these count. Days before the period count from -1 backwards.
    prorated
        The limits follow each nurse's share of full time, and both shrink with absence.
    fair, slack
        In place of limits: a share of the demand in proportion to contract, give or take `slack`,
        which makes up for what was worked before.
    step
        The spans roll: one begins every so many days. With 1, the limits hold for any `per` days.
    weekend, eve
        A weekend's weekdays, and shifts that count on the day before it too.
    growth
        `linear`; `squared`; or `once`, for a span whose limits are passed by however much.
    grain
        The weight is charged for each begun so many minutes.
    credit, credited
        So many minutes count for a day off on each of these days.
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
    _: KW_ONLY
    step: int | None = None
    weekend: tuple[int, ...] = WEEKEND
    eve: Duties = ()
    growth: str = "linear"
    grain: int = 60
    credit: int = 0
    credited: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        require_known("unit", self.unit, UNITS)
        if None in self.duties and self.unit != "shifts":
            raise InputError(f"days off cannot be counted in {self.unit}")
        require_count("the slack", self.slack)
        require_known("growth", self.growth, GROWTHS)
        require_count("the grain", self.grain, 1)
        require_count("the credit", self.credit, most=48 * 60)
        if self.credited and self.unit != "minutes":
            raise InputError("only minutes can be credited")
        _require_weekend(self.weekend)
        _require_spans(self.per, self.step)
        if not self.fair:
            # What is left of a limit may be negative, once it is overdrawn.
            _require_limits(self.least, self.most, -MAX_LIMIT)
        elif (self.least, self.most, self.per) != (None, None, None) or None in self.duties:
            raise InputError("a fair share is of shifts in the whole period, and takes no limits")


@dataclass(frozen=True)
class RatioRule(WardRule):
    """The percentage of a nurse's shifts that are on the duties. Each point outside counts.

    It is of all her shifts in the period, is rounded down, and is 0 if she has none.

    Attributes
    ----------
    duties
        Shifts by name.
    least, most
        The limits, in percent.
    weight, who, label
        As in `CellRule`.

    Raises
    ------
    InputError
        If it has no limit, one above 100, or a day off among its duties.
    """

    duties: Duties
    least: int | None = None
    most: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        _require_limits(self.least, self.most)
        require_count("a percentage", max(self.least or 0, self.most or 0), most=100)
        if None in self.duties:
            raise InputError("a percentage is of shifts, and not of days off")


@dataclass(frozen=True)
class CoverRule(WardRule):
    """Nurses on a shift. Each too few or too many counts.

    Attributes
    ----------
    shift
        Its name, or a tuple of several that count together.
    least, most
        The number of nurses.
    skill
        Only those count who fill it, and a nurse fills one skill at a time. By default all count.
    days, weekdays
        When it holds. With neither, every day. On its `days`, it takes the place of the rules for
        the same shifts, skill and group that name none.
    group
        In place of a skill: only these nurses, groups or skills count, whatever else they fill.
    shifts_before
        Shifts of the day before that count too, as a night does in the morning.
    growth
        `linear`, or `squared` for a cost that grows with the square of the nurses.
    weight, label
        The cost of each nurse, or None for a hard rule; and what reports call it.
    who
        Leave it empty: cover is a rule for the ward, not for a nurse.

    Raises
    ------
    InputError
        If it has no limit, its least is above its most, or it is given a `who`.
    """

    shift: str | tuple[str, ...]
    least: int | None = None
    most: int | None = None
    skill: str | None = None
    days: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()
    _: KW_ONLY
    group: tuple[str, ...] = ()
    shifts_before: tuple[str, ...] = ()
    growth: str = "linear"

    def __post_init__(self) -> None:
        super().__post_init__()
        _require_limits(self.least, self.most)
        require_count("the cover", self.least or 0, most=2000)
        require_known("growth", self.growth, GROWTHS[:2])
        if len(self.shifts) == 1:
            object.__setattr__(self, "shift", self.shifts[0])
        if self.who:
            raise InputError("cover is for all nurses, a skill or a group, so it takes no `who`")
        if self.skill and self.is_wide:
            raise InputError("a skill is filled on one shift: for more, name it as a group")

    @property
    def shifts(self) -> tuple[str, ...]:
        return (self.shift,) if isinstance(self.shift, str) else tuple(dict.fromkeys(self.shift))

    @property
    def is_wide(self) -> bool:
        """Whether it counts anything but all on one shift, or those who fill a skill there."""
        return not isinstance(self.shift, str) or bool(self.group or self.shifts_before)


@dataclass(frozen=True)
class RestRule(WardRule):
    """Unbroken rest, in real time. Each rest that is too short counts, or each span without one.

    Attributes
    ----------
    least
        Its length.
    after
        It follows each of these shifts.
    after_block
        It follows only the last of such shifts on days in a row.
    per, first_day, step
        In place of `after`: one such rest falls in each span, as in `CountRule`. A rest falls on
        the days off that it holds. A span with absence, or with unknown days, needs none.
    unit
        `minutes`; or with `per`, `days` off in a row within the span.
    after_run
        It follows only a shift that ends at least so many days in a row on such shifts.
    days, weekdays
        It follows only a shift that begins on one of these, by default any. Days before the period
        count from -1 backwards.
    weight, who, label
        As in `CellRule`.

    Raises
    ------
    InputError
        If it or its run is longer than 14 days, or it has both shifts to follow and spans.
    """

    least: int
    after: Duties = (WORK,)
    after_block: bool = False
    per: int | str | None = None
    first_day: int | None = None
    step: int | None = None
    unit: str = "minutes"
    _: KW_ONLY
    after_run: int = 1
    days: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        require_known("unit", self.unit, ("minutes", "days"))
        require_count("the rest", self.least, most=MAX_REST if self.unit == "minutes" else 14)
        _require_spans(self.per, self.step)
        require_count("the number of days in a row", self.after_run, 1, MAX_RUN_BEFORE_REST)
        if not self.after or None in self.after:
            raise InputError("a rest follows shifts")
        if self.per is None and self.unit == "days":
            raise InputError("a rest in days needs a span, such as a week")
        follows_shifts = self.after != (WORK,) or self.follows_a_run or self.has_days
        if self.per is not None and follows_shifts:
            raise InputError("a rest either follows certain shifts, or falls in each span")

    @property
    def follows_a_run(self) -> bool:
        return self.after_block or self.after_run > 1

    @property
    def has_days(self) -> bool:
        return bool(self.days or self.weekdays)


@dataclass(frozen=True)
class PairRule(WardRule):
    """How the nurses of `who` work with others. Each day counts, for each pair or lone nurse.

    Attributes
    ----------
    others
        Names of nurses, groups or skills.
    relation
        `apart`: never at once with any of them. `together`: with each of them, both ways, on days
        when neither is absent. `with`: only when one of them works too.
    duties
        The shifts that it is about.
    match
        What is at once: the same `shift`; the same `day`; or `hours`, which must overlap to break
        `apart`, and be spanned whole by one shift to keep `with`. A shift from an earlier day
        counts too, also from a nurse's `past`, and each two shifts that overlap are one breach.
    days, weekdays
        When it holds. With neither, every day. Two shifts meet on the day that the later begins.
    same_day
        With `hours`, compare only shifts that begin on the same day, as a .ros file does.
    weight, who, label
        As in `CellRule`.

    Raises
    ------
    InputError
        If it names no others, or its relation or match is unknown.
    """

    others: tuple[str, ...]
    relation: str = "apart"
    duties: Duties = (WORK,)
    match: str = "shift"
    days: tuple[int, ...] = ()
    weekdays: tuple[int, ...] = ()
    same_day: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        require_known("relation", self.relation, ("apart", "together", "with"))
        require_known("match", self.match, ("shift", "day", "hours"))
        if not self.others:
            raise InputError("a rule between nurses must name the others")
        if None in self.duties and self.match != "day":
            raise InputError("days off can only be matched by the day")
        if (self.relation, self.match) == ("together", "hours"):
            raise InputError("nurses are together on a shift or on a day, and not by the hours")

    @property
    def is_overnight(self) -> bool:
        """Whether a shift from an earlier day can count."""
        return self.match == "hours" and not self.same_day
