"""Which elements and attributes may stand where. Any other is refused by name."""

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.wards.nottingham.values import is_switched_on

# What an element may hold: its attributes, which are marked `@`, and its children with their own
# shapes. A child that is marked `*` may be repeated.
Shape = dict[str, "Shape"]


def _holds(plain: str = "", **nested: Shape) -> Shape:
    return {name: {} for name in plain.split()} | nested


def _list(entry: str, shape: Shape) -> Shape:
    return {f"{entry}*": shape}


_NAMED = _holds("@ID Label Name Description Colour")
_LIMIT = _holds("ShiftType ShiftGroup Value")
_BETWEEN_DATES = _holds("StartDate EndDate Value")
_PATTERNS = _list("Pattern", _holds("@weight StartDay StartDate Shift* ShiftGroup* NotShift*"))
_CLAUSES = _holds(
    """AlternativeSkillCategory CompleteWeekends IdenticalShiftTypesDuringWeekend
    MaxConsecutiveFreeDays MaxConsecutiveFreeWeekends MaxConsecutiveWorkingDays
    MaxConsecutiveWorkingWeekends MaxDaysOff MaxHoursPerFortnight MaxHoursPerWeek MaxNumAssignments
    MaxShiftsPerDay MaxShiftsPerWeek MaxShiftsPerWeekStartMon MaxWeekendDays MaxWeekendsOff
    MaxWorkingBankHolidays MaxWorkingDaysPerWeek MaxWorkingWeekends MaxWorkingWeekendsInFourWeeks
    MaxWorkingWeekendsIncFriNight MinConsecutiveFreeDays MinConsecutiveFreeWeekends
    MinConsecutiveWorkingDays MinDaysOff MinNumAssignments MinShiftsPerWeek MinShiftsPerWeekStartMon
    NoNightShiftBeforeFreeWeekend TwoFreeDaysAfterNightShifts""",
    MaxAssignmentsForDayOfWeek=_list("MaxAssignments", _holds("Day Value")),
    MaxConsecutiveShiftTypes=_list("MaxConsecutiveShiftType", _LIMIT),
    MinConsecutiveShiftTypes=_list("MinConsecutiveShiftType", _LIMIT),
    MaxDaysBetweenShiftSeries=_list("MaxDaysBetweenShifts", _LIMIT),
    MinDaysBetweenShiftSeries=_list("MinDaysBetweenShifts", _LIMIT),
    MaxHoursWorked=_holds("@threshold"),
    MinHoursWorked=_holds("@threshold"),
    MaxHoursWorkedBetweenDates=_list("MaxHoursWorked", _BETWEEN_DATES),
    MinHoursWorkedBetweenDates=_list("MinHoursWorked", _BETWEEN_DATES),
    MaxShiftTypeRatios=_list("MaxShiftTypeRatio", _holds("ShiftType ShiftGroup Ratio")),
    MinShiftTypeRatios=_list("MinShiftTypeRatio", _holds("ShiftType ShiftGroup Ratio")),
    MaxShiftTypes=_list("MaxShiftType", _LIMIT),
    MinShiftTypes=_list("MinShiftType", _LIMIT),
    MaxShiftTypesPerWeek=_list("MaxShiftTypePerWeek", _LIMIT | _holds("Week")),
    ValidNumConsecutiveShiftGroups=_list("NumConsecutiveShiftGroup", _LIMIT),
    ValidNumConsecutiveShiftTypes=_list("NumConsecutiveShiftType", _LIMIT),
    ValidShiftTypeSuccessions=_list("Succession", _holds("ShiftTypeID1 ShiftTypeID2")),
)
_CONTRACT = {
    **_NAMED,
    **_holds("WeekendDefinition StandardPerformance"),
    **{f"{tag}*": shape | _holds("@on @weight") for tag, shape in _CLAUSES.items()},
    "BadPatterns*": _holds("@on") | _PATTERNS,
    "GoodPatterns*": _holds("@on") | _list("PatternGroup", _holds("@weight") | _PATTERNS),
}
_MASTER_WEIGHTS = _holds(" ".join(_CLAUSES)) | _holds(
    """MinUnderStaffing MaxOverStaffing PrefUnderStaffing PrefOverStaffing EmployeeAvailability
    SkilledShifts MinTimeBetweenShifts Tutorship WorkSeparately MinConsecutiveWorkingWeekends"""
)
_SHIFT = _NAMED | _holds(
    "StartTime EndTime HoursWorked FreeTimeBefore FreeTimeAfter AutoAllocate",
    Skills=_holds("Skill*"),
)
_EMPLOYEE = _NAMED | _holds(
    "ContractID FirstName LastName InRoster EmploymentStartDate EmploymentEndDate",
    Skills=_list("Skill", _holds("@Type")),
)
_COVER = _list(
    "Cover", _holds("Shift Skill SkillGroup Min Max Preferred", TimePeriod=_holds("Start End"))
)
_SHIFT_COUNT = _holds("ShiftTypeID Count")
_HISTORY = _holds(
    """@EmployeeID LastDayType NightShiftFriday NightShiftThursday PreviousConsecutiveFreeDays
    PreviousConsecutiveFreeDaysAndHoliday PreviousConsecutiveHolidayDaysOff
    PreviousConsecutiveWorkingDays PreviousConsecutiveWorkingDaysAndHoliday
    PreviousConsecutiveWorkingWeekends PreviousFreeDaysAfterNightShift PreviousFridayWorked
    PreviousNightShift PreviousOvertime PreviousSaturdayRequestedHoliday PreviousSaturdayWorked
    PreviousSundayRequestedHoliday PreviousSundayWorked PreviousWorkingBankHolidays
    WeekendWorkedOneWeekAgo WeekendWorkedTwoWeeksAgo WeekendWorkedThreeWeeksAgo""",
    DaysSinceShifts=_list("DaysSinceShift", _SHIFT_COUNT),
    LastDayShifts=_holds("Shift"),
    PreviousAssignments=_list("Day", _holds("Shift")),
    PreviousConsecutiveShifts=_list("PreviousConsecutiveShift", _SHIFT_COUNT),
)
_REQUEST = _holds("@weight EmployeeID Date")
_SHIFT_REQUEST = _REQUEST | _holds("ShiftTypeID ShiftGroupID")
_ASSIGNMENTS = _holds("EmployeeID", Assignments=_list("Assignment", _holds("Date ShiftTypeID")))
_PERIOD = _holds(
    "@ID @OrganisationID StartDate EndDate",
    Skills=_list("Skill", _NAMED),
    SkillGroups=_list("SkillGroup", _NAMED | _holds("Skill*")),
    ShiftTypes=_list("Shift", _SHIFT),
    ShiftGroups=_list("ShiftGroup", _NAMED | _holds("Shift*")),
    Contracts=_list("Contract", _CONTRACT),
    Employees=_list("Employee", _EMPLOYEE),
    Partnerships=_list("Partnership", _holds("@Type Employee1ID Employee2ID")),
    CoverRequirements={
        "DayOfWeekCover*": _holds("Day") | _COVER,
        "DateSpecificCover*": _holds("Date") | _COVER,
    },
    MasterWeights=_MASTER_WEIGHTS,
    BankHolidays=_list("BankHoliday", _NAMED | _holds("Date")),
    DayOffRequests=_list("DayOff", _REQUEST | _holds("@holiday @working")),
    DayOnRequests=_list("DayOn", _REQUEST),
    ShiftOffRequests=_list("ShiftOff", _SHIFT_REQUEST),
    ShiftOnRequests=_list("ShiftOn", _SHIFT_REQUEST),
    DayOffRequestsBetweenDates=_list(
        "Request", _holds("@weight EmployeeID StartDate EndDate MinimumDaysOff MaximumDaysOff")
    ),
    PreAssignments=_list("EmployeeAssignments", _ASSIGNMENTS),
    FrozenDays=_list("EmployeeFrozenDays", _holds("EmployeeID Date*")),
    SchedulingHistory=_list("EmployeeHistory", _HISTORY),
)


def require_known_elements(element: Element, shape: Shape = _PERIOD) -> None:
    for name in element.attributes:
        if f"@{name}" not in shape:
            known = [key[1:] for key in shape if key.startswith("@")]
            raise _unknown(f"the attribute {shown(name)} of <{element.tag}>", name, known, element)
    tags = [key.removesuffix("*") for key in shape if not key.startswith("@")]
    if element.text and tags:
        cause = f"stray text {shown(element.text.strip())} in <{element.tag}>"
        raise InputError(cause, line=element.line)
    seen = set()
    for child in element.children:
        if shape is _CONTRACT and child.tag not in shape and not is_switched_on(child):
            continue
        if child.tag not in tags:
            what = f"the element {shown(child.tag)} in <{element.tag}>"
            raise _unknown(what, child.tag, tags, child)
        if child.tag in shape and child.tag in seen:
            raise InputError(f"<{child.tag}> is given twice in <{element.tag}>", line=child.line)
        seen.add(child.tag)
        require_known_elements(child, shape[child.tag if child.tag in shape else f"{child.tag}*"])


def _unknown(what: str, name: str, known: list[str], element: Element) -> InputError:
    like = nearest(name, known)
    hint = f" (is {like} misspelt?)" if like else ": take it out to go on without it"
    return InputError(f"{what} is not understood{hint}", line=element.line)
