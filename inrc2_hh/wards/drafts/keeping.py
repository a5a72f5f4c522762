"""The file beside a workbook that keeps its unsaved edits.

It holds the workbook as it was read too. So the edits can still be saved as a copy after the
workbook itself has changed.
"""

import base64
import os
from datetime import date
from pathlib import Path

from inrc2_hh.formats.stored import opened, store
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.drafts.edits import Edits
from inrc2_hh.wards.drafts.saved import TABLES, Saved
from inrc2_hh.wards.files.dates import Period

_FORMAT = "inrc2-hh draft"
_VERSION = 1
_OWNER_ONLY = 0o600


def draft_path(workbook: str) -> Path:
    path = Path(workbook)
    return path.with_name(f".{path.name}.draft.json")


def keep(saved: Saved, edits: Edits) -> None:
    path = draft_path(saved.path)
    if path.is_symlink():
        raise InputError("is a link, and unsaved edits are not kept elsewhere", file=str(path))
    if not edits.are_any:
        path.unlink(missing_ok=True)
        return
    pins = [[nurse, str(day)] for nurse, day in sorted(edits.pins or ())]
    content = {
        "period": edits.period and [str(day) for day in edits.period],
        "tables": [[*place, text] for place, text in edits.tables.items()],
        "renamed": edits.renamed,
        "roster": [[nurse, str(day), word] for (nurse, day), word in edits.roster.items()],
        "pins": None if edits.pins is None else pins,
        "workbook": base64.b64encode(saved.data).decode(),
    }
    # It tells who is sick, and a file that is replaced keeps its mode.
    try:
        os.close(os.open(path, os.O_CREAT | os.O_WRONLY, _OWNER_ONLY))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", file=str(path)) from None
    store(path, _FORMAT, _VERSION, content)


def kept(workbook: str) -> tuple[Saved, Edits] | None:
    path = draft_path(workbook)
    if not path.exists() or not path.stat().st_size:
        return None
    with opened(path, _FORMAT, _VERSION) as content:
        period = content["period"] and Period(*map(date.fromisoformat, content["period"]))
        tables = {
            (name, int(row), str(column)): str(text)
            for name, row, column, text in content["tables"]
        }
        if not {name for name, _, _ in tables} <= set(TABLES):
            raise ValueError("it names a table that no ward has")
        renamed = tuple((str(of), str(old), str(new)) for of, old, new in content["renamed"])
        roster = {
            (str(nurse), date.fromisoformat(day)): str(word)
            for nurse, day, word in content["roster"]
        }
        pins = None
        if content["pins"] is not None:
            pins = frozenset(
                (str(nurse), date.fromisoformat(day)) for nurse, day in content["pins"]
            )
        saved = Saved(workbook, base64.b64decode(content["workbook"], validate=True))
        return saved, Edits(period, tables, renamed, roster, pins)
