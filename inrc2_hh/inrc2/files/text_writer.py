"""Writing the text format."""

from typing import Any

from inrc2_hh.formats.tree import HISTORY, SCENARIO, WEEK
from inrc2_hh.model.errors import InputError


def spell(kind: str, document: dict[str, Any]) -> str:
    def listed(keyword: str, key: str) -> list[str]:
        return [f"{keyword} = {len(document[key])}", *map(_line, document[key])]

    if kind == SCENARIO:
        sections = [
            [f"SCENARIO = {_line(document['id'])}"],
            [f"WEEKS = {document['numberOfWeeks']}"],
            listed("SKILLS", "skills"),
            listed("SHIFT_TYPES", "shiftTypes"),
            [
                "FORBIDDEN_SHIFT_TYPES_SUCCESSIONS",
                *map(_line, document["forbiddenShiftTypeSuccessions"]),
            ],
            listed("CONTRACTS", "contracts"),
            listed("NURSES", "nurses"),
        ]
    elif kind == WEEK:
        requests = [
            {**request, "day": request["day"][:3]} for request in document["shiftOffRequests"]
        ]
        document = {**document, "shiftOffRequests": requests}
        sections = [
            ["WEEK_DATA", _line(document["scenario"])],
            ["REQUIREMENTS", *map(_line, document["requirements"])],
            listed("SHIFT_OFF_REQUESTS", "shiftOffRequests"),
        ]
    else:
        heading = f"{document['week']} {_line(document['scenario'])}"
        if kind == HISTORY:
            sections = [
                ["HISTORY", heading],
                ["NURSE_HISTORY", *map(_line, document["nurseHistory"])],
            ]
        else:
            sections = [["SOLUTION", heading], listed("ASSIGNMENTS", "assignments")]
    return "\n\n".join("\n".join(lines) for lines in sections) + "\n"


def _line(value: Any) -> str:
    if isinstance(value, list):
        return " ".join([str(len(value)), *map(_line, value)])
    if isinstance(value, dict):
        fields = iter(value.items())
        # A minimum is followed by its maximum or optimum, and the two are bracketed.
        return " ".join(
            f"({field},{next(fields)[1]})" if key.startswith("minimum") else _line(field)
            for key, field in fields
        )
    if len(str(value).split()) != 1:
        raise InputError(f"the text format cannot hold the space in {value!r}: use XML or JSON")
    return str(value)
