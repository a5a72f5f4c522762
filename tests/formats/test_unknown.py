"""Nothing in a file is dropped without being named."""

import json
import re

import pytest

from inrc2_hh import InputError, generate, solve_week
from inrc2_hh.inrc2.files.files import dumps, loads, read

SCENARIO, HISTORY, (WEEK, *_) = generate(12, 2).instance()
PARTS = {"scenario": SCENARIO, "history": HISTORY, "week": WEEK, "roster": None}


@pytest.fixture(params=PARTS)
def part(request):
    return PARTS[request.param] or solve_week(SCENARIO, HISTORY, WEEK, work=10**6).roster


def said_of(text, caplog):
    caplog.clear()
    try:
        loads(text)
    except InputError as error:
        return str(error)
    return caplog.text


def records(value):
    children = value.values() if isinstance(value, dict) else value[:1]
    if isinstance(value, dict):
        yield value
    for child in children:
        yield from records(child) if isinstance(child, dict | list) else ()


def test_a_key_in_any_json_record(part, caplog):
    content = json.loads(dumps(part, "json"))
    for record in records(content):
        record["MaxNights"] = [{"a": 1}]
        assert "'MaxNights' is not understood" in said_of(json.dumps(content), caplog)
        del record["MaxNights"]
    assert not said_of(json.dumps(content), caplog)


@pytest.mark.parametrize(
    ("addition", "name"), [(' Hard="1">', "Hard"), (' x:Id="1">', "x:Id"), ("><Leave/>", "Leave")]
)
def test_an_attribute_or_element_in_any_xml_element(part, caplog, addition, name):
    text = dumps(part, "xml")
    for end in {found[1]: found.end() for found in re.finditer(r"<(\w+)[^>/]*>", text)}.values():
        assert name in said_of(text[: end - 1] + addition + text[end:], caplog), text[:end][-40:]


def test_a_wish_to_work_is_not_read_as_its_opposite(caplog):
    text = dumps(WEEK, "xml").replace("ShiftOffRequest>", "ShiftOnRequest>", 2)
    assert loads(text).requests == WEEK.requests[1:]
    assert "'ShiftOnRequest' is not understood" in caplog.text


@pytest.mark.parametrize("header", ["ON_LEAVE = 1", "ON_LEAVE", "[on_leave]", "On_Leave:"])
def test_a_section_anywhere_in_a_text_file(part, caplog, header):
    sections = dumps(part, "txt").split("\n\n")
    for place in range(len(sections) + 1):
        text = "\n\n".join([*sections[:place], f"{header}\nHN_0 Mon", *sections[place:]])
        assert "on_leave" in said_of(text, caplog).lower(), place


def test_the_organisers_files_give_no_warning(data, caplog):
    names = re.compile(r"(sc|wd|h0|sol|history)-", re.IGNORECASE)
    paths = [path for path in data.rglob("*.*") if names.match(path.name)]
    for path in paths:
        read(path)
    assert paths
    assert caplog.text == ""
