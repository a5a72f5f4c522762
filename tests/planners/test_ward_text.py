"""Our text format and the benchmark's: what they say, what is refused, and that nothing crashes."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inrc2_hh import (
    WORK,
    CellRule,
    CountRule,
    InputError,
    RunRule,
    SequenceRule,
    ShiftType,
    StaffMember,
    Ward,
    read_ward,
    write_ward,
)
from inrc2_hh.model.kinds import RestRule
from inrc2_hh.wards.files import text as text_format
from inrc2_hh.wards.files.benchmark import read_benchmark
from inrc2_hh.wards.files.build import build
from inrc2_hh.wards.files.dates import calendar_date
from tests.any_wards import any_ward
from tests.wards import FIXTURES

TEXT, BENCHMARK = ((FIXTURES / name).read_text() for name in ("ward-v1.txt", "benchmark.txt"))
NIGHT, EARLY = ("Night",), ("Early",)


def loads(text):
    return build(text_format.parse(text), "test").ward


def said(ward):
    """No days and all weekdays say the same."""
    every = tuple(range(7))
    rules = (
        replace(r, weekdays=())
        if getattr(r, "weekdays", ()) == every and not getattr(r, "days", ())
        else r
        for r in ward.rules
    )
    return replace(ward, rules=()), sorted(repr(replace(rule, label="")) for rule in rules)


def test_version_1():
    ward = loads(TEXT)
    assert (ward.start, ward.days, len(ward.rules)) == (date(2027, 3, 22), 14, 10)
    assert [shift.minutes for shift in ward.shifts] == [480, 570]
    past = None, None, "Night", "Night"
    assert ward.staff[0] == StaffMember("Ann", ("Senior",), past=past, carried=(("Night", 4),))


@pytest.mark.parametrize("extension", ["txt", "xlsx"])
@pytest.mark.parametrize("seed", range(25))
def test_everything_in_the_model_can_be_said(tmp_path, seed, extension):
    write_ward(path := tmp_path / f"w.{extension}", ward := any_ward(seed))
    assert said(read_ward(path)) == said(ward)


@pytest.mark.parametrize("extension", ["txt", "xlsx"])
@pytest.mark.parametrize(
    "name", ["=1+1", "a|b\\", "#1", "[x]", "off", "A or B", 'O"N, Z', "007", "2027-01-01"]
)
def test_names_stay_text(tmp_path, name, extension):
    rules = RunRule((name,), 2, who=(name,)), CellRule((name,), (1,), who=(name,))
    nurse = StaffMember(name, (f"{name}s",), past=(name,))
    write_ward(
        path := tmp_path / f"w.{extension}",
        ward := Ward(name, 7, (ShiftType(name),), (nurse,), rules),
    )
    assert read_ward(path) == ward


@pytest.mark.parametrize(
    ("sentence", "rules"),
    [
        ("At most three nights in a row.", [RunRule(NIGHT, None, 3)]),
        ("2-4 days off in a row", [RunRule((None,), 2, 4)]),
        ("no lone night", [RunRule(NIGHT, 2)]),
        (
            "2 days off after nights",
            [SequenceRule((NIGHT, EARLY)), SequenceRule((NIGHT, (None,), (WORK,)))],
        ),
        ("at least 11 hours between shifts", [RestRule(660)]),
        ("only Early shifts", [CellRule(("Early", None))]),
        ("at most 37,5 hours a week", [CountRule(most=2250, unit="minutes", per=7)]),
        ("at most 2 weekends every 4 weeks", [CountRule(most=2, unit="weekends", per=28)]),
        (
            "exactly 4 nights a month, pro rata",
            [CountRule(NIGHT, 4, 4, per="month", prorated=True)],
        ),
        (
            "a fair share of weekends, give or take 1",
            [CountRule(unit="weekends", fair=True, slack=1)],
        ),
    ],
)
def test_a_planners_words(sentence, rules):
    assert list(loads(f"{TEXT}all | {sentence}").rules[4:-6]) == rules


@pytest.mark.parametrize(
    "text", ["2027-02-13", "13/02/2027", "2/13/27", "Sat 13 Feb 2027", "February 13th, 2027"]
)
def test_a_date_with_one_reading(text):
    assert calendar_date(text) == date(2027, 2, 13)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ward 1", "ward 2", "line 1: the format's version is '2'"),
        (
            "From: 2027-03-22",
            "From: 01/03/2027",
            "line 4: 01/03/2027 could be 3 Jan 2027 .* or 1 Mar 2027",
        ),
        ("Time zone", "Timezone", "line 6: unknown setting"),
        ("[wishes]", "[whishes]", r"line 27: .* \(is \[wishes\] misspelt"),
        ("At most", "At mots", "line 21: .*is At most misspelt"),
        ("21:00", "25:00", "line 11: expected a time"),
        ("after Night ", "after Nigth ", "line 34: unknown shift 'Nigth'"),
        ("Pool | at most", "Pol | at most", "line 36: unknown nurse or group 'Pol'"),
        ("a fair share of", "be kind about", "line 37: the rule .* is not understood"),
        ("not Night | 3", "not Night | 3 | 4", "line 30: '4' stands in a column with no heading"),
        ("| must", "| maybe", "(?s)4 faults.*line 22.*line 25.*line 34.*line 35"),
    ],
)
def test_a_fault_is_placed_and_named(old, new, cause):
    with pytest.raises(InputError, match=cause):
        loads(TEXT.replace(old, new))


def test_a_column_of_the_planners_own_is_named(caplog):
    assert loads(TEXT.replace("| Carried", "| Carried | Phone")) == loads(TEXT)
    assert "'Phone' is not understood" in caplog.text


@pytest.mark.parametrize("text", [TEXT, BENCHMARK], ids=["ours", "benchmark"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_however_it_is_saved(tmp_path, text, encoding):
    (tmp_path / "w").write_text(text)
    (tmp_path / "w.txt").write_bytes(f"March\n\n{text}".replace("\n", " \r\n\r\n").encode(encoding))
    assert read_ward(tmp_path / "w.txt") == read_ward(tmp_path / "w")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("A,0\n", "A,7\n", "line 14: the day is 7"),
        ("L=2", "X=2", "line 10: unknown shift 'X'"),
        ("2400,1440", "1440,2400", "line 10: the least, 2400, is above"),
        ("6,L,-0,100,1\n", "", "cover of L on day 6 is missing"),
        ("SECTION_DAYS_OFF", "SECTION_PAIRS", "line 13: the section 'SECTION_PAIRS'"),
    ],
)
def test_a_faulty_benchmark_instance(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_benchmark(BENCHMARK.replace(old, new), "b")


PIECES = st.sampled_from(
    ["|", ",", "\n", "-", '"', "9" * 12, "0", "[", "#", " to ", "\\", "x", "=", "²", ""]
)


@settings(max_examples=400)
@given(st.booleans(), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), PIECES), max_size=3))
def test_a_mutated_file_is_read_or_refused_with_its_line(is_ours, edits):
    text = TEXT if is_ours else BENCHMARK
    for share, length, piece in edits:
        at = 16 + int(share * (len(text) - 16))
        text = text[:at] + piece + text[at + length :]
    try:
        ward = loads(text) if is_ours else read_benchmark(text, "b")
    except InputError as error:
        assert error.line
    else:
        assert ward.staff
