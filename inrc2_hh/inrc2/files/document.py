"""Problem objects as the plain data of the organisers' JSON, which every writer starts from."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

from inrc2_hh.formats.tree import HISTORY, ROSTER, SCENARIO, WEEK
from inrc2_hh.inrc2.files import keys
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import ANY_SHIFT, NO_SHIFT, Contract, Scenario
from inrc2_hh.inrc2.records.week import Requirement, Week
from inrc2_hh.model.weekdays import DAY_NAMES, DAYS

Part = Scenario | Week | History | Roster


def document(part: Part) -> tuple[str, dict[str, Any]]:
    """The kind of file that holds a part, and its content."""
    if isinstance(part, Scenario):
        return SCENARIO, {
            "id": part.name,
            "numberOfWeeks": part.weeks,
            "skills": list(part.skills),
            "shiftTypes": [_keyed(keys.SHIFT, s.name, *astuple(s.run)) for s in part.shifts],
            "forbiddenShiftTypeSuccessions": [
                _keyed(keys.SUCCESSION, s.name, list(s.forbidden_next)) for s in part.shifts
            ],
            "contracts": [_contract(contract) for contract in part.contracts],
            "nurses": [_keyed(keys.NURSE, n.name, n.contract, list(n.skills)) for n in part.nurses],
        }
    if isinstance(part, Week):
        return WEEK, {
            "scenario": part.scenario,
            "requirements": [_requirement(need) for need in part.requirements],
            "shiftOffRequests": [
                _keyed(keys.REQUEST, r.nurse, r.shift or ANY_SHIFT, DAY_NAMES[r.day])
                for r in part.requests
            ],
        }
    heading = {"week": part.week, "scenario": part.scenario}
    if isinstance(part, History):
        nurses = [
            _keyed(keys.NURSE_HISTORY, *(NO_SHIFT if v is None else v for v in astuple(past)))
            for past in part.nurses
        ]
        return HISTORY, {**heading, "nurseHistory": nurses}
    assignments = [
        _keyed(keys.ASSIGNMENT, a.nurse, DAYS[a.day], a.shift, a.skill) for a in part.assignments
    ]
    return ROSTER, {**heading, "assignments": assignments}


def _keyed(fields: Sequence[str], *values: object) -> dict[str, object]:
    return dict(zip(fields, values, strict=True))


def _contract(c: Contract) -> dict[str, object]:
    limits = (*astuple(c.assignments), *astuple(c.work_run), *astuple(c.rest_run))
    return _keyed(keys.CONTRACT, c.name, *limits, c.max_weekends, int(c.complete_weekends))


def _requirement(need: Requirement) -> dict[str, object]:
    days = [_keyed(keys.COVER, *cover) for cover in zip(need.minimum, need.optimum, strict=True)]
    return _keyed(keys.REQUIREMENT, need.shift, need.skill, *days)
