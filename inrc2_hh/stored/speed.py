"""`speed.json`: how much work this machine does in a second."""

import logging
import os
import uuid
from contextlib import suppress
from pathlib import Path

from inrc2_hh.formats.disk import make_folder, require_writable
from inrc2_hh.formats.stored import opened, store
from inrc2_hh.model.errors import InputError

log = logging.getLogger(__name__)

FORMAT = "inrc2-hh speed"
VERSION = 1
# Units of work a second: half of what the reference machine does.
CAUTIOUS_RATE = 5e8


def speed_file() -> Path:
    home = os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config")
    return Path(os.environ.get("INRC2_SPEED") or Path(home, "inrc2-hh", "speed.json"))


def work_rate() -> float:
    """The rate that is stored for this machine, or else the cautious one."""
    if not os.path.exists(speed_file()):
        return CAUTIOUS_RATE
    try:
        with opened(speed_file(), FORMAT, VERSION, may_be_unnamed=True) as stored:
            if not 0 < stored["work_per_second"] < 1e12:
                raise ValueError("its rate is out of range")
            return float(stored["work_per_second"])
    except InputError as error:
        log.warning("%s. It is ignored: run inrc2-hh benchmark again.", error)
        return CAUTIOUS_RATE


def awaits_first_rate() -> bool:
    """Whether no rate is stored yet, and one could be."""
    if os.path.exists(speed_file()):
        return False
    try:
        make_folder(speed_file().parent)
        require_writable(speed_file())
    except InputError:
        return False
    return True


def store_first_rate(rate: float) -> None:
    """Unless there is one already, or it cannot be stored. Of several processes, the first wins."""
    target = Path(os.path.realpath(speed_file()))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    with suppress(InputError, OSError):
        try:
            store(draft, FORMAT, VERSION, {"work_per_second": rate})
            _put_in_place(draft, target)
        finally:
            draft.unlink(missing_ok=True)


def _put_in_place(draft: Path, target: Path) -> None:
    """A link appears whole, and never takes the place of a file."""
    try:
        os.link(draft, target)
    except OSError:
        if not target.exists():  # This file system has no links.
            draft.rename(target)


def store_work_rate(rate: float) -> Path:
    make_folder(speed_file().parent)
    store(speed_file(), FORMAT, VERSION, {"work_per_second": rate})
    return speed_file()
