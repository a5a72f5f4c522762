"""The nurses' calendars, written beside the workbook and packed for a download."""

import base64
import io
import zipfile
from pathlib import Path

from inrc2_hh import InputError, WardDraft, WardFile
from inrc2_hh.app.messages import Calendars
from inrc2_hh.app.notes import collected_notes
from inrc2_hh.app.refusals import Conflict


def hand_out(draft: WardDraft) -> Calendars:
    """Of the saved workbook, so that no nurse gets shifts that the ward has no record of."""
    if draft.has_edits:
        raise Conflict("Save the ward first: calendars are made from its workbook.")
    dates = draft.roster().dates
    path = Path(draft.path)
    folder = path.with_name(f"{path.stem} calendars")
    if folder.is_symlink() or any(file.is_symlink() for file in folder.glob("*")):
        raise InputError("is or holds a link, and links are not followed", file=folder.name)
    file = WardFile(path, first=dates[0], last=dates[-1])
    with collected_notes() as notes:
        handout = file.write_calendars(folder)
    if handout.unclaimed:
        names = ", ".join(each.name for each in handout.unclaimed)
        notes.append(f"Hand out {names} too: those shifts are cancelled, as nobody has that name.")
    if handout.kept:
        notes.append("Shifts that are past keep the times that were handed out.")
    files = [*handout.paths.values(), *handout.unclaimed]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for each in files:
            archive.write(each, each.name)
    return Calendars(
        folder=folder.name,
        files=[each.name for each in files],
        archive=base64.b64encode(packed.getvalue()).decode(),
        notes=notes,
    )
