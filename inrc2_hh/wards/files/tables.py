"""A ward as a document, for writing."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.kinds import (
    MAX_PATTERN,
    MAX_WEIGHT,
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    RatioRule,
    RestRule,
    SequenceRule,
    WardRule,
)
from inrc2_hh.model.rule_words import days_in_words, duties_in_words, sentence
from inrc2_hh.model.ward import BREAK, ShiftType, StaffMember, Ward
from inrc2_hh.model.weekdays import DAYS, MONDAY
from inrc2_hh.wards.files.codes import LEAVE, SICK
from inrc2_hh.wards.files.cover import FILLING, OF_THE_DAY_BEFORE
from inrc2_hh.wards.files.document import COLUMNS, Cell, Document, Table
from inrc2_hh.wards.files.values import as_list

Record = dict[str, object]


def require_tables(ward: Ward) -> None:
    if ward.bare_names:
        raise InputError(
            "our tables cannot hold a ward with bare names, such as a .ros file gives. "
            "Use the file as it is, and write its roster as .csv"
        )


def document_of(ward: Ward) -> Document:
    require_tables(ward)
    tables: dict[str, list[Record]] = {"rules": [], "wishes": [], "cover": []}
    for rule in ward.rules:
        name, record = _rule(ward, rule)
        tables[name].append(record)
    _mark_replacing(ward, tables["cover"])
    if ward.is_dated:
        tables["wishes"] += [row for nurse in ward.staff for row in _absence(ward, nurse)]
    tables = {
        "ward": [{"Setting": name, "Value": value} for name, value in _settings(ward).items()],
        "shifts": [_shift(shift) for shift in ward.shifts],
        "staff": [_nurse(ward, nurse) for nurse in ward.staff],
        **tables,
    }
    written = {name: _table(COLUMNS[name], rows) for name, rows in tables.items() if rows}
    if not ward.is_dated and any(map(_days_away, ward.staff)):
        written["roster"] = _roster_of_absence(ward)
    return Document(written)


def _settings(ward: Ward) -> Record:
    settings: Record = {"Name": ward.name}
    if ward.is_dated:
        settings |= {"From": ward.date(0), "To": ward.date(ward.days - 1)}
    else:
        settings |= {"Days": ward.days, "Starts on": DAYS[ward.weekday(0)]}
    if ward.zone:
        settings["Time zone"] = ward.zone
    if ward.shifts_run_into_leave:
        settings["Shifts may run into leave"] = "yes"
    return settings


def _days_away(nurse: StaffMember) -> dict[int, str]:
    """Outside the period."""
    return dict.fromkeys(nurse.absent, SICK) | dict.fromkeys(nurse.on_leave, LEAVE)


def _absence(ward: Ward, nurse: StaffMember) -> Iterator[Record]:
    for word in (LEAVE, SICK):
        if days := [day for day, away in _days_away(nurse).items() if away == word]:
            yield {"Who": as_list((nurse.name,)), "Days": days_in_words(ward, days), "Wish": word}


def _roster_of_absence(ward: Ward) -> Table:
    """Without dates, only the roster can name a day outside the period."""
    days = sorted({day for nurse in ward.staff for day in _days_away(nurse)})
    rows = [
        {"Nurse": nurse.name} | {str(day): word for day, word in _days_away(nurse).items()}
        for nurse in ward.staff
    ]
    return _table(["Nurse", *map(str, days)], rows)


def _table(columns: Iterable[str], records: Sequence[Mapping[str, object]]) -> Table:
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


def unsaid_part(ward: Ward, rule: WardRule) -> str | None:
    """What a ward's file has no words for, if the rule has any such part."""
    is_count = isinstance(rule, CountRule)
    unit = getattr(rule, "unit", "")
    days = getattr(rule, "days", ())
    is_dropped = bool(days) and not _keeps_its_days(rule, max(days))
    parts = {
        "percentage": isinstance(rule, RatioRule),
        "bridges": getattr(rule, "bridges", ()),
        "carried length": getattr(rule, "carried", None) is not None,
        "empty list of lengths": getattr(rule, "lengths", None) == (),
        "limit to one day": getattr(rule, "same_day", False),
        "credit": getattr(rule, "credited", ()),
        "grain": unit == "minutes" and getattr(rule, "grain", 60) != 60,
        f"weight, which is above {MAX_WEIGHT:,}": (rule.weight or 0) > MAX_WEIGHT,
        f"length, which is above {MAX_PATTERN}": len(getattr(rule, "pattern", ())) > MAX_PATTERN,
        "days before the period": min(days, default=0) < 0 and (is_dropped or not ward.is_dated),
        "weekend": is_count and unit != "weekends" and MONDAY in getattr(rule, "weekend", ()),
    }
    if isinstance(rule, RestRule):
        parts["days"] = rule.has_days and rule.follows_a_run
        is_cut_off = rule.after_run > 1 and not rule.after_block
        parts["run, which may not go on"] = is_cut_off and rule.after != (WORK,)
    return next((part for part, has_it in parts.items() if has_it), None)


def _keeps_its_days(rule: WardRule, last: int) -> bool:
    """Dates that lie wholly before the period are read only if the rule reaches into it."""
    if isinstance(rule, SequenceRule):
        return last + len(rule.pattern) > 0
    return last >= 0 or isinstance(rule, RestRule) or bool(getattr(rule, "weekdays", ()))


def _rule(ward: Ward, rule: WardRule) -> tuple[str, Record]:
    words = sentence(ward, rule)
    if part := unsaid_part(ward, rule):
        raise InputError(
            f"a ward's text or workbook cannot say the rule {shown(words)}, for its {part}. "
            "Keep this ward in the form that it has"
        )
    record: Record = {
        "Who": as_list(rule.who) or "all",
        "Days": days_in_words(ward, getattr(rule, "days", ()), getattr(rule, "weekdays", ())),
        "Weight": "must" if rule.hard else rule.weight,
        "Label": "" if rule.label == words else rule.label,
    }
    if isinstance(rule, CoverRule):
        if rule.growth == "squared":
            record["Weight"] = f"{record['Weight']}, squared"
        return "cover", record | _cover(rule)
    if isinstance(rule, CellRule):
        words = SICK if rule.sick else words
        return "wishes", record | {"Wish": words, "Days": record["Days"] or "every day"}
    return "rules", record | {"Rule": words}


def _cover(rule: CoverRule) -> Record:
    shifts = (*rule.shifts, *(shift + OF_THE_DAY_BEFORE for shift in rule.shifts_before))
    skill = rule.skill
    if skill and not rule.least:  # A most alone would count everyone who holds it.
        skill = FILLING + skill
    return {
        "Shift": rule.shift if (rule.shift,) == shifts else as_list(shifts),
        "Skill": skill,
        "Group": as_list(rule.group),
        "At least": rule.least,
        "At most": rule.most,
    }


def _mark_replacing(ward: Ward, records: Sequence[Record]) -> None:
    """A rule with days lifts every limit of those without, and a row does so only if it says so."""

    def subject(rule: CoverRule) -> object:
        nurses = rule.group or filter(None, [rule.skill])
        return frozenset(rule.shifts), frozenset(rule.shifts_before), frozenset(nurses)

    rules = [rule for rule in ward.rules if isinstance(rule, CoverRule)]
    usual = {subject(rule) for rule in rules if rule.weekdays or not rule.days}
    for rule, record in zip(rules, records, strict=True):
        if rule.days and subject(rule) in usual:
            record["Replaces"] = "yes"
