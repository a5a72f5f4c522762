"""One small file of each kind, with a name that needs more than ASCII."""

from inrc2_hh import (
    Limits,
    NurseHistory,
    Request,
    read_history,
    read_roster,
    read_scenario,
    read_week,
)
from tests.wards import history_of, roster_of, small_ward, week_of

WARD = small_ward(["Zoë", "Bob"], weeks=4, total=Limits(7, 22), work=Limits(3, 5))
PARTS = {
    "scenario": WARD,
    "week": week_of(
        WARD, {(0, "Early", "Care"): (1, 2)}, [Request("Zoë", None, 0), Request("Bob", "Late", 3)]
    ),
    "history": history_of(
        WARD, NurseHistory("Zoë", 11, 0, "Late", 2, 3), NurseHistory("Bob", rest_run=4), week=1
    ),
    "roster": roster_of(WARD, 1, **{"Zoë": "L--E", "Bob": "EE"}),
}


def read_as(kind, path):
    if kind == "scenario":
        return read_scenario(path)
    return {"week": read_week, "history": read_history, "roster": read_roster}[kind](path, WARD)
