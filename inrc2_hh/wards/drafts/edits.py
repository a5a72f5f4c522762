"""The edits that a draft lays over its workbook."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from inrc2_hh.wards.files.dates import Period

TablePlace = tuple[str, int, str]  # a table, the sheet's row, and a column's name
DatedCell = tuple[str, date]  # a nurse's day
Renamed = tuple[tuple[str, str, str], ...]


@dataclass(frozen=True)
class Edits:
    """They are never changed in place, so an earlier draft stays as it was.

    Attributes
    ----------
    period
        The one that is open. With None, the workbook says which.
    tables
        The new text of cells.
    renamed
        In order, new names on the sheet Roster: each `staff` or `shifts`, the old and the new.
    roster
        The new word of cells. An empty one clears the cell.
    pins
        All pinned cells. With None, they are those of the workbook.
    """

    period: Period | None = None
    tables: Mapping[TablePlace, str] = field(default_factory=dict)
    renamed: Renamed = ()
    roster: Mapping[DatedCell, str] = field(default_factory=dict)
    pins: frozenset[DatedCell] | None = None

    @property
    def are_any(self) -> bool:
        """Opening another period changes nothing in the workbook."""
        return bool(self.tables or self.renamed or self.roster) or self.pins is not None
