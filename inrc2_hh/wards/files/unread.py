"""Naming whatever looks like an entry of the roster, and is not read as one.

It is refused where a nurse could be rostered against it and the cure is plain, and else noted.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from inrc2_hh.formats.tree import folded
from inrc2_hh.model.errors import nearest, shown
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.codes import Codes, away_word, speaks_of_absence
from inrc2_hh.wards.files.day_row import day_headings
from inrc2_hh.wards.files.document import Cell, Document, is_comment, is_total
from inrc2_hh.wards.files.roster_layout import Block, Row, cell_at

_KEY = re.compile(r"(?i)(key|legend|codes?|abbreviations?)\b")
_OWN_ROW = re.compile(r"(?i)(count|notes?|remarks?|comments?|week|wk|events?|needed|required)\b|\*")
_OWN_COLUMN = re.compile(r"(?i)total|\bsum\b|hours|remark|note|comment|prefer|band|grade|role|team")
_NUMBER = re.compile(r"[-+]?[\d.,:% ]+|#.*|true|false", re.IGNORECASE)
_WORD = re.compile(r"\w[\w'-]*")


def name_the_unread(document: Document, ward: Ward, blocks: Sequence[Block], codes: Codes) -> None:
    check = _Check(document, ward, codes)
    table = document.tables.get("roster")
    if table and not any(block.days for block in blocks):
        check.without_days([table.header, *table.rows], blocks)
    for block in blocks:
        if block.days:
            check.columns(block)
            check.rows(block)
            check.marks(block)
    check.leave_before_the_period(blocks)
    for title, rows in document.other_sheets.items():
        check.other_sheet(title, rows)


class _Check:
    def __init__(self, document: Document, ward: Ward, codes: Codes) -> None:
        self._document = document
        self._ward = ward
        self._codes = codes
        self._example = ward.date(0) if ward.is_dated else 0
        self._names = {folded(name) for name in ward.nurse_index}
        # People write one word of a name, too.
        words = {word for name in self._names for word in _WORD.findall(name)}
        self._words = {word for word in words if not word.isdigit()} - {"nurse", "sister"}

    def without_days(self, rows: Iterable[Row], blocks: Sequence[Block]) -> None:
        refused = {place for place, _ in self._document.faults}
        if any(cell.place in refused for block in blocks for cell in block.header):
            return  # Its days were found, and refused.
        cause = (
            "no row of days was found above the roster's entries. Put the nurses down the side, "
            f"and the days along the top with one column for each, as {self._example}"
        )
        for row in rows:
            for cell in [] if is_comment(row) else row:
                is_remark = speaks_of_absence(cell.text) and self._names_a_nurse(cell.text)
                if self._is_entry(cell) or is_remark:
                    self._document.faults.append((cell.place, cause))

    def columns(self, block: Block) -> None:
        """The nurses' cells that stand under no day."""
        for row in block.nurses.values():
            for column, cell in enumerate(row):
                if column in block.days or column == block.name_column or not cell.text:
                    continue
                heading = cell_at(block.header, column)
                is_stray = self._is_entry(cell) and not _OWN_COLUMN.search(heading.text)
                is_beside = is_stray and column > min(block.days)
                is_under_leave = speaks_of_absence(heading.text) and not _is_number(cell)
                if is_stray and re.search(r"\d", heading.text):
                    cause = f"{shown(heading.text)} heads a column of the roster, but is no day"
                    advice = f"Type it as {self._example}, or empty the column"
                    self._document.faults.append((heading.place, f"{cause}. {advice}"))
                elif is_beside or is_under_leave or speaks_of_absence(cell.text):
                    self._note(cell, "stands under no day")

    def rows(self, block: Block) -> None:
        """The rows that are no nurse's."""
        for row in block.above:
            if is_comment(row) or not any(self._names_a_nurse(cell.text) for cell in row):
                continue
            for cell in row:
                if speaks_of_absence(cell.text) or self._is_away(cell):
                    self._note(cell, "stands above the row of days")
        is_key = False
        is_under_leave = False
        for row in block.others:
            label = cell_at(row, block.name_column)
            first = next((cell.text for cell in row if cell.text), "")
            is_key = bool(_KEY.match(first)) or (is_key and not label.text)
            if self._explains_codes(row) or is_key:
                continue
            self._other_row(block, row, label, is_under_leave)
            if not self._names_a_nurse(first):
                is_under_leave = speaks_of_absence(first)

    def marks(self, block: Block) -> None:
        """Comments, and empty cells of the period that have a colour of their own."""
        columns = [column for column, day in block.days.items() if 0 <= day < self._ward.days]
        cells = [[cell_at(row, column) for column in columns] for row in block.nurses.values()]
        headings = [cell_at(block.header, column) for column in columns]
        names = [cell_at(row, block.name_column) for row in block.nurses.values()]
        for cell in [*headings, *names]:
            if speaks_of_absence(cell.comment):
                self._note_mark(cell, "the comment on this cell")
        keys = [row for row in [*block.above, *block.others] if any(map(self._is_on_leave, row))]
        for_leave = {cell.fill for row in keys for cell in row} - {0}
        of_columns = [_usual_fill(column) for column in zip(*cells, strict=True)]
        for row in cells:
            of_row = _usual_fill(row)
            for cell, heading, of_column in zip(row, headings, of_columns, strict=True):
                is_usual = cell.fill in (0, of_column, heading.fill)
                if not cell.text and cell.comment:
                    self._note_mark(cell, "the comment on this empty cell")
                elif not (cell.text or is_usual) and (
                    cell.fill != of_row or cell.fill in for_leave
                ):
                    self._note_mark(cell, "the colour of this empty cell")

    def leave_before_the_period(self, blocks: Sequence[Block]) -> None:
        """Leave with no shift around it is no history. Its month's name may be an old one."""
        days = [day for block in blocks for day in block.days.values()]
        cells = [
            cell_at(row, column)
            for block in blocks
            for row in block.nurses.values()
            for column in block.days
        ]
        if not days or max(days) >= 0 or any(self._codes.is_duty(cell.text) for cell in cells):
            return
        cause = "this leave is read as before the period. If it is not, correct the days' month"
        for cell in filter(self._is_away, cells):
            self._document.note(cell, cause)

    def other_sheet(self, title: str, rows: Sequence[Row]) -> None:
        """A nurse's row there that holds leave or shifts, or any on a sheet that is called so."""
        cause = (
            "this looks like leave or shifts, but only the sheets Roster, and Leave and wishes, "
            "are read. If it is to count, enter it there"
        )
        for row in rows:
            if not any(self._names_a_nurse(cell.text) for cell in row):
                continue
            found = [cell for cell in row if self._is_on_leave(cell)]
            shifts = [cell for cell in row if self._is_entry(cell)]
            if not found and len(shifts) > 2:
                found = shifts
            if not found and speaks_of_absence(title):
                found = [cell for cell in row if cell.text][1:2]
            for cell in found:
                self._document.note(cell, cause)

    def _other_row(self, block: Block, row: Row, label: Cell, is_under_leave: bool) -> None:
        cells = {day: row[column] for column, day in block.days.items() if column < len(row)}
        entries = {day: cell for day, cell in cells.items() if self._is_entry(cell)}
        if entries and folded(label.text) in self._names:
            cause = f"{shown(label.text)} is given twice. Keep each nurse's entries in one row"
            self._document.faults.append((label.place, cause))
            return
        is_code = bool(label.text and self._codes.meaning_or_none(label.text))
        is_own = is_code or is_total(label.text) or _OWN_ROW.match(label.text)
        if entries and not is_own and len(day_headings([cell.text for cell in row])) < 2:
            self._stranger(block, label, entries)
            return
        is_for_leave = speaks_of_absence(label.text) or bool(label.text and away_word(label.text))
        is_about_leave = is_under_leave or any(map(self._is_on_leave, row))
        for column, cell in enumerate(row):
            if not cell.text or block.days.get(column, 0) < 0:
                continue
            is_named = self._names_a_nurse(cell.text)
            if column in block.days and cell.text != label.text:
                is_unread = (
                    is_named or self._is_away(cell) or (is_for_leave and not _is_number(cell))
                )
            else:
                is_unread = is_named and is_about_leave
            if is_unread:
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

    def _note_mark(self, cell: Cell, what: str) -> None:
        self._document.note(cell, f"{what} is not read. For leave, type leave under its days")

    def _explains_codes(self, row: Row) -> bool:
        """Such as `E`, `Early`, or `AL = annual leave`."""
        texts = list(dict.fromkeys(cell.text for cell in row if cell.text))
        if not texts or any(map(self._names_a_nurse, texts)):
            return False
        if all(re.match(r"\S{1,5} ?(=|:| - | – )", text) for text in texts):
            return True
        if len(texts) % 2 or self._codes.meaning_or_none(texts[0]) is None:
            return False
        return all(
            len(code) < len(words) for code, words in zip(texts[::2], texts[1::2], strict=True)
        )

    def _is_entry(self, cell: Cell) -> bool:
        """A shift or an absence. A number is none, unless it is a shift's name."""
        meaning = self._codes.meaning_or_none(cell.text) if cell.text else None
        if meaning is None:
            return False
        if _is_number(cell) and (cell.formula or cell.text not in self._ward.shift_index):
            return False
        return bool(meaning.duties) or meaning.is_absence

    def _is_away(self, cell: Cell) -> bool:
        return self._is_entry(cell) and self._codes.meaning(cell.text).is_absence

    def _is_on_leave(self, cell: Cell) -> bool:
        return speaks_of_absence(cell.text) or self._is_away(cell)

    def _names_a_nurse(self, text: str) -> bool:
        if folded(text) in self._names:
            return True
        words = (word for word in _WORD.findall(text[:500]) if not word.islower())
        return any(
            folded(word).removesuffix("'s") in self._words for word in words if len(word) > 1
        )


def _is_number(cell: Cell) -> bool:
    return bool(_NUMBER.fullmatch(cell.text))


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
