"""One open ward: its draft, the steps to undo and redo, and its search."""

import secrets
import threading
from itertools import count
from pathlib import Path

from inrc2_hh import InputError, WardDraft
from inrc2_hh.app.messages import Edit, Save, SearchOrder, SearchState, WardState
from inrc2_hh.app.notes import collected_notes
from inrc2_hh.app.refusals import Conflict, Missing
from inrc2_hh.app.search import Search

_MOST_UNDONE = 200
_STALE = "This ward was changed in another tab or program, so nothing was done."
_ON_DISK = "The workbook has changed on disk since you opened it, so it was not overwritten."


class Desk:
    """A change is on disk, in the draft's file, before it is answered."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._lock = threading.RLock()
        self._notes: list[str] = []
        self._search: Search | None = None
        self._start_from(self._resumed())

    def draft(self) -> WardDraft:
        with self._lock:
            self._catch_up(None)
            return self._draft

    def state(self) -> WardState:
        with self._lock:
            self._catch_up(None)
            return self._state(self._draft)

    def edit(self, edit: Edit) -> WardState:
        with self._lock:
            self._catch_up(edit.revision)
            undo = list(self._undo)
            redo = list(self._redo)
            draft = self._draft
            if edit.go == "undo" and undo:
                redo.append(draft)
                draft = undo.pop()
            elif edit.go == "redo" and redo:
                undo.append(draft)
                draft = redo.pop()
            elif edit.go == "discard":
                undo.append(draft)
                draft = WardDraft(self._path)
            if edit.period:
                draft = draft.with_period(edit.period.first, edit.period.last)
            edited = _edited(draft, edit)
            if edited is not draft:
                undo.append(draft)
                redo.clear()
            edited.setup()  # If it cannot even be shown, it is not kept.
            edited.keep()
            self._take(edited, undo[-_MOST_UNDONE:], redo)
            return self._state(edited)

    def save(self, save: Save) -> WardState:
        with self._lock, collected_notes() as notes:
            self._catch_up(save.revision)
            if not self._path.exists():  # Nothing can be overwritten, so it is put back.
                saved = self._draft.save(self._path)
            elif save.as_copy:
                copy = _unused(self._path.with_stem(f"{self._path.stem} (my edits)"))
                self._draft.save(copy)
                notes.append(f"Your edits are saved in {copy.name}.")
                saved = WardDraft(self._path)
            elif not self._draft.is_current():
                raise Conflict(_ON_DISK)
            else:
                saved = self._draft.save()
            saved.keep()
            self._start_from(saved)
            self._notes += notes
            return self._state(saved)

    def start_search(self, order: SearchOrder) -> SearchState:
        if (order.kind == "mend") != (order.since is not None):
            raise InputError("`since` is needed for mending, and only for that")
        if order.kind != "plan" and (order.cells is not None or order.bound):
            raise InputError("`cells` and `bound` are only for planning")
        with self._lock:
            self._catch_up(order.revision)
            if self._search and self._search.is_running:
                raise Conflict("A search is running for this ward already.")
            self._draft.roster()  # which refuses tables that have faults
            self._search = Search(self._draft, order, self._revision)
            return self._search.state

    def search(self) -> Search:
        if self._search is None:
            raise Missing("No search has been started for this ward.")
        return self._search

    def end_search(self) -> SearchState:
        """One that is running stops, and one that has ended is forgotten."""
        with self._lock:
            search = self.search()
            if search.is_running:
                search.stop()
            else:
                self._search = None
            return search.state

    def _resumed(self) -> WardDraft:
        try:
            return WardDraft(self._path, resume=True)
        except InputError as error:
            draft = WardDraft(self._path)
            aside = _unused(draft.draft_path.with_suffix(".unread"))
            draft.draft_path.rename(aside)
            cause = f"The file of unsaved edits {error.cause}."
            self._notes.append(f"{cause} It is set aside as {aside.name}.")
            return draft

    def _start_from(self, draft: WardDraft) -> None:
        self._take(draft, [], [])

    def _take(self, draft: WardDraft, undo: list[WardDraft], redo: list[WardDraft]) -> None:
        self._draft = draft
        self._undo = undo
        self._redo = redo
        self._revision = secrets.token_hex(8)
        self._kept = _signature(draft.draft_path)

    def _catch_up(self, revision: str | None) -> None:
        """With a second server's edits, and with a workbook that changed while it had none."""
        draft = self._draft
        if _signature(draft.draft_path) != self._kept:
            self._start_from(self._resumed())
        elif not draft.has_edits and not draft.is_current():
            self._start_from(WardDraft(self._path))
            self._notes.append("The workbook has changed on disk, and was read again.")
        if revision not in (None, self._revision):
            raise Conflict(_STALE)

    def _state(self, draft: WardDraft) -> WardState:
        notes = self._notes
        self._notes = []
        return WardState(
            name=self._path.name,
            revision=self._revision,
            has_edits=draft.has_edits,
            can_undo=bool(self._undo),
            can_redo=bool(self._redo),
            changed_on_disk=not draft.is_current(),
            has_search=self._search is not None,
            notes=notes,
            setup=draft.setup(),
            roster=None if draft.has_faults else draft.roster(),
        )


def _edited(draft: WardDraft, edit: Edit) -> WardDraft:
    if edit.cells:
        draft = draft.with_cells({(c.table, c.row, c.column): c.text for c in edit.cells})
    if edit.set_aside:
        draft = draft.with_row_set_aside(edit.set_aside)
    if edit.words:
        draft = draft.with_words({(c.nurse, c.date): c.word for c in edit.words})
    if edit.pin:
        draft = draft.with_pins({(c.nurse, c.date): True for c in edit.pin})
    if edit.unpin:
        draft = draft.with_pins({(c.nurse, c.date): False for c in edit.unpin})
    return draft


def _signature(path: Path) -> tuple[int, int] | None:
    """Each writing makes a new file, so this changes with it."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns


def _unused(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem} {number}") for number in count(2))
    if not path.exists() and not path.is_symlink():
        return path
    return next(name for name in names if not name.exists() and not name.is_symlink())
