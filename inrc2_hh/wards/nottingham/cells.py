"""What bears on single days: requests, skills, dates of employment, and cells that are fixed."""

from collections import defaultdict
from collections.abc import Iterator

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import CellRule
from inrc2_hh.wards.nottingham.counts import at_least, at_most
from inrc2_hh.wards.nottingham.period import OFF, Period
from inrc2_hh.wards.nottingham.rulebook import Clause, Rulebook, dating
from inrc2_hh.wards.nottingham.values import find, find_all, flag, known_word, need, number, word

_REQUEST_LABELS = {
    "DayOff": "Wishes for a day off",
    "DayOn": "Wishes to work",
    "ShiftOff": "Wishes against a shift",
    "ShiftOn": "Wishes for a shift",
    "Request": "Wishes for days off between two dates",
}


def request(book: Rulebook, element: Element) -> None:
    clause = Clause(book, _REQUEST_LABELS[element.tag], number(need(element, "@weight")))
    period = clause.period
    if element.tag == "Request":
        days = period.between_dates(element)
        at_least(clause, number(need(element, "MinimumDaysOff")), OFF, days)
        at_most(clause, number(need(element, "MaximumDaysOff")), OFF, days)
        return
    duties = period.work if element.tag.startswith("Day") else period.named_shifts(element)
    unwanted = duties if element.tag.endswith("Off") else period.anything - duties
    clause.pattern(period.day(need(element, "Date")), [unwanted])


def lacking_skills(clause: Clause) -> None:
    period = clause.period
    held = period.skills_of(clause.nurse.element)
    shifts = period.shift_elements.items()
    clause.anywhere(frozenset(name for name, each in shifts if period.skills_of(each) - held))


def secondary_skills(clause: Clause, _: Element) -> None:
    period = clause.period
    secondary = {
        word(skill)
        for skill in find_all(clause.nurse.element, "Skills/Skill")
        if known_word(need(skill, "@Type", "Primary"), "Type", ("Primary", "Secondary"))
        != "Primary"
    }
    shifts = period.shift_elements.items()
    clause.anywhere(frozenset(name for name, each in shifts if period.skills_of(each) & secondary))


def outside_employment(clause: Clause) -> None:
    """The end date itself is outside."""
    period = clause.period
    start = find(clause.nurse.element, "EmploymentStartDate")
    end = find(clause.nurse.element, "EmploymentEndDate")
    employed = range(period.day(start) if start else 0, period.day(end) if end else period.days)
    at_most(clause, 0, period.work, (day for day in range(period.days) if day not in employed))


def fixed_cells(period: Period) -> dict[str, dict[int, str | None]]:
    """By nurse and day. A frozen day with no shift assigned stays free."""
    fixed: dict[str, dict[int, str | None]] = defaultdict(dict)
    for entry in find_all(period.root, "PreAssignments/EmployeeAssignments"):
        cells = fixed[period.employee(need(entry, "EmployeeID"))]
        for assignment in find_all(entry, "Assignments/Assignment"):
            shift = period.shift(need(assignment, "ShiftTypeID"))
            if cells.setdefault(period.day(need(assignment, "Date")), shift) != shift:
                cause = "this is a second shift on one day, and a roster holds only one"
                raise InputError(cause, line=assignment.line)
    for entry in find_all(period.root, "FrozenDays/EmployeeFrozenDays"):
        cells = fixed[period.employee(need(entry, "EmployeeID"))]
        for date in find_all(entry, "Date"):
            cells.setdefault(period.day(date), None)
    return fixed


def musts(period: Period, fixed: dict[int, str | None]) -> Iterator[CellRule]:
    """The only hard rules. They add nothing to the cost of a roster that breaks them."""
    for duty in dict.fromkeys(fixed.values()):
        days = period.inside(day for day in fixed if fixed[day] == duty)
        if days:
            yield CellRule((duty,), days, fixed=True, label="Fixed in advance")
    for shift, element in period.shift_elements.items():
        if flag(need(element, "AutoAllocate", "true")):
            continue
        others = [day for day in range(period.days) if fixed.get(day) != shift]
        if others:
            when = dating(period, others, period.days)
            yield CellRule((shift,), wanted=False, label="Shifts only given in advance", **when)
