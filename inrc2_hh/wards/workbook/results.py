"""The workbook's sheets of results: totals, cover, broken rules and changes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from inrc2_hh.formats.xlsx import printing
from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.styles import Font, Look
from inrc2_hh.model import wording
from inrc2_hh.model.kinds import CellRule
from inrc2_hh.model.rota import Change, Rota
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.totals import cover_rows, night_shifts, worked
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.workbook import layout
from inrc2_hh.wards.workbook.layout import HEADER_ROW, Value
from inrc2_hh.wards.workbook.own_sheets import rewriting
from inrc2_hh.wards.workbook.pages import pages_of_weeks

_PLAIN = Look(border=layout.BOX, alignment=(("vertical", "top"), ("wrapText", "1")))
# The marks tell them apart on a black-and-white printer.
_BREAKS_MUST = replace(_PLAIN, font=Font(bold=True), fill="F4A6A6", number_format='0"!!"')
_BREAKS_SHOULD = replace(_PLAIN, font=Font(bold=True), fill="FFE699", number_format='0"!"')
_DAY_WIDTH = 3.7
_WIDEST = 56
_PRINT_PERCENT = 85


class Marked(NamedTuple):
    value: Value
    look: Look


class Result(NamedTuple):
    """A sheet of results. If it is `by_day`, all its headings but the first are the days."""

    title: str
    help: str
    headings: Sequence[str | date | int]
    rows: Sequence[Sequence[Value | Marked]]
    by_day: bool = False


def results_of(ward: Ward, rota: Rota, score: WardScore) -> Iterator[Result]:
    period = f"{ward.day_name(0)} to {ward.day_name(ward.days - 1)}, as planned"
    yield _totals(ward, rota, score, period)
    yield _cover(ward, rota, score, period)
    yield _broken(ward, score, period)


def list_of_changes(ward: Ward, changes: Sequence[Change]) -> Result:
    rows = [[c.nurse, ward.day_name(c.day), c.old or "off", c.new_word(ward)] for c in changes]
    headings = "Nurse", "Day", "Was", "Is now"
    return Result("Changes", "What the last mending changed.", headings, rows)


def write_result(book: Book, ward: Ward, result: Result) -> None:
    rows = [[v if isinstance(v, Marked) else Marked(v, _PLAIN) for v in row] for row in result.rows]
    widths = layout.widths_of(
        [result.headings, *([cell.value for cell in row] for row in rows)], _WIDEST
    )
    with rewriting(book, result.title, seal_place=(2, 1)) as sheet:
        layout.put(book, sheet, (1, 1), result.help, layout.HELP_LOOK)
        for at, heading in enumerate(result.headings):
            place = HEADER_ROW, at + 1
            if isinstance(heading, str):
                layout.put_heading(book, sheet, place, heading, widths[at])
            else:
                layout.put_day_heading(
                    book, sheet, place, heading, ward.weekday(at - 1), _DAY_WIDTH
                )
        for row, cells in enumerate(rows, HEADER_ROW + 1):
            for column, cell in enumerate(cells, 1):
                layout.put(book, sheet, (row, column), cell.value, cell.look)
    printing.freeze(sheet, (HEADER_ROW + 1, 2))
    printing.set_page(sheet, _PRINT_PERCENT)
    printing.repeat_on_each_page(book, sheet, range(HEADER_ROW, HEADER_ROW + 1), column=1)
    if result.by_day:
        room = printing.PAGE_WIDTH * 100 / _PRINT_PERCENT - widths[0]
        pages = pages_of_weeks(ward, [_DAY_WIDTH] * ward.days, room)
        printing.break_before(sheet, "colBreaks", [page[0] + 2 for page in pages[1:]])


def _totals(ward: Ward, rota: Rota, score: WardScore, period: str) -> Result:
    unmet = Counter(
        b.nurse for b in score.violations if isinstance(b.rule, CellRule) and not b.rule.hard
    )
    rows: list[list[Value]] = []
    for nurse, row, rules in zip(ward.staff, rota.rows(ward).values(), ward.rules_of, strict=True):
        wishes = (rule for rule in rules if isinstance(rule, CellRule) and not rule.hard)
        wished = sum(day in ward.employed(nurse) for rule in wishes for day in ward.days_of(rule))
        totals = [round(worked(ward, row, "minutes") / 60, 2), worked(ward, row, "shifts")]
        totals += [sum(map(row.count, night_shifts(ward))), worked(ward, row, "weekends")]
        by_shift = [row.count(shift) for shift in ward.shift_index]
        rows.append([nurse.name, *totals, wished - unmet[nurse.name], wished, *by_shift])
    headings = ["Nurse", "Hours", "Shifts", "Nights", "Weekends", "Wishes met", "Wishes"]
    headings += [f"On {shift}" for shift in ward.shift_index]
    return Result("Totals", f"{period}.", headings, rows)


def _cover(ward: Ward, rota: Rota, score: WardScore, period: str) -> Result:
    looks = {
        (b.shift, b.skill, b.days[0]): _BREAKS_MUST if b.rule.hard else _BREAKS_SHOULD
        for b in sorted(score.violations, key=lambda breach: breach.rule.hard)
        if b.nurse is None
    }
    rows: list[list[Value | Marked]] = []
    for shift, skill, days in cover_rows(ward, rota):
        name = f"{shift}, {skill}" if skill else shift
        cells = [
            Marked(day.have, looks.get((shift, skill, at), _PLAIN)) for at, day in enumerate(days)
        ]
        rows.append([name, *cells])
        rows.append(["wanted", *(day.wanted for day in days)])
    titles = [ward.date(day) if ward.is_dated else day for day in range(ward.days)]
    help = f"{period}. !! breaks a must, and ! a should."
    return Result("Cover by day", help, ["Shift", *titles], rows, by_day=True)


def _broken(ward: Ward, score: WardScore, period: str) -> Result:
    rows: list[list[Value | Marked]] = [
        [
            Marked("must", _BREAKS_MUST) if breach.rule.hard else "should",
            breach.nurse or "Cover",
            wording.when(ward, breach),
            wording.breach_in_words(ward, breach),
            None if breach.rule.hard else breach.cost,
        ]
        for breach in sorted(score.violations, key=lambda b: (not b.rule.hard, b.days[0]))
    ]
    verdict = "every must is met" if score.feasible else "some musts are broken"
    help = f"{period}: {verdict}, and the cost is {score.cost}."
    return Result("Broken rules", help, ["Kind", "Who", "When", "What", "Cost"], rows)
