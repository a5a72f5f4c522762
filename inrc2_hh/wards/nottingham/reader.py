"""A whole file as a ward, and which function charges for each element of a contract."""

from collections.abc import Callable

from inrc2_hh.formats.xml_elements import Element, root_element
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.kinds import WardRule
from inrc2_hh.model.ward import StaffMember, Ward
from inrc2_hh.wards.nottingham import cells, counts, hours, runs, sequences, weekends
from inrc2_hh.wards.nottingham.cover import cover_rules, group_name, pair_rules
from inrc2_hh.wards.nottingham.nurse import Nurse, nurses_of
from inrc2_hh.wards.nottingham.period import Period
from inrc2_hh.wards.nottingham.rulebook import Clause, Rulebook, shared
from inrc2_hh.wards.nottingham.schema import require_known_elements
from inrc2_hh.wards.nottingham.values import blamed, is_switched_on, need, number, word


def _shifts_per_day(_: Clause, element: Element) -> None:
    """A roster holds one shift a day, so a limit of one or more costs nothing."""
    if not number(element):
        raise InputError(f"<{element.tag}> must be at least 1")


# By element: what reports call it, and what charges for it.
_Clauses = dict[str, tuple[str, Callable[[Clause, Element], None]]]
_SWITCHES: _Clauses = {
    "AlternativeSkillCategory": ("Shifts on a secondary skill", cells.secondary_skills),
    "TwoFreeDaysAfterNightShifts": ("Two days off after nights", sequences.free_days_after_nights),
    "CompleteWeekends": ("Complete weekends", weekends.complete_weekends),
    "IdenticalShiftTypesDuringWeekend": ("One shift all weekend", weekends.identical_shifts),
    "NoNightShiftBeforeFreeWeekend": (
        "No night before a free weekend",
        weekends.night_before_free_weekend,
    ),
}
# These have their weights on their entries.
_PATTERNS: _Clauses = {
    "BadPatterns": ("Patterns to avoid", sequences.bad_patterns),
    "GoodPatterns": ("Patterns to have", sequences.good_patterns),
}
_CLAUSES: _Clauses = {
    **_SWITCHES,
    **_PATTERNS,
    "MaxShiftsPerDay": ("Shifts in a day", _shifts_per_day),
    "MaxShiftTypeRatios": ("Ratios of shifts", counts.max_ratios),
    "MinShiftTypeRatios": ("Ratios of shifts", counts.min_ratios),
    "MaxNumAssignments": ("Total shifts", counts.max_assignments),
    "MaxDaysOff": ("Total days off", counts.max_days_off),
    "MinDaysOff": ("Total days off", counts.min_days_off),
    "MaxShiftTypes": ("Shifts of one type", counts.max_shift_types),
    "MinShiftTypes": ("Shifts of one type", counts.min_shift_types),
    "MaxShiftTypesPerWeek": ("Shifts of one type in a week", counts.max_shift_types_per_week),
    "MaxAssignmentsForDayOfWeek": ("Shifts on one weekday", counts.max_on_weekdays),
    "MaxWorkingBankHolidays": ("Bank holidays worked", counts.max_bank_holidays),
    "MaxWeekendDays": ("Weekend days worked", counts.max_weekend_days),
    "MaxWorkingDaysPerWeek": ("Working days in a week", counts.max_working_days_per_week),
    "MaxShiftsPerWeek": ("Shifts in a week", counts.max_shifts_per_week),
    "MaxShiftsPerWeekStartMon": ("Shifts in a week", counts.max_shifts_per_week),
    "MinShiftsPerWeek": ("Shifts in a week", counts.min_shifts_per_week),
    "MinShiftsPerWeekStartMon": ("Shifts in a week", counts.min_shifts_per_week),
    "MaxHoursWorked": ("Total hours", hours.max_hours),
    "MinHoursWorked": ("Total hours", hours.min_hours),
    "MaxHoursPerWeek": ("Hours in a week", hours.max_hours_per_week),
    "MaxHoursPerFortnight": ("Hours in a fortnight", hours.max_hours_per_fortnight),
    "MaxHoursWorkedBetweenDates": ("Hours between two dates", hours.max_hours_between_dates),
    "MinHoursWorkedBetweenDates": ("Hours between two dates", hours.min_hours_between_dates),
    "MaxConsecutiveWorkingDays": ("Working days in a row", runs.max_working_days),
    "MinConsecutiveWorkingDays": ("Working days in a row", runs.min_working_days),
    "MaxConsecutiveFreeDays": ("Days off in a row", runs.max_free_days),
    "MinConsecutiveFreeDays": ("Days off in a row", runs.min_free_days),
    "MaxConsecutiveShiftTypes": ("Shifts of one type in a row", runs.max_shifts_in_a_row),
    "MinConsecutiveShiftTypes": ("Shifts of one type in a row", runs.min_shifts_in_a_row),
    "MaxDaysBetweenShiftSeries": ("Days between shifts of one type", runs.max_days_between),
    "MinDaysBetweenShiftSeries": ("Days between shifts of one type", runs.min_days_between),
    "ValidNumConsecutiveShiftTypes": ("Lengths of blocks of one type", runs.valid_lengths),
    "ValidNumConsecutiveShiftGroups": ("Lengths of blocks of one group", runs.valid_lengths),
    "ValidShiftTypeSuccessions": ("Shift successions", sequences.successions),
    "MaxWorkingWeekends": ("Weekends worked", weekends.max_working),
    "MaxWorkingWeekendsIncFriNight": ("Weekends worked", weekends.max_working_with_friday_night),
    "MaxWorkingWeekendsInFourWeeks": ("Weekends in four weeks", weekends.max_working_in_four_weeks),
    "MaxWeekendsOff": ("Free weekends", weekends.max_free),
    "MaxConsecutiveWorkingWeekends": ("Weekends worked in a row", weekends.max_working_in_a_row),
    "MaxConsecutiveFreeWeekends": ("Free weekends in a row", weekends.max_free_in_a_row),
    "MinConsecutiveFreeWeekends": ("Free weekends in a row", weekends.min_free_in_a_row),
}
# These hold for every nurse, by their master weight.
_FOR_ALL = {
    "SkilledShifts": ("Shifts without their skill", cells.lacking_skills),
    "EmployeeAvailability": ("Shifts outside employment", cells.outside_employment),
    "MinTimeBetweenShifts": ("Rest between shifts", sequences.rest_between_shifts),
}


def read_nottingham(text: str, name: str) -> Ward:
    """The ward has no dates, because the collection's grids number their days."""
    root = root_element(text)
    if root.tag != "SchedulingPeriod":
        cause = f"the root element is {shown(root.tag)}, and not SchedulingPeriod"
        raise InputError(cause, line=root.line)
    require_known_elements(root)
    period = Period(root)
    fixed = cells.fixed_cells(period)
    staff = []
    rules_of = {}
    for nurse in nurses_of(period):
        groups = (group_name(period, skill) for skill in sorted(period.skills_of(nurse.element)))
        staff.append(StaffMember(nurse.name, groups=tuple(groups)))
        with blamed(nurse.element):
            rules_of[nurse.name] = [*cells.musts(period, fixed[nurse.name]), *_own_rules(nurse)]
    with blamed(need(root, "CoverRequirements")):
        rules = (*cover_rules(period), *pair_rules(period), *shared(rules_of))
    shifts = tuple(period.shifts.values())
    with blamed(root):
        return Ward(
            name, period.days, shifts, tuple(staff), rules, period.weekday(0), bare_names=True
        )


def _own_rules(nurse: Nurse) -> list[WardRule]:
    book = Rulebook(nurse)
    for element in nurse.contract.children:
        # The schema has refused what is unknown. What remains, and is not listed, costs nothing.
        if element.tag in _CLAUSES and is_switched_on(element):
            with blamed(element):
                _charge(book, element)
    for request in nurse.requests:
        with blamed(request):
            cells.request(book, request)
    for tag, (label, charge) in _FOR_ALL.items():
        if nurse.period.weights[tag]:
            charge(Clause(book, label, nurse.period.weights[tag]))
    return book.rules()


def _charge(book: Rulebook, element: Element) -> None:
    if element.tag in _SWITCHES and word(element).lower() not in ("", "true"):
        raise InputError(f"{element.tag} must be true or false, not {shown(word(element))}")
    period = book.nurse.period
    period.spend(len(element.children) + 1)
    label, charge = _CLAUSES[element.tag]
    weight = number(need(element, "@weight", str(period.weights[element.tag])))
    if weight or element.tag in _PATTERNS:
        charge(Clause(book, label, weight), element)
