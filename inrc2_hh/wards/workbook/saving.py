"""A planner's workbook with a roster entered in it. All else in it stays as it was."""

import logging
from collections.abc import Mapping, Sequence

from inrc2_hh.formats.xlsx.book import open_book
from inrc2_hh.formats.xlsx.package import refusing_damage
from inrc2_hh.formats.xlsx.sheet import Place, Sheet
from inrc2_hh.formats.xlsx.stale import forget_stale_results
from inrc2_hh.model.rota import Change, Duty, Rota, away_on, changes_between
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.wards.borders import Judge
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.codes import OFF
from inrc2_hh.wards.files.document import table_named
from inrc2_hh.wards.files.messages import SheetCell, messages
from inrc2_hh.wards.files.roster_table import rota_of
from inrc2_hh.wards.workbook.growing import safe_growth
from inrc2_hh.wards.workbook.layout import PLANNED
from inrc2_hh.wards.workbook.read_back import write_read_back
from inrc2_hh.wards.workbook.results import list_of_changes, results_of, write_result
from inrc2_hh.wards.workbook.roster_sheet import Growth, NurseDay, RosterSheet
from inrc2_hh.wards.workbook.wall import write_wall

log = logging.getLogger(__name__)

_NOT_EMPLOYED = "-"


def words_to_enter(file: WardPeriod, rota: Rota, fills_empty_cells: bool) -> dict[NurseDay, str]:
    """For the cells in which a roster differs from the file's, where an empty one is a day off.

    Every day of leave shows as leave, unless it is planned around a cell that is filled in.
    """
    ward = file.ward
    entered = rota_of(ward, file.entries)
    changed = {(change.nurse, change.day) for change in changes_between(ward, entered, rota)}
    words = {}
    for nurse, row in zip(ward.staff, rota.rows(ward).values(), strict=True):
        for day, shift in enumerate(row):
            cell = nurse.name, day
            entry = file.entries.get(cell)
            word = shift or away_on(ward, *cell)
            if fills_empty_cells:
                is_due = entry is None
            else:
                is_due = not shift and word != OFF and not (entry and entry.is_absence)
            if cell in changed or is_due:
                words[cell] = word if shift or day in ward.employed(nurse) else _NOT_EMPLOYED
    return words


def with_roster(
    workbook: bytes,
    file: WardPeriod,
    words: Mapping[NurseDay, str],
    judge: Judge,
    changes: Sequence[Change] | None = None,
    is_planned: bool = True,
) -> tuple[bytes, WardScore]:
    """The workbook with these words entered and its sheets of results renewed, and its score.

    `file` must have been read from this very workbook. If `is_planned`, its period becomes the one
    that commands take when none is named.
    """
    ward = judge.ward
    kept = {
        cell: e.word
        for cell, e in file.entries.items()
        if cell not in words and 0 <= cell[1] < ward.days
    }
    rota = _as_it_will_be_read(file, words)
    score = judge.score(rota)
    with refusing_damage():
        book = open_book(workbook)
        roster = RosterSheet(book, file)
        formulas = set(roster.sheet.formulas)
        growth = safe_growth(workbook, file, words, is_planned)
        _tell_of_growth(roster, words, growth)
        written = roster.enter(words, growth)
        _tell_of_formulas(roster.sheet, formulas & set(written))
        if is_planned:
            roster.colour(kept)
            roster.set_printing()
            book.open_on(roster.sheet)
        if is_planned and file.period:
            book.set_own_property(PLANNED, f"{file.period.first} {file.period.last}")
        write_wall(book, file, roster, written)
        write_read_back(book, file)
        for result in results_of(ward, rota, score):
            write_result(book, ward, result)
        if changes is not None:
            write_result(book, ward, list_of_changes(ward, changes))
        read = _cells_that_are_read(file)

        def is_needed(sheet: Sheet, place: Place) -> bool:
            if sheet is roster.sheet:
                return place in read
            return table_named(sheet.title) is not None

        forget_stale_results(book, is_needed)
        return book.saved(), score


def _as_it_will_be_read(file: WardPeriod, words: Mapping[NurseDay, str]) -> Rota:
    """A cell that we write names no skill."""
    ward = file.ward
    duties = []
    for nurse in ward.nurse_index:
        for day in range(ward.days):
            if words.get((nurse, day)) in ward.shift_index:
                duties.append(Duty(nurse, day, words[nurse, day]))
            elif (nurse, day) not in words and (nurse, day) in file.entries:
                entered = file.entries[nurse, day].duties
                duties += [Duty(nurse, day, shift, skill or None) for shift, skill in entered]
    return Rota(tuple(duties))


def _cells_that_are_read(file: WardPeriod) -> set[Place]:
    cells = []
    for block in file.blocks:
        cells += [cell for row in [*block.above, block.header] for cell in row]
        for row in block.nurses.values():
            cells += [row[column] for column in [block.name_column, *block.days]]
    return {cell.place[1:] for cell in cells if isinstance(cell.place, SheetCell)}


def _tell_of_growth(roster: RosterSheet, words: Mapping[NurseDay, str], growth: Growth) -> None:
    title = roster.sheet.title
    if not roster.is_ours and not all(map(roster.locate, words)):
        message = "note: the sheet %s has grown. Check that your formulas and print area cover it."
        log.warning(message, title)
    if growth.is_underneath:
        log.warning("note: the new days on the sheet %s stand underneath the others.", title)
    if growth.in_full_dates:
        message = (
            "note: the days on the sheet %s are now headed by full dates, so that they keep their "
            "month. Check any formulas that use those headings."
        )
        log.warning(message, title)


def _tell_of_formulas(sheet: Sheet, places: set[Place]) -> None:
    cause = "a formula stood here, and the plan has taken its place"
    for message in messages((SheetCell(sheet.title, *place), cause) for place in sorted(places)):
        log.warning("note: %s.", message)
