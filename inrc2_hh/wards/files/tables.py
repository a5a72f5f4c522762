"""A ward as a document, for writing."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from inrc2_hh.model.kinds import CellRule, CoverRule, WardRule
from inrc2_hh.model.ward import BREAK, ShiftType, StaffMember, Ward
from inrc2_hh.model.weekdays import DAYS
from inrc2_hh.model.wording import days_in_words, duties_in_words, sentence
from inrc2_hh.wards.files.document import COLUMNS, Cell, Document, Table
from inrc2_hh.wards.files.values import as_list

Record = dict[str, object]


def document_of(ward: Ward) -> Document:
    if ward.is_dated:
        period = [("From", ward.date(0)), ("To", ward.date(ward.days - 1))]
    else:
        period = [("Days", ward.days), ("Starts on", DAYS[ward.weekday(0)])]  # type: ignore[list-item]
    settings = [{"Setting": name, "Value": value} for name, value in [("Name", ward.name), *period]]
    tables: dict[str, list[Record]] = {"rules": [], "wishes": [], "cover": []}
    for rule in ward.rules:
        name, record = _rule(ward, rule)
        tables[name].append(record)
    tables = {
        "ward": list(settings),
        "shifts": [_shift(shift) for shift in ward.shifts],
        "staff": [_nurse(ward, nurse) for nurse in ward.staff],
        **tables,
    }
    return Document({name: _table(COLUMNS[name], rows) for name, rows in tables.items() if rows})


def _table(columns: Iterable[str], records: Sequence[Record]) -> Table:
    """Columns that no row uses are left out."""
    used = [name for name in columns if any(r.get(name) not in (None, "") for r in records)]
    rows = [[Cell("" if r.get(name) is None else str(r[name])) for name in used] for r in records]
    return Table([Cell(name) for name in used], rows)


def _shift(shift: ShiftType) -> Record:
    hours = f"{shift.minutes // 60}:{shift.minutes % 60:02}".removesuffix(":00")
    starts, ends = (at and f"{at:%H:%M}" for at in (shift.starts, shift.ends))
    return {"Name": shift.name, "Starts": starts, "Ends": ends, "Hours": hours}


def _nurse(ward: Ward, nurse: StaffMember) -> Record:
    def word(duty: str | None) -> str:
        return "?" if duty == BREAK else duties_in_words((duty,))

    def day(number: int | None) -> str | None:
        return None if number is None else days_in_words(ward, [number])

    runs = ((duty, len(list(days))) for duty, days in groupby(nurse.past))
    carried = (f"{n} {name if name == 'weekends' else word(name)}" for name, n in nurse.carried)
    return {
        "Name": nurse.name,
        "Share": "" if nurse.share == 100 else f"{nurse.share:.10g}%",
        "Skills": as_list(nurse.skills),
        "Groups": as_list(nurse.groups),
        "From": day(nurse.first_day),
        "Until": day(nurse.last_day),
        "Before": as_list(
            tuple(f"{word(duty)} x{days}" if days > 1 else word(duty) for duty, days in runs)
        ),
        "Carried": as_list(tuple(carried)),
    }


def _rule(ward: Ward, rule: WardRule) -> tuple[str, Record]:
    words = sentence(ward, rule)
    record: Record = {
        "Who": as_list(rule.who) or "all",
        "Days": days_in_words(ward, getattr(rule, "days", ()), getattr(rule, "weekdays", ())),
        "Weight": "must" if rule.hard else rule.weight,
        "Label": "" if rule.label == words else rule.label,
    }
    if isinstance(rule, CoverRule):
        cell = {"Shift": rule.shift, "Skill": rule.skill}
        return "cover", record | cell | {"At least": rule.least, "At most": rule.most}
    if isinstance(rule, CellRule):
        return "wishes", record | {"Wish": words, "Days": record["Days"] or "every day"}
    return "rules", record | {"Rule": words}
