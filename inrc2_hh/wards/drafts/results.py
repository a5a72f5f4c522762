"""What a draft returns. These hold only text, numbers and dates, so they turn into JSON.

A *word* is what a roster's cell says: a shift's name, `off`, `leave` or `sick`. It is empty for a
cell that is still to be planned.
"""

import datetime
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Span:
    """A period, by its first and its last date."""

    first: datetime.date
    last: datetime.date


@dataclass(frozen=True)
class TableCell:
    """Text for a cell of a table. `row` is the sheet's own number for it."""

    table: str
    row: int
    column: str
    text: str


@dataclass(frozen=True)
class Column:
    """`name` is what edits call it, and `title` is its heading in the workbook."""

    name: str
    title: str


@dataclass(frozen=True)
class TableRow:
    """Its text by column, the columns that hold a formula, and how a rule was understood."""

    row: int
    cells: dict[str, str]
    formulas: list[str]
    reading: str


@dataclass(frozen=True)
class Table:
    """One of the ward's tables. New rows go from `next_row` on."""

    name: str
    columns: list[Column]
    rows: list[TableRow]
    next_row: int


@dataclass(frozen=True)
class Finding:
    """A fault stops the ward from being read, and a note does not.

    `place` is such as `Staff!B4`. `stray` is a name in the roster that is not on the staff, if that
    is the fault.
    """

    text: str
    is_fault: bool
    place: str = ""
    table: str | None = None
    row: int | None = None
    column: str | None = None
    stray: str | None = None


@dataclass(frozen=True)
class CommonRule:
    """A rule that many wards have, with its usual weight."""

    rule: str
    weight: str


@dataclass(frozen=True)
class Setup:
    """The ward's tables and what is wrong in them. The periods are None if it has no dates."""

    tables: list[Table]
    findings: list[Finding]
    common_rules: list[CommonRule]
    period: Span | None
    previous_period: Span | None
    next_period: Span | None


@dataclass(frozen=True)
class RuleReading:
    """How a sentence is understood, or else its fault; and like sentences that suit the ward."""

    reading: str
    fault: str
    suggestions: list[str]


@dataclass(frozen=True)
class BrokenRule:
    """One breach, of a nurse or of a row of cover. `dates` are those of the cells to mark."""

    rule: str
    text: str
    is_must: bool
    cost: int
    nurse: str | None
    cover: str | None
    first: datetime.date
    last: datetime.date
    dates: list[datetime.date]


@dataclass(frozen=True)
class DutyKey:
    """A word that a cell may hold, with its short code. Only a shift has `times`."""

    word: str
    code: str
    is_shift: bool
    is_night: bool = False
    times: str = ""


@dataclass(frozen=True)
class NurseRow:
    """A nurse's words before the period and in it. A word is None while she is not employed."""

    name: str
    share: float
    before: list[str | None]
    words: list[str | None]
    pinned: list[datetime.date]
    hours: float
    shifts: int
    nights: int
    weekends: int


@dataclass(frozen=True)
class CoverRow:
    """For each day, how many nurses there are and, in short, how many are asked for."""

    name: str
    have: list[int]
    asked: list[str]


@dataclass(frozen=True)
class CheckedRoster:
    """A period's roster with its totals, its cover and what it breaks.

    It `is_planned` once half of its cells are filled in. Until then, `broken` has only what
    further shifts could not mend. From then on, an empty cell counts as a day off.
    """

    ward: str
    dates: list[datetime.date]
    dates_before: list[datetime.date]
    duties: list[DutyKey]
    nurses: list[NurseRow]
    cover: list[CoverRow]
    broken: list[BrokenRule]
    cost: int
    musts_broken: int
    empty_cells: int
    is_planned: bool


@dataclass(frozen=True)
class RosterCell:
    """A nurse's day."""

    nurse: str
    date: datetime.date


@dataclass(frozen=True)
class CellChange:
    """A cell's new `word`, and the `old` one."""

    nurse: str
    date: datetime.date
    word: str
    old: str = ""


@dataclass(frozen=True)
class OtherDuty:
    """What another word in one cell would break and mend, and what it would add to the cost."""

    word: str
    cost: int
    breaks: list[BrokenRule]
    mends: list[BrokenRule]


@dataclass(frozen=True)
class StandIn:
    """Changes, of which the first marks the sickness; what they add to the cost, and break."""

    changes: list[CellChange]
    cost: int
    breaks: list[BrokenRule]


@dataclass(frozen=True)
class StandIns:
    """`choices` come best first. `others` would break a must. In `without`, nobody steps in."""

    choices: list[StandIn]
    others: list[StandIn]
    without: StandIn


@dataclass(frozen=True)
class Clash:
    """A must that has a part in a clash, and the edits that make it a should."""

    text: str
    table: str
    row: int
    softened: list[TableCell]


@dataclass(frozen=True)
class Proposal:
    """A roster that a search found, as changes to the draft. Nothing is entered yet.

    Where a bound is known, no roster that keeps the same cells is better by more than `gap` points,
    with the days that a plan looks ahead to. `pins` are the cells that were filled in before a
    first plan. `gives` and `takes` compare an alternative, or a mended roster, with the draft.
    If musts are broken, `explanation` and `clashes` say which cannot all hold.
    """

    changes: list[CellChange]
    cost: int
    musts_broken: int
    gap: int | None = None
    pins: list[RosterCell] = field(default_factory=list)
    gives: list[str] = field(default_factory=list)
    takes: list[str] = field(default_factory=list)
    explanation: str = ""
    clashes: list[Clash] = field(default_factory=list)


@dataclass(frozen=True)
class Share:
    """What a nurse `worked` in each month, and her `fair` part of what all worked."""

    nurse: str
    worked: list[float]
    fair: list[float]


@dataclass(frozen=True)
class Fairness:
    """`months` are their first dates. `measures` has `nights`, `weekends` and `hours`."""

    months: list[datetime.date]
    measures: dict[str, list[Share]]
