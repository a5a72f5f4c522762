"""What a file says of one employee: her contract, her history and her requests."""

from collections import defaultdict
from collections.abc import Iterator

from inrc2_hh.formats.xml_elements import Element
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.nottingham.period import NOTHING, OFF, Period, Step
from inrc2_hh.wards.nottingham.values import find_all, flag, known_word, need, number, word

_REQUESTS = (
    "DayOffRequests/DayOff",
    "DayOnRequests/DayOn",
    "ShiftOffRequests/ShiftOff",
    "ShiftOnRequests/ShiftOn",
    "DayOffRequestsBetweenDates/Request",
)
# Each weekend's first and last day, counted from its Saturday.
_WEEKENDS = {
    "SaturdaySunday": (0, 1),
    "FridaySaturdaySunday": (-1, 1),
    "FridaySaturdaySundayMonday": (-1, 2),
    "SaturdaySundayMonday": (0, 2),
}


class Nurse:
    """`holidays` and `away_days` are those asked for. Each is one only if it has no shift."""

    def __init__(
        self, period: Period, name: str, history: Element | None, requests: list[Element]
    ) -> None:
        self.period = period
        self.name = name
        self.element = period.employees[name]
        if not flag(need(self.element, "InRoster", "true")):
            cause = f"InRoster is false for {name}, which is not supported: take the employee out"
            raise InputError(cause, line=self.element.line)
        contract = known_word(need(self.element, "ContractID"), "contract", period.contracts)
        self.contract = period.contracts[contract]
        weekend = need(self.contract, "WeekendDefinition", "SaturdaySunday")
        self.weekend = _WEEKENDS[known_word(weekend, "WeekendDefinition", _WEEKENDS)]
        self.has_history = history is not None
        self.history = history or Element("EmployeeHistory", self.element.line)
        self.requests = requests
        days_off = {period.day(need(r, "Date")): r for r in requests if r.tag == "DayOff"}
        self.holidays = {day for day, r in days_off.items() if flag(need(r, "@holiday", "true"))}
        self.away_days = {day for day, r in days_off.items() if flag(need(r, "@working", "false"))}

    def past_number(self, tag: str) -> int:
        return number(need(self.history, tag, "0"))

    def past_flag(self, tag: str) -> bool:
        return flag(need(self.history, tag, "false"))

    def past_counts(self, path: str, shifts: Step) -> list[int]:
        """Those that the history lists for any of these shifts."""
        return [
            number(need(entry, "Count"))
            for entry in find_all(self.history, path)
            if self.period.shift(need(entry, "ShiftTypeID")) in shifts
        ]

    def last_duty(self) -> str | None:
        return self.period.duty(need(self.history, "LastDayShifts/Shift", ""))

    def free_but_no_holiday(self, day: int) -> Step:
        return NOTHING if day in self.holidays else OFF


def nurses_of(period: Period) -> Iterator[Nurse]:
    histories = period.by_id("SchedulingHistory/EmployeeHistory", "@EmployeeID")
    for history in histories.values():
        period.employee(need(history, "@EmployeeID"))
    requests: dict[str, dict[object, Element]] = defaultdict(dict)
    for path in _REQUESTS:
        for request in find_all(period.root, path):
            # Of a request that is repeated, only the last counts.
            key = request.tag, frozenset((part.tag, word(part)) for part in request.children)
            requests[period.employee(need(request, "EmployeeID"))][key] = request
    for name in period.employees:
        yield Nurse(period, name, histories.get(name), list(requests[name].values()))
