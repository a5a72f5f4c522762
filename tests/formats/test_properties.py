"""What is written is read back, and what is damaged loads or is refused cleanly."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from inrc2_hh import InputError, Request, generate, solve_week
from inrc2_hh.formats.disk import decode
from inrc2_hh.inrc2.files.files import FORMATS, dumps, loads
from tests.formats.samples import PARTS
from tests.wards import FIXTURES, history_of, random_ward, roster_of, small_ward, week_of

LETTERS = st.characters(categories=["Lu", "Ll", "Lo", "Nd", "Po", "Ps", "Pe", "Sm", "Pd"])
NAMES = st.text(LETTERS, min_size=1, max_size=8).map(
    lambda name: unicodedata.normalize("NFC", name)
)
AWKWARD = st.sampled_from(
    ["<script>", "A&B", "=1+1", '"q"', "a\\b", "Cost:", "None", "(1,2)", "NURSES", "{", "007"]
)


def read_back(part, format):
    return loads(decode(dumps(part, format).encode(), "test"))


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=30)
@given(seed=st.integers(0, 10**6))
def test_any_ward_survives(format, seed):
    scenario, history, weeks = random_ward(seed, weeks=1)
    for part in (scenario, history, *weeks):
        assert read_back(part, format) == part


@pytest.mark.parametrize("format", FORMATS)
@given(names=st.lists(NAMES | AWKWARD, min_size=1, max_size=3, unique=True))
def test_any_name_survives(format, names):
    ward = small_ward(names)
    week = week_of(ward, requests=[Request(name, None, 2) for name in names])
    for part in (ward, history_of(ward), week, roster_of(ward, **dict.fromkeys(names, "EL"))):
        assert read_back(part, format) == part


@pytest.mark.parametrize("format", FORMATS)
def test_the_largest_ward_survives(format):
    scenario, history, weeks = random_ward(0, nurses=2000, weeks=1, shifts=16, skills=16)
    full_week = roster_of(scenario, **dict.fromkeys(scenario.nurse_index, "S" * 7))
    for part in (scenario, history, *weeks, full_week):
        assert read_back(part, format) == part


def test_a_solved_roster_survives():
    scenario, history, weeks = generate(10).instance()
    roster = solve_week(scenario, history, weeks[0], work=10**6).roster
    assert all(read_back(roster, format) == roster for format in FORMATS)


def loads_or_is_refused(content):
    try:
        part = loads(decode(content, "test"))
    except InputError as error:
        assert error.line
        return
    for format in FORMATS:
        try:
            text = dumps(part, format)
        except InputError:
            assert format == "txt"  # It has no room for a space in a name.
        else:
            assert loads(decode(text.encode(), "test")) == part


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("kind", PARTS)
@settings(max_examples=150)
@given(
    edits=st.lists(
        st.tuples(st.floats(0, 1), st.integers(0, 12), st.binary(max_size=3)),
        min_size=1,
        max_size=3,
    )
)
def test_a_mutated_file(kind, format, edits):
    content = bytearray(dumps(PARTS[kind], format).encode())
    for where, length, new in edits:
        at = int(where * len(content))
        content[at : at + length] = new
    loads_or_is_refused(bytes(content))


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("fuzz/*")), ids=lambda path: path.name)
def test_what_fuzzing_found(path):
    loads_or_is_refused(path.read_bytes())
