"""Naming whatever looks like an entry of the roster, and is not read as one.

It is refused where a nurse could be rostered against it and the cure is plain, and else noted.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from inrc2_hh.model.errors import nearest, shown
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.codes import Codes, speaks_of_absence
from inrc2_hh.wards.files.day_row import day_headings
from inrc2_hh.wards.files.document import Cell, Document, is_comment, is_total
from inrc2_hh.wards.files.roster_layout import Block, Row, cell_at

_KEY = re.compile(r"(?i)(key|legend|codes?|abbreviations?)\b")
_OWN_ROW = re.compile(r"(?i)(count|notes?|remarks?|comments?|week|wk|events?|needed|required)\b|\*")
_OWN_COLUMN = re.compile(r"(?i)total|\bsum\b|hours|remark|note|comment|prefer|band|grade|role|team")
_NUMBER = re.compile(r"[-+]?[\d.,:%/ ]+|#.*|true|false", re.IGNORECASE)


def name_the_unread(document: Document, ward: Ward, blocks: Sequence[Block], codes: Codes) -> None:
    check = _Check(document, ward, codes)
    table = document.tables.get("roster")
    if table and not any(block.days for block in blocks):
        check.without_days([table.header, *table.rows], blocks)
        blocks = []
    for block in blocks:
        check.columns(block)
        check.rows(block)
        check.marks(block)
    for title, rows in document.other_sheets.items():
        check.other_sheet(title, rows)


class _Check:
    def __init__(self, document: Document, ward: Ward, codes: Codes) -> None:
        self._document = document
        self._ward = ward
        self._codes = codes
        self._example = ward.date(0) if ward.is_dated else 0
        self._folded = {name.casefold() for name in ward.nurse_index}

    def without_days(self, rows: Iterable[Row], blocks: Sequence[Block]) -> None:
        if any(
            place == cell.place
            for place, _ in self._document.faults
            for b in blocks
            for cell in b.header
        ):
            return  # Its days were found, and refused.
        cause = (
            "no row of days was found above the roster's entries. Put the nurses down the side, "
            f"and the days along the top, as {self._example}"
        )
        for row in rows:
            for cell in [] if is_comment(row) else row:
                if self._is_entry(cell) or self._is_about_absence(cell):
                    self._document.faults.append((cell.place, cause))

    def columns(self, block: Block) -> None:
        """The nurses' cells that stand under no day."""
        if not block.days:
            return
        for row in block.nurses.values():
            for column, cell in enumerate(row):
                if column in block.days or column == block.name_column or not cell.text:
                    continue
                heading = cell_at(block.header, column)
                is_own = bool(_OWN_COLUMN.search(heading.text))
                is_day_like = re.search(r"\d", heading.text) and not is_own
                is_among_days = min(block.days) < column < max(block.days)
                if self._is_entry(cell) and is_day_like:
                    cause = f"{shown(heading.text)} heads a column of the roster, but is no day"
                    advice = f"Type it as {self._example}, or empty the column"
                    self._document.faults.append((heading.place, f"{cause}. {advice}"))
                elif (
                    self._is_entry(cell)
                    and not is_own
                    and (is_among_days or column > max(block.days))
                ) or speaks_of_absence(cell.text):
                    self._note(cell, "stands under no day")

    def rows(self, block: Block) -> None:
        """The rows that are no nurse's."""
        for row in block.above:
            has_name = any(self._is_about_a_nurse(cell.text) for cell in row)
            for cell in row if has_name and not is_comment(row) else ():
                if speaks_of_absence(cell.text) or self._is_entry(cell):
                    self._note(cell, "stands above the row of days")
        is_key = False
        for row in block.others if block.days else ():
            label = cell_at(row, block.name_column)
            first = next((cell.text for cell in row if cell.text), "")
            is_key = bool(_KEY.match(first)) or (is_key and not label.text)
            if not is_key and not self._explains_codes(row):
                self._other_row(block, row, label)

    def marks(self, block: Block) -> None:
        """Empty cells of the period that have a comment on leave, or a colour of their own."""
        columns = [column for column, day in block.days.items() if 0 <= day < self._ward.days]
        cells = [[cell_at(row, column) for column in columns] for row in block.nurses.values()]
        of_columns = [_usual_fill(column) for column in zip(*cells, strict=True)]
        for row in cells:
            of_row = _usual_fill(row)
            for cell, of_column in zip(row, of_columns, strict=True):
                if not cell.text and speaks_of_absence(cell.comment):
                    cause = (
                        "the comment on this empty cell is not read. For leave, type leave in it"
                    )
                    self._document.note(cell, cause)
                elif not cell.text and cell.fill not in (0, of_row, of_column):
                    cause = "the colour of this empty cell is not read. For leave, type leave in it"
                    self._document.note(cell, cause)

    def other_sheet(self, title: str, rows: Sequence[Row]) -> None:
        """A nurse's row there that holds leave or shifts, or any on a sheet that is called so."""
        cause = (
            "this looks like leave or shifts, but only the sheets Roster, and Leave and wishes, "
            "are read. If it is to count, enter it there"
        )
        is_on_leave = speaks_of_absence(title)
        for row in rows:
            if not any(self._is_about_a_nurse(cell.text) for cell in row):
                continue
            found = [cell for cell in row if speaks_of_absence(cell.text) or self._is_away(cell)]
            shifts = [cell for cell in row if self._is_entry(cell)]
            if not found and len(shifts) > 2:
                found = shifts
            if not found and is_on_leave:
                found = [cell for cell in row if cell.text][1:2]
            for cell in found:
                self._document.note(cell, cause)

    def _other_row(self, block: Block, row: Row, label: Cell) -> None:
        cells = {day: row[column] for column, day in block.days.items() if column < len(row)}
        entries = {day: cell for day, cell in cells.items() if self._is_entry(cell)}
        is_own = (
            is_total(label.text)
            or _OWN_ROW.match(label.text)
            or (label.text and self._codes.meaning_or_none(label.text))
        )
        if entries and not is_own and len(day_headings([cell.text for cell in row])) < 2:
            self._stranger(block, label, entries)
            return
        is_about_leave = any(speaks_of_absence(cell.text) or self._is_away(cell) for cell in row)
        for column, cell in enumerate(row):
            is_past = block.days.get(column, 0) < 0
            if (
                self._is_about_a_nurse(cell.text)
                and not is_past
                and (is_about_leave or column in block.days)
            ) or (column in block.days and self._is_away(cell) and not is_past):
                self._note(cell, "stands in a row that is no nurse's")

    def _stranger(self, block: Block, label: Cell, entries: dict[int, Cell]) -> None:
        """A row with entries, under a name that is not on the staff or under none."""
        missing = [name for name in self._ward.nurse_index if name not in block.nurses]
        like = _likely_name(label.text, missing)
        ahead = [cell for day, cell in entries.items() if day >= 0]
        works = any(self._codes.is_duty(cell.text) for cell in ahead)
        cause = f"unknown nurse {shown(label.text)}"
        if like and (ahead or nearest(label.text, missing)):
            advice = f"the nearest known one is {like!r}. Spell the name as it is under Staff"
            self._document.faults.append((label.place, f"{cause}; {advice}"))
        elif not label.text:
            cause = "this row has entries but no name. Type the nurse's name, or empty the row"
            if works:
                self._document.faults.append((label.place, cause))
            else:
                self._document.note(label, cause)
        elif works:
            advice = "Add the name under Staff, or put # and a space before it to pass the row over"
            self._document.faults.append((label.place, f"{cause}. {advice}"))
        elif ahead:
            advice = "Spell the name as it is under Staff"
            self._document.note(label, f"{cause}, so the leave in this row is not read. {advice}")
        else:
            cause = f"{shown(label.text)} is no longer on the staff, so those days are not read"
            self._document.note(label, cause)

    def _note(self, cell: Cell, where: str) -> None:
        advice = "If it is to count, put it in the nurse's row, under its day"
        self._document.note(cell, f"{shown(cell.text)} {where}, and is not read. {advice}")

    def _explains_codes(self, row: Row) -> bool:
        """Such as `E`, `Early`, or `AL = annual leave`."""
        texts = list(dict.fromkeys(cell.text for cell in row if cell.text))
        if texts and all(re.match(r"\S{1,5} ?(=|:| - | – )", text) for text in texts):
            return not any(map(self._is_about_a_nurse, texts))
        if not texts or self._codes.meaning_or_none(texts[0]) is None:
            return False
        return (
            all(len(code) < len(words) for code, words in list(pairwise(texts))[::2])
            and len(texts) % 2 == 0
        )

    def _is_entry(self, cell: Cell) -> bool:
        """A shift or an absence. A number is none, unless it is a shift's name or code."""
        meaning = self._codes.meaning_or_none(cell.text) if cell.text else None
        if meaning is None:
            return False
        if _NUMBER.fullmatch(cell.text) and (
            cell.formula or cell.text not in self._ward.shift_index
        ):
            return False
        return bool(meaning.duties) or meaning.is_absence

    def _is_away(self, cell: Cell) -> bool:
        return self._is_entry(cell) and self._codes.meaning(cell.text).is_absence

    def _is_about_absence(self, cell: Cell) -> bool:
        return speaks_of_absence(cell.text) and self._is_about_a_nurse(cell.text)

    def _is_about_a_nurse(self, text: str) -> bool:
        """Whether a name of up to four words stands in it."""
        words = re.findall(r"[\w'’.-]*\w", text.casefold()[:500])
        stretches = (words[at : at + length] for at in range(len(words)) for length in range(1, 5))
        names = {" ".join(stretch).removesuffix("'s") for stretch in stretches}
        return text.casefold() in self._folded or bool(names & self._folded)


def _usual_fill(cells: Iterable[Cell]) -> int:
    """The fill that nearly all of them have, as a weekend's column or a team's row does."""
    fills = Counter(cell.fill for cell in cells)
    for fill, count in fills.most_common(1):
        if 3 * count >= 2 * fills.total():
            return fill
    return 0


def _likely_name(label: str, names: Sequence[str]) -> str | None:
    """A slip, or a name with a word more or less."""
    words = set(re.findall(r"\w+", label.casefold()))
    for name in names if words else ():
        own = set(re.findall(r"\w+", name.casefold()))
        if own and (words <= own or own <= words):
            return name
    return nearest(label, names) if label else None
