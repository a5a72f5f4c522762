"""Where a roster's new days go, so that all of its days are read as they are meant.

A heading such as `3` or `Mon` is read together with its row, its titles and the period that was
last planned. New days change all of those. So we try each way to add them, and read the result.
"""

from collections.abc import Mapping

from inrc2_hh.formats.xlsx.book import open_book
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.files.build import WardPeriod, build
from inrc2_hh.wards.files.dates import written_date
from inrc2_hh.wards.workbook.layout import PLANNED
from inrc2_hh.wards.workbook.reading import read_document
from inrc2_hh.wards.workbook.roster_sheet import Growth, NurseDay, RosterSheet

# The planner's headings are changed only if nothing else will do.
_WAYS = (
    Growth(),
    Growth(is_underneath=True),
    Growth(in_full_dates=True),
    Growth(is_underneath=True, in_full_dates=True),
)


def safe_growth(
    workbook: bytes, file: WardPeriod, words: Mapping[NurseDay, str], is_planned: bool
) -> Growth:
    """The first way to enter these words that is read back. See `with_roster`."""
    known = {day for block in file.blocks for day in block.days.values()}
    has_new_days = any(day not in known for _, day in words)
    if not file.ward.is_dated or not has_new_days or not _has_partial_dates(file):
        return Growth()
    for growth in _WAYS:
        book = open_book(workbook)
        roster = RosterSheet(book, file)
        roster.enter(words, growth)
        if is_planned and file.period:
            book.set_own_property(PLANNED, f"{file.period.first} {file.period.last}")
        try:
            again = build(read_document(book.saved()), None, file.period)
        except InputError:
            continue
        if roster.has_the_days_of(again.blocks):
            return growth
    raise InputError(
        "the sheet Roster could not be read with these days added. "
        f"Head its days with full dates, as {file.ward.date(0)}, and its other columns with words"
    )


def _has_partial_dates(file: WardPeriod) -> bool:
    """A column of the planner's own that is headed by a number counts too."""
    headings = (written_date(cell.text) for block in file.blocks for cell in block.header)
    return any(heading and not heading.day_first.year for heading in headings)
