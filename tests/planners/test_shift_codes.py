"""A shift's code means what its name does, in every table."""

import pytest

from inrc2_hh import InputError
from inrc2_hh.wards.files import text
from inrc2_hh.wards.files.build import build
from tests.planners.test_wordings import WARD

SHIFTS = WARD[: WARD.index("[staff]")] + "[codes]\nCode | Means\nF | Early\nU | leave\n"
STAFF = "[staff]\nName | Skills | Before | Carried\nAda | Senior, IV"
COVER = "\n[cover]\nShift | At least | Skill\n"


def ward_of(tables, shifts=SHIFTS):
    return build(text.parse(shifts + STAFF + tables), None).ward


@pytest.mark.parametrize(("code", "name"), [("LD", "Long Day"), ("ld", "Long Day"), ("F", "Early")])
@pytest.mark.parametrize(
    "tables",
    [
        COVER + "{} | 1",
        COVER + "{} | 1 | Senior",
        COVER + "{} + Night | 2",
        COVER + "Late, {} of the day before | 2",
        " | off, {} x2",
        " | | 3 {}",
    ],
)
def test_a_code_is_read_as_the_name(tables, code, name):
    assert ward_of(tables.format(code)) == ward_of(tables.format(name))


@pytest.mark.parametrize(
    ("code", "cause"),
    [("L", "could be Late or Long Day"), ("U", "unknown shift"), ("Ea", "unknown shift")],
)
def test_what_is_no_code_of_one_shift_is_refused(code, cause):
    with pytest.raises(InputError, match=cause):
        ward_of(f"{COVER}{code} | 1")


def test_listing_a_code_settles_it():
    assert ward_of(COVER + "L | 1", SHIFTS + "L | Late\n").rules[0].shift == "Late"
