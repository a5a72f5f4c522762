"""JSON, read with a line number on every value."""

import json
import re
from typing import Any

from inrc2_hh.formats.disk import line_at
from inrc2_hh.formats.tree import (
    HISTORY,
    ROSTER,
    SCENARIO,
    WEEK,
    Node,
    Parsed,
    record,
    require_room,
)
from inrc2_hh.model.errors import InputError

_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|[{\[]|[^\s,:{}\[\]"]+')
_STRING_OR_ODD_SPACE = re.compile(r'("(?:[^"\\\n]++|\\.)*+"?)|[^\S\n ]')
_KINDS = {
    "nurses": SCENARIO,
    "numberofweeks": SCENARIO,
    "requirements": WEEK,
    "shiftoffrequests": WEEK,
    "nursehistory": HISTORY,
    "assignments": ROSTER,
}


def parse(text: str) -> Parsed:
    require_room(sum(map(text.count, ",[{")), 1)
    text = _STRING_OR_ODD_SPACE.sub(lambda match: match[1] or " ", text)
    tokens = _TOKEN.finditer(text)
    position = 0
    line = 1

    # The standard parser keeps no positions, but its values come in the order of the tokens.
    def located(value: Any) -> Node:
        nonlocal position, line
        token = next(tokens)
        line += text.count("\n", position, token.start())
        position = token.start()
        here = line
        if isinstance(value, tuple):
            return record(here, [(located(key).word(), located(field)) for key, field in value])
        if isinstance(value, list):
            return Node([located(entry) for entry in value], here)
        if value is None:
            return Node("", here)
        return Node(value if isinstance(value, str) else token[0], here)

    try:
        root = located(json.loads(text, object_pairs_hook=tuple, parse_int=str, parse_float=str))
    except json.JSONDecodeError as error:
        ended = error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}")
        ended = ended and error.msg != "Extra data"
        cause = f"{'the file is cut short' if ended else 'not valid JSON'}: {error.msg}"
        raise InputError(cause, line=error.lineno) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", line=line_at(text, position)) from None
    for key, kind in _KINDS.items():
        if isinstance(root.value, dict) and key in root.value:
            return Parsed(kind, root)
    raise root.fail("this JSON is no scenario, week data, history or solution")


def spell(kind: str, document: dict[str, Any]) -> str:
    return json.dumps(document, indent=2, ensure_ascii=False) + "\n"
