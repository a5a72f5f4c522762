import pytest

from inrc2_hh import read_roster, score, write
from tests.wards import FIRST_WEEK, history_of, roster_of, small_ward, week_of

AMEND = f"solve {FIRST_WEEK} --work 3e7 --from old.txt --sol new.txt"


@pytest.fixture
def old(cli, ward, tmp_path):
    cli(f"solve {FIRST_WEEK} --work 1e8 --sol old.txt")
    return read_roster(tmp_path / "old.txt", ward.scenario)


def amended(ward, tmp_path):
    roster = read_roster(tmp_path / "new.txt", ward.scenario)
    assert score(ward.scenario, ward.histories[0], ward.weeks[:1], [roster]).feasible
    return set(roster.assignments)


def test_with_nothing_asked_nothing_changes(cli, ward, old, tmp_path):
    assert "0 changes" in cli(AMEND).out
    assert amended(ward, tmp_path) == set(old.assignments)


def test_an_absence_leaves_the_past_and_most_of_the_rest(cli, ward, old, tmp_path):
    away = next(a for a in old.assignments if a.day == 3 and a.skill == "Caretaker")
    status, out, _ = cli(AMEND, "--past tuesday --absent", away.nurse.lower())
    new = amended(ward, tmp_path)
    assert status == 0
    assert not [a for a in new if a.nurse == away.nurse and a.day > 1]
    assert {a for a in new if a.day < 2} == {a for a in old.assignments if a.day < 2}
    assert len(set(old.assignments) - new) <= 10
    assert f"Thu: {away.shift} as Caretaker -> off" in out


@pytest.mark.parametrize("skill", ["", "HeadNurse", "Nurse"])
def test_a_pin_holds(cli, ward, old, tmp_path, skill):
    cli(AMEND, "--pin HN_0 Wed Night", skill)
    [pinned] = [a for a in amended(ward, tmp_path) if (a.nurse, a.day) == ("HN_0", 2)]
    assert pinned.shift == "Night"
    assert pinned.skill == skill or not skill


@pytest.mark.parametrize(
    ("options", "status", "text"),
    [
        ("--absent Ann Tue", 0, "2 changes; the week's cost goes from 0 to 0"),
        ("--pin Bob Mon Late", 0, "Mon: off -> Late as Care"),
        (
            "--absent Ann Tue --pin Bob Mon Late",
            1,
            "Bob: pinned to Late on Mon, which Early may not follow",
        ),
        ("--absent Ann Tue --absent Bob", 1, "Tue Early Care: 1 needed, 0 could work"),
        ("--pin Bob Mon Late --pin Bob Tue Early", 1, "Bob cannot be pinned to Early on Tue"),
        ("--pin Bob Mon Late --absent Bob Mon", 1, "Bob cannot be both"),
        ("--past Wed --pin Ann Thu Early", 1, "barred by Wednesday's Late shift"),
        ("--past Wed --absent Ann Tue", 2, "that day is past"),
        ("--absent Anne", 2, "nearest known one is 'Ann'"),
    ],
)
def test_a_small_ward_from_a_grid(cli, tmp_path, options, status, text):
    ward = small_ward()
    week = week_of(ward, {(1, "Early", "Care"): (1, 1)})
    for name, part in (
        ("s", ward),
        ("h", history_of(ward)),
        ("w", week),
        ("r", roster_of(ward, Ann="-EL")),
    ):
        write(tmp_path / name, part, "json")
    cli("report --sce s --his h --weeks w --sols r --csv r.csv")
    outcome = cli("solve --sce s --his h --week w --from r.csv --sol new.csv --work 1e6", options)
    assert outcome.status == status
    assert text in outcome.out + outcome.err
