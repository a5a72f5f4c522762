"""Whether a ward's hard rules can all hold.

The time that HiGHS takes grows fast with the days. So it is asked about few of them first: those
around the violations of a search's best roster or, where there has been no search, those of a
rolling horizon.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from inrc2_hh.engine.exact.conflicts import conflict_in_cover, conflict_in_row
from inrc2_hh.engine.exact.examiner import Examiner
from inrc2_hh.engine.exact.linear import LinearModel, Problem, Scope
from inrc2_hh.engine.exact.pools import is_poolable
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.model.kinds import PairRule, WardRule
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import Ward

# Most conflicts are local, so these many days on each side of a violation are tried first.
_REACHES = 0, 1, 4, 14
_VIOLATIONS_TRIED = 12
# The rolling horizon keeps so many days of each stretch, and looks so many further.
_KEPT_DAYS = 7
_DAYS_AHEAD = 3
_DAYS_AT_ONCE = 14  # A period no longer than this is one stretch.


class Feasibility(NamedTuple):
    """Whether any roster keeps a ward's hard rules.

    Attributes
    ----------
    feasible
        True, False, or None if the time ran out before either was proven.
    rota
        If feasible, such a roster. It need not be a good one.
    explanation
        If not, a few rules that cannot all hold, in words; or that the time ran out.
    """

    feasible: bool | None
    rota: Rota | None = None
    explanation: str = ""


def undecided(seconds: float, was_stopped: bool) -> Feasibility:
    if was_stopped:
        return Feasibility(None, explanation="No answer was reached before the search was stopped.")
    if seconds <= 0:
        return Feasibility(None, explanation="No time was left to look for an answer.")
    return Feasibility(None, explanation=f"No answer was reached in {seconds:.3g} s.")


def decide_from(
    attempt: Rota, ward: Ward, seconds: float, is_stopped: Callable[[], bool] = bool
) -> Feasibility:
    """`attempt` is the best roster known. What it breaks shows where to look.

    With no seconds at all, or after a stop, it is not even scored.
    """
    if seconds == 0 or is_stopped():
        return undecided(seconds, is_stopped())
    deadline = time.monotonic() + seconds
    violations = [each for each in score_ward(ward, attempt).violations if each.rule.hard]
    if not violations:
        return Feasibility(True, attempt)
    examiner = Examiner(Problem(ward), deadline, is_stopped)
    nurses = dict.fromkeys(ward.nurse_index[each.nurse] for each in violations if each.nurse)
    conflicts: list[str] = []
    rows: list[Rota] = []
    with suppress(OutOfTime):
        for nurse in nurses:
            row = examiner.row_of(nurse)
            if row is None:
                conflicts.append(conflict_in_row(examiner, nurse))
            else:
                rows.append(row)
    if conflicts:
        return Feasibility(False, explanation="\n".join(conflicts))
    if len(rows) < len(nurses):
        return undecided(seconds, is_stopped())
    period = range(ward.days)
    if not examiner.needs_on(period):  # Then the rows do not bind one another.
        duties = [duty for duty in attempt.duties if ward.nurse_index[duty.nurse] not in nurses]
        duties += [duty for row in rows for duty in row.duties]
        return Feasibility(True, Rota(tuple(duties)))
    try:
        for days in _stretches_around(ward, [each.days[0] for each in violations]):
            if examiner.roster_of(days) is None:
                return Feasibility(False, explanation=conflict_in_cover(examiner, days))
        # Pools would give another of the feasible rosters, and a seed must keep giving this one.
        rota = examiner.roster_of(period, pooled=False)
    except OutOfTime:
        return undecided(seconds, is_stopped())
    if rota is None:
        return Feasibility(False, explanation=conflict_in_cover(examiner, period))
    return Feasibility(True, rota)


def _stretches_around(ward: Ward, days: Sequence[int]) -> Iterator[range]:
    """Ever more days around these, short of the whole period."""
    centres = sorted(set(days))[:_VIOLATIONS_TRIED]
    stretches = (
        range(max(centre - reach, 0), min(centre + reach + 1, ward.days))
        for reach in _REACHES
        for centre in centres
    )
    yield from dict.fromkeys(stretch for stretch in stretches if len(stretch) < ward.days)


def decide_afresh(
    problem: Problem,
    seconds: float,
    explain: Callable[[Examiner, range], str] = conflict_in_cover,
    is_stopped: Callable[[], bool] = bool,
) -> Feasibility:
    """With no roster to go by. `explain` is given few days that have no roster."""
    examiner = Examiner(problem, time.monotonic() + seconds, is_stopped)
    try:
        found = _roll(examiner)
    except OutOfTime:
        return undecided(seconds, is_stopped())
    if isinstance(found, Rota):
        return Feasibility(True, found)
    return Feasibility(False, explanation=explain(examiner, _fewest_days(examiner, found)))


def cheapest_feasible(
    problem: Problem,
    label: str,
    seconds: float,
    pooled: bool,
    is_stopped: Callable[[], bool] = bool,
) -> Rota | None:
    """The feasible roster that costs least under the soft rules with this label, if found."""

    def chosen(rule: WardRule, _: int) -> bool:
        return rule.hard or rule.label == label

    deadline = time.monotonic() + seconds
    try:
        return LinearModel(problem, Scope(chosen, pooled=pooled), deadline, is_stopped).solve().rota
    except OutOfTime:
        return None


def _roll(examiner: Examiner) -> Rota | range:
    """A roster, or days that have none.

    Where only one day's duties bind the next day's, a week is rostered together with the days
    after it, and is then kept. At a dead end the stretch starts earlier and is tried again.
    """
    ward = examiner.ward
    step = ward.days
    is_pooled = all(map(is_poolable, examiner.row_rules)) and not any(ward.absences)
    is_pooled &= not any(
        isinstance(r, PairRule) or getattr(r, "is_wide", False) for r in ward.rules
    )
    if ward.days > _DAYS_AT_ONCE and is_pooled:
        step = _KEPT_DAYS
    kept: list[list[Duty]] = []  # by day
    back = 0
    while len(kept) < ward.days:
        first = max(len(kept) - back, 0)
        end = min(len(kept) + step, ward.days)
        days = range(first, min(end + _DAYS_AHEAD, ward.days))
        before: dict[int, str | None] = dict.fromkeys(range(len(ward.staff)))
        if first > 0:
            before |= {ward.nurse_index[duty.nurse]: duty.shift for duty in kept[first - 1]}
        rota = examiner.roster_of(days, before=before)
        if rota is not None:
            kept[first:] = [[] for _ in range(first, end)]
            for duty in rota.duties:
                if duty.day < end:
                    kept[duty.day].append(duty)
            back = 0
        elif first == 0 or examiner.roster_of(days) is None:
            return days
        else:
            back = 2 * back + step
    return Rota(tuple(duty for day in kept for duty in day))


def _fewest_days(examiner: Examiner, days: range) -> range:
    """Of days that have no roster, one or two that have none, if there are such."""
    with suppress(OutOfTime):
        for length in (1, 2):
            for first in range(days.start, days.stop - length + 1):
                few = range(first, first + length)
                if examiner.roster_of(few) is None:
                    return few
    return days
