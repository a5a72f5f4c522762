"""Why no roster exists, in the ward's terms."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.inrc2.exact.model import Cell, Staff, cover
from inrc2_hh.inrc2.records.amendment import Pin
from inrc2_hh.inrc2.records.scenario import Nurse
from inrc2_hh.model.errors import counted
from inrc2_hh.model.weekdays import DAY_NAMES, DAYS, SUNDAY

T = TypeVar("T")

_NAMES_SHOWN = 6


def pin_clashes(staff: Staff, pins: Sequence[Pin]) -> Iterator[str]:
    """The pins that cannot hold, whatever the demand."""
    for pin in pins:
        nurse = staff.scenario.nurses[staff.scenario.nurse_index[pin.nurse]]
        kept = staff.pins[pin.nurse][pin.day]
        if pin.shift != kept.shift or pin.skill not in (None, kept.skill):
            yield f"{pin.nurse} cannot be both {pin} and {kept}."
        elif pin.shift is not None:
            if not nurse.skills or pin.skill not in (None, *nurse.skills):
                yield f"{pin.nurse} cannot be {pin}: {pin.nurse} lacks the skill."
            elif bar := _bar(
                staff, nurse, Cell(pin.day, pin.shift, pin.skill or "", 1), look_ahead=False
            ):
                yield f"{pin.nurse} cannot be {pin}: {bar}."


def explain(staff: Staff, cells: Sequence[Cell], first_week: int | None, deadline: float) -> str:
    """Name a set of minimums that cannot all be met, of which none can be left out."""
    try:
        cause = _smallest_cause(staff, cells, lambda some: cover(staff, some, deadline) is None)
    except OutOfTime:
        return "The minimums cannot all be met; the time ran out while looking for a small cause."
    lines = [
        "This minimum cannot be met:" if len(cause) == 1 else "These minimums cannot all be met:"
    ]
    able_on = defaultdict(set)
    for cell in cause:
        barred = defaultdict(list)
        for nurse in staff.scenario.nurses:
            if cell.skill in nurse.skills:
                barred[_bar(staff, nurse, cell)].append(nurse.name)
        able = barred.pop(None, [])
        able_on[cell.day].update(able)
        lines.append(
            f"  {_day(cell.day, first_week)} {cell.shift} {cell.skill}: {cell.needed} needed, "
            f"{len(able)} could work{f' ({some_of(able)})' if able else ''}."
        )
        lines += [f"    {some_of(names)}: {reason}." for reason, names in barred.items()]
        if len(able) < cell.needed:
            lines.append(
                f"    No {'other ' * bool(able or barred)}nurse has the skill {cell.skill}."
            )
    for day, nurses in able_on.items():
        today = [cell for cell in cause if cell.day == day]
        if len(today) > 1:
            needed = counted(sum(cell.needed for cell in today), "nurse")
            lines.append(
                f"  On {_day(day, first_week)} these need {needed} in all, one shift each, "
                f"and {len(nurses)} could work."
            )
    links = (
        f"  A nurse on {DAYS[a.day % 7]}'s {a.shift} shift "
        f"may not work {DAYS[b.day % 7]}'s {b.shift} shift."
        for a in cause
        for b in cause
        if b.day == a.day + 1 and not staff.scenario.may_follow(a.shift, b.shift)
    )
    return "\n".join([*lines, *dict.fromkeys(links)])


def _smallest_cause(
    staff: Staff, cells: Sequence[Cell], impossible: Callable[[list[Cell]], bool]
) -> list[Cell]:
    for cell in cells:
        able = sum(
            cell.skill in n.skills and not _bar(staff, n, cell) for n in staff.scenario.nurses
        )
        if able < cell.needed:
            return [cell]
    for span in (1, 2):
        for first in sorted({cell.day for cell in cells}):
            some = [cell for cell in cells if first <= cell.day < first + span]
            if impossible(some):
                return narrow([], some, impossible)
    return narrow([], list(cells), impossible)


def narrow(kept: list[T], suspects: list[T], impossible: Callable[[list[T]], bool]) -> list[T]:
    """The suspects that are needed to make `kept` impossible, by halving (QuickXplain)."""
    if kept and impossible(kept):
        return []
    if len(suspects) == 1:
        return suspects
    first, second = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    needed = narrow(kept + first, second, impossible)
    return narrow(kept + needed, first, impossible) + needed


def _bar(staff: Staff, nurse: Nurse, cell: Cell, look_ahead: bool = True) -> str | None:
    """What keeps a nurse from a cell, whatever else is rostered."""
    scenario, pins = staff.scenario, staff.pins.get(nurse.name, {})
    today, before, after = (pins.get(cell.day + step) for step in (0, -1, 1))
    if (
        look_ahead
        and today
        and (today.shift != cell.shift or today.skill not in (None, cell.skill))
    ):
        return str(today)
    last = staff.last_shift[nurse.name]
    if cell.day == staff.first_day and not scenario.may_follow(last, cell.shift):
        return f"barred by {DAY_NAMES[cell.day - 1]}'s {last} shift"
    if before and not scenario.may_follow(before.shift, cell.shift):
        return f"{before}, which {cell.shift} may not follow"
    if look_ahead and after and not scenario.may_follow(cell.shift, after.shift):
        return f"{after}, which may not follow {cell.shift}"
    monday = staff.next_monday.get(nurse.name)
    if cell.day == SUNDAY and not scenario.may_follow(cell.shift, monday):
        return f"works {monday} next Monday, which may not follow {cell.shift}"
    return None


def _day(day: int, first_week: int | None) -> str:
    return DAYS[day % 7] if first_week is None else f"week {first_week + day // 7} {DAYS[day % 7]}"


def some_of(names: list[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN} more" if len(names) > _NAMES_SHOWN else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more
