"""A ward that the first release opened still opens, with a warning where it is in doubt."""

import pytest

from inrc2_hh import InputError, read_rota, read_ward
from inrc2_hh.model.kinds import WORK, CellRule, CountRule, CoverRule, RunRule, SequenceRule

SHIFTS = "Name | Starts | Ends\nEarly | 7:00 | 15:00\nLate | 14:00 | 22:00\nNight | 21:00 | 7:00"
EARLY = ("Early",)
NIGHT = ("Night",)
OFF = (None,)


@pytest.fixture
def opened(tmp_path):
    def read(tables="", shifts=SHIFTS, staff="Name\nAda"):
        top = "inrc2-hh ward 1\nFrom: 2027-02-01\nTo: 2027-02-02"
        (tmp_path / "w").write_text(f"{top}\n[shifts]\n{shifts}\n[staff]\n{staff}\n{tables}\n")
        return read_ward(tmp_path / "w")

    return read


@pytest.mark.parametrize(
    ("row", "meant"),
    [
        ("never Night, off, Early", SequenceRule((NIGHT, OFF, EARLY))),
        ("never Late, Early", CellRule(("Late", "Early"), wanted=False)),
        ("no shifts after nights", SequenceRule((NIGHT, ("Early", "Late")))),
        ("never not off", CellRule(("Early", "Late", "Night"), wanted=False)),
        ("2 and 3 nights in a row", RunRule(NIGHT, 2, 3)),
        ("at most 9 nights in 40 weeks", CountRule(NIGHT, most=9, per=280)),
        (
            "at most 1 weekend | Thu-Sun",
            CountRule((WORK,), most=1, unit="weekends", weekdays=(3, 4, 5, 6)),
        ),
    ],
)
def test_a_sentence_that_the_grammar_refuses(opened, caplog, row, meant):
    assert opened(f"[rules]\nRule | Days\n{row}").rules == (meant,)
    assert "line 14: " in caplog.text
    assert "Until you reword it, it is read as: " in caplog.text


def test_a_wish_that_the_grammar_refuses(opened, caplog):
    [rule] = opened("[wishes]\nWho | Days | Wish\nAda | Mon | never not Night").rules
    assert (rule.duties, rule.wanted) == ((None, "Early", "Late"), False)
    assert "Until you reword it" in caplog.text


def test_what_that_release_refused_keeps_the_grammars_refusal(opened):
    with pytest.raises(InputError, match="Join them with 'or' or with 'then'"):
        opened("[rules]\nRule\navoid Late, Early")


@pytest.mark.parametrize("own", ["From | 07:00", "Until | 15:00", "Room | 4"])
def test_a_column_of_ones_own_among_the_shifts(opened, caplog, own):
    heading, cell = own.split(" | ")
    assert opened(shifts=f"Name | Hours | {heading}\nEarly | 8 | {cell}").rules == ()
    assert "has no effect" in caplog.text


@pytest.mark.parametrize("own", ["Group | day team", "Replaces | row 2", "Shifts | 2", "Place | 4"])
def test_a_column_of_ones_own_in_the_cover(opened, caplog, own):
    heading, cell = own.split(" | ")
    ward = opened(f"[cover]\nShift | At least | {heading}\nEarly | 1 | {cell}")
    assert ward.rules == (CoverRule("Early", 1),)
    assert "warning" in caplog.text


def test_names_that_look_like_our_words(opened):
    tables = "[wishes]\nWho | Days | Wish\nSum, jo but smith | Mon | Total care"
    ward = opened(tables, "Name | Hours\nTotal care | 8", "Name\nSum\nJo But Smith\nTotal")
    assert list(ward.nurse_index) == ["Sum", "Jo But Smith"]
    assert ward.rules[0].duties == ("Total care",)


def test_a_grids_code_that_could_be_sickness_too(opened, caplog, tmp_path):
    ward = opened(shifts="Name | Hours\nShort Late | 6")
    (tmp_path / "grid.csv").write_text("Nurse,2027-02-01,2027-02-02\nAda,SL,\n")
    assert [duty.shift for duty in read_rota(tmp_path / "grid.csv", ward).duties] == ["Short Late"]
    assert "and not as sick" in caplog.text
