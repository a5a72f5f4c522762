"""A wrong file is refused with its name, the line and the cause."""

import copy
import re

import pytest

from inrc2_hh import InputError, read_scenario, read_week, write
from inrc2_hh.formats.disk import MAX_BYTES
from inrc2_hh.inrc2.files import json_format, text_writer, xml_format
from inrc2_hh.inrc2.files.document import document
from inrc2_hh.inrc2.files.files import FORMATS, dumps
from tests.formats.samples import PARTS, WARD, read_as
from tests.wards import small_ward

SPELL = {"txt": text_writer.spell, "xml": xml_format.spell, "json": json_format.spell}
GONE = object()

# The kind of file, where to change it, to what, and the cause to expect.
FAULTS = [
    ("scenario", "nurses.1.id", "Zoë", "duplicate nurse 'Zoë'"),
    (
        "scenario",
        "nurses.1.contract",
        "Fulll",
        "unknown contract 'Fulll'; the nearest known one is 'Full'",
    ),
    (
        "scenario",
        "nurses.1.skills.0",
        "Cure",
        "unknown skill 'Cure'; the nearest known one is 'Care'",
    ),
    ("scenario", "nurses.1.skills", ["Care", "Care"], "duplicate skill"),
    ("scenario", "skills", ["Care", "Care"], "duplicate skill"),
    ("scenario", "shiftTypes.1.id", "Early", "duplicate shift"),
    ("scenario", "contracts", document(WARD)[1]["contracts"] * 2, "duplicate contract"),
    (
        "scenario",
        "forbiddenShiftTypeSuccessions.1.succeedingShiftTypes.0",
        "Erly",
        "unknown shift 'Erly'",
    ),
    (
        "scenario",
        "forbiddenShiftTypeSuccessions.1.precedingShiftType",
        "Lte",
        "unknown shift 'Lte'",
    ),
    (
        "scenario",
        "contracts.0.minimumNumberOfAssignments",
        23,
        "minimum 23 is above its maximum 22",
    ),
    ("scenario", "contracts.0.maximumNumberOfWorkingWeekends", -7, "negative"),
    ("scenario", "contracts.0.completeWeekends", 2, "0 or 1"),
    ("scenario", "numberOfWeeks", 105, "limits of 1 to 104"),
    ("scenario", "numberOfWeeks", "4.5", "whole number"),
    ("scenario", "skills", [f"K{n}" for n in range(17)], "limits of 1 to 16"),
    (
        "scenario",
        "nurses",
        [{"id": f"N{n}", "contract": "Full", "skills": []} for n in range(2001)],
        "1 to 2000",
    ),
    ("week", "scenario", "other", "belongs to scenario 'other'"),
    ("week", "requirements.0.requirementOnMonday.minimum", 3, "minimum 3 is above its optimum 2"),
    ("week", "requirements.0.requirementOnFriday.optimal", -1, "negative"),
    ("week", "requirements.1.shiftType", "Early", "duplicate requirement"),
    ("week", "requirements.1.skill", "Cure", "unknown skill"),
    ("week", "requirements.1", GONE, "Late Care is missing"),
    ("week", "shiftOffRequests.1.nurse", "Bobb", "nearest known one is 'Bob'"),
    ("week", "shiftOffRequests.1.shiftType", "Lat", "nearest known one is 'Late'"),
    ("week", "shiftOffRequests.1.day", "Thr", "nearest known one is 'Thu'"),
    ("history", "scenario", "other", "belongs to scenario 'other'"),
    ("history", "week", 5, "beyond the horizon"),
    ("history", "nurseHistory.1", GONE, "'Bob' is missing"),
    ("history", "nurseHistory.1.nurse", "Zoë", "duplicate nurse"),
    ("history", "nurseHistory.1.nurse", "Bobb", "unknown nurse"),
    ("history", "nurseHistory.0.lastAssignedShiftType", "Lat", "unknown shift"),
    ("history", "nurseHistory.0.lastAssignedShiftType", "None", "contradicts itself"),
    ("history", "nurseHistory.0.numberOfConsecutiveDaysOff", 1, "contradicts itself"),
    ("history", "nurseHistory.0.numberOfConsecutiveAssignments", 4, "contradicts itself"),
    ("history", "nurseHistory.0.numberOfConsecutiveAssignments", 0, "contradicts itself"),
    ("history", "nurseHistory.0.numberOfAssignments", -3, "negative"),
    ("roster", "scenario", "other", "belongs to scenario 'other'"),
    ("roster", "assignments.2.nurse", "B\x7fb", "control character"),
    ("roster", "week", 4, "beyond the horizon"),
    ("roster", "assignments.2.nurse", "Bobb", "unknown nurse"),
    ("roster", "assignments.2.shiftType", "Erly", "unknown shift"),
    ("roster", "assignments.2.skill", "Cure", "unknown skill"),
]


def refusal(tmp_path, kind, text):
    (path := tmp_path / "given").write_text(text, "utf-8")
    with pytest.raises(InputError) as caught:
        read_as(kind, path)
    assert str(caught.value).startswith(f"{path}, line ")
    return caught.value


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize(
    ("kind", "where", "value", "cause"), FAULTS, ids=[f"{f[1]}: {f[3]}" for f in FAULTS]
)
def test_fault(tmp_path, format, kind, where, value, cause):
    name, content = copy.deepcopy(document(PARTS[kind]))
    *steps, last = [int(step) if step.isdigit() else step for step in where.split(".")]
    holder = content
    for step in steps:
        holder = holder[step]
    if value is GONE:
        del holder[last]
    else:
        holder[last] = value
    text = SPELL[format](name, content)
    error = refusal(tmp_path, kind, text)
    assert cause in error.cause
    if re.search("unknown|nearest|negative|belongs", cause):
        assert str(value) in text.split("\n")[error.line - 1]


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("kind", PARTS)
def test_a_file_cut_anywhere(tmp_path, kind, format):
    text = dumps(PARTS[kind], format).rstrip()
    for end in range(len(text)):
        refusal(tmp_path, kind, text[:end])
    assert "cut short" in refusal(tmp_path, kind, text[: len(text) * 2 // 3]).cause


@pytest.mark.parametrize("format", FORMATS)
def test_files_in_swapped_roles(tmp_path, format):
    for given in PARTS:
        for expected in set(PARTS) - {given}:
            assert (
                "file is expected" in refusal(tmp_path, expected, dumps(PARTS[given], format)).cause
            )


@pytest.mark.parametrize(
    ("kind", "old", "new"),
    [
        ("scenario", "NURSES = 2", "NURSES = 1"),
        ("scenario", "SHIFT_TYPES = 2", "SHIFT_TYPES = 3"),
        ("scenario", "Bob Full 1", "Bob Full 2"),
        ("week", "REQUESTS = 2", "REQUESTS = 1"),
        ("roster", "ASSIGNMENTS = 4", "ASSIGNMENTS = 5"),
    ],
)
def test_a_count_that_disagrees(tmp_path, kind, old, new):
    text = dumps(PARTS[kind], "txt").replace(old, new)
    error = refusal(tmp_path, kind, text)
    assert "disagrees with its list" in error.cause
    assert new in text.split("\n")[error.line - 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><Scenario>&b;</Scenario>', "entity"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "given">]><Scenario>&b;</Scenario>', "entity"),
        ('{"nurses": [], "nurses": []}', "given twice"),
        ('{"nurses":' + "[" * 100_000, "too deeply"),
        ("<Scenario>" * 100_000, "too deeply"),
        ("SCENARIO = a\n" + "b\n" * 500_000, "beyond the limits"),
        ('{"nurses":[' + "0," * 500_000, "beyond the limits"),
        ("\x01\x00\x02binary", "NUL"),
    ],
    ids=range(8),
)
def test_a_hostile_file(tmp_path, text, cause):
    assert cause in refusal(tmp_path, "scenario", text).cause


def test_a_file_over_the_limit(tmp_path):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(InputError, match="50 MB"):
        read_scenario(tmp_path / "big")


def test_letter_case_that_fits_two_names(tmp_path):
    (path := tmp_path / "week").write_text(dumps(PARTS["week"], "txt").replace("Zoë", "bOb"))
    with pytest.raises(InputError, match="could be BOB or Bob"):
        read_week(path, small_ward(["Bob", "BOB"]))


def test_text_cannot_hold_a_space_in_a_name(tmp_path):
    with pytest.raises(InputError, match="use XML or JSON"):
        write(tmp_path / "ward.txt", small_ward(["Mary Ann"]))
    assert not list(tmp_path.iterdir())
