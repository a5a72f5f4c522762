"""The rules with their weights, and what breaking them comes to."""

from dataclasses import dataclass
from enum import Enum


class Rule(Enum):
    """A constraint of the competition. Hard ones have no weight."""

    SINGLE_ASSIGNMENT = ("H1", "Single assignment per day", 0)
    MINIMUM_COVER = ("H2", "Minimum cover", 0)
    SUCCESSION = ("H3", "Shift successions", 0)
    SKILL = ("H4", "Required skill", 0)
    OPTIMUM_COVER = ("S1", "Optimum cover", 30)
    SHIFT_RUN = ("S2", "Consecutive days on one shift", 15)
    WORK_RUN = ("S2", "Consecutive working days", 30)
    REST_RUN = ("S3", "Consecutive days off", 30)
    REQUEST = ("S4", "Preferences", 10)
    COMPLETE_WEEKEND = ("S5", "Complete weekends", 30)
    ASSIGNMENTS = ("S6", "Total assignments", 20)
    WEEKENDS = ("S7", "Total working weekends", 30)

    def __init__(self, code: str, title: str, weight: int) -> None:
        self.code = code
        self.title = title
        self.weight = weight
        self.hard = weight == 0


@dataclass(frozen=True)
class Violation:
    """One breach of a rule. `days` is empty for the rules that span the horizon."""

    rule: Rule
    amount: int
    text: str
    week: int
    days: tuple[int, ...] = ()
    nurse: str | None = None
    shift: str | None = None
    skill: str | None = None

    @property
    def cost(self) -> int:
        return self.amount * self.rule.weight


@dataclass(frozen=True)
class Score:
    """What rosters of the competition break, as `score` returns it.

    Attributes
    ----------
    violations
        Each has a `rule`, `amount`, `cost`, `text`, `week`, `days`, `nurse`, `shift` and `skill`.
    """

    violations: tuple[Violation, ...]

    @property
    def cost(self) -> int:
        """The weighted sum of the soft violations."""
        return sum(violation.cost for violation in self.violations)

    @property
    def hard(self) -> int:
        """The number of hard violations."""
        return sum(v.amount for v in self.violations if v.rule.hard)

    @property
    def feasible(self) -> bool:
        return self.hard == 0

    def of(self, *rules: Rule) -> int:
        """The cost of soft rules, or the number of violations of hard ones."""
        return sum(v.amount if v.rule.hard else v.cost for v in self.violations if v.rule in rules)
