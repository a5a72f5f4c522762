"""A `WardFile` over a document in memory, with words laid over its roster."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from inrc2_hh.wards.borders import Judge
from inrc2_hh.wards.drafts.saved import Saved
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.codes import LEAVE, OFF, SICK
from inrc2_hh.wards.files.document import Cell, Document, Table
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.roster_layout import cell_at
from inrc2_hh.wards.files.roster_table import NurseDay, rota_of
from inrc2_hh.wards.ward_file import WardFile

if TYPE_CHECKING:
    from inrc2_hh.solve.jobs import PlanResult

Words = Mapping[NurseDay, str]


class DraftSource(WardSource):
    def __init__(self, saved: Saved, document: Document) -> None:
        self.path = saved.path
        self.data = saved.data
        self.is_workbook = True
        self._benchmark = None
        self._document = document


class Opened(WardFile):
    """It plans, mends and finds stand-ins as any `WardFile` does. It is not for saving."""

    def __init__(self, saved: Saved, document: Document, period: WardPeriod) -> None:
        self._source = DraftSource(saved, document)
        self._period = period
        self._saved = saved
        self.document = document
        self.path = saved.path
        self.ward = period.ward
        self.rota = rota_of(period.ward, period.entries)
        self.words = {cell: entry.word for cell, entry in period.entries.items()}

    @property
    def period(self) -> WardPeriod:
        return self._period

    @property
    def judge(self) -> Judge:
        return self._judge

    def searched(self) -> WardPeriod:
        """The period as a search sees it, with the days after it."""
        return self._extended()

    def with_document(self, document: Document) -> "Opened":
        """The same period of another document."""
        period = DraftSource(self._saved, document).build(self._period.period, is_quiet=True)
        return Opened(self._saved, document, period)

    def with_words(self, words: Words) -> "Opened":
        """Read afresh, since leave and earlier days change what the rules ask."""
        if not words:
            return self
        tables = {**self.document.tables, "roster": self._roster_with(words)}
        return self.with_document(replace(self.document, tables=tables, other_sheets={}))

    def _scored(self, searched: WardPeriod, result: "PlanResult") -> "PlanResult":
        """The search's own score stays, since its bound is of the same days."""
        return result

    def _roster_with(self, words: Words) -> Table:
        """One plain table under whole dates, however the planner's own is laid out."""
        ward = self.ward
        cells = {}
        for block in self._period.blocks:
            for nurse, row in block.nurses.items():
                for column, day in block.days.items():
                    cells[nurse, day] = cell_at(row, column)
        # A shift may be called Leave, so these words go in as their codes.
        short = self._period.codes.short
        codes = {word: short[word] for word in (OFF, LEAVE, SICK)}
        for cell, word in words.items():
            cells[cell] = Cell(codes.get(word, word))
        days = sorted({day for _, day in cells})
        table = Table([Cell("Nurse"), *(Cell(str(ward.date(day))) for day in days)])
        empty = Cell("")
        for nurse in ward.nurse_index:
            table.rows.append([Cell(nurse), *(cells.get((nurse, day), empty) for day in days)])
        return table
