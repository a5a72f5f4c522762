"""`speed.json`: how much work this machine does in a second."""

import logging
import os
from pathlib import Path

from inrc2_hh.formats.disk import make_folder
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
    """The rate that `inrc2-hh benchmark` stored for this machine, or else the cautious one."""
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


def store_work_rate(rate: float) -> Path:
    make_folder(speed_file().parent)
    store(speed_file(), FORMAT, VERSION, {"work_per_second": rate})
    return speed_file()
