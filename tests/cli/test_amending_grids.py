"""Amending a grid keeps all else in it, and respects the weeks that follow."""

from pathlib import Path

import pytest

from inrc2_hh import Limits, Request, write
from inrc2_hh.model.weekdays import DAYS
from tests.wards import history_of, small_ward, week_of

AMEND = "solve --sce s --his h --week w --from r.csv --work 3e6 --absent Ann Sun"


def publish(ward, needs, requests=(), **rows):
    """Write the ward's files, and a grid from rows such as `Ann="EL-----"`."""
    week = week_of(ward, {(*cell, "Care"): (1, 1) for cell in needs}, requests)
    for name, part in (("s", ward), ("h", history_of(ward)), ("w", week)):
        write(name, part, "json")
    days = max(map(len, rows.values()))
    lines = [["Nurse", *(f"Week {day // 7} {DAYS[day % 7]}" for day in range(days))]]
    lines += [[name, *rows.get(name, "").ljust(days, "-")] for name in ward.nurse_index]
    Path("r.csv").write_text("\n".join(map(",".join, lines)))


def sunday(path="r.csv"):
    rows = [line.split(",") for line in Path(path).read_text().splitlines()[1:]]
    return {row[0]: row[7] for row in rows if row[7] != "-"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_only_the_amended_cells_change(cli, encoding, delimiter, end):
    publish(small_ward(["Ann", "Zoë"], 2), [(6, "Late")], Ann="-")
    days = "|".join(f"Week {week} {day}" for week in (1, 0) for day in DAYS)
    text = (
        f"March|||\n\nName|Remarks|{days}|Total\nDays\n"
        'Zoë|"a ""b""|\nc"|L| e |||||Holiday|||||||"{}"|2\n'
        "ann|=1+1||||||||||||||{}|1\nTotal||1|1\n* Ask first"
    ).replace("|", delimiter)

    def saved(zoe, ann):
        return text.format(zoe, ann).replace("\n", end).encode(encoding)

    Path("r.csv").write_bytes(saved("", "L"))
    status, _, err = cli(AMEND, "--sol r.csv")
    assert (status, Path("r.csv").read_bytes()) == (0, saved("L", ""))
    assert "'Holiday'" in err


def test_a_copy_is_whole_and_replaces_only_an_earlier_copy(cli):
    publish(small_ward(weeks=2), [(6, "Late")], Ann="------L--E----")
    assert [cli(AMEND, "--sol copy.csv").status for _ in range(2)] == [0, 0]
    assert "Ann,-,-,-,-,-,-,-,-,-,E" in Path("copy.csv").read_text()
    Path("copy.csv").write_text(Path("copy.csv").read_text() + "\nSigned off")
    assert cli(AMEND, "--sol copy.csv").status == 2


@pytest.mark.parametrize(
    ("limits", "bob", "cy"),
    [
        ({}, "-------E------", ""),
        ({"work": Limits(1, 3)}, "-------LLL----", "-------LL-----"),
        ({"run": Limits(1, 9)}, "-------" + "L" * 9 + "-" * 5, "-------L"),
        ({"rest": Limits(2, 99)}, "--------L-----", "---------L----"),
        ({"total": Limits(0, 2)}, "-" * 14 + "LL-----", "-" * 14 + "L------"),
        ({"weekends": 1}, "-" * 19 + "L-", "-" * 17 + "L---"),
    ],
    ids=["succession", "work run", "shift run", "rest run", "total", "weekends"],
)
def test_the_later_weeks_decide_who_steps_in(cli, limits, bob, cy):
    """On this week alone Bob is cheaper, since Cy asked for the day off."""
    ward = small_ward(["Ann", "Bob", "Cy"], len(bob) // 7, **limits)
    publish(ward, [(6, "Late")], [Request("Cy", None, 6)], Ann="------L", Bob=bob, Cy=cy)
    assert cli(AMEND, "--sol r.csv").status == 0
    assert sunday() == {"Cy": "L"}


def test_a_clash_with_next_monday_is_explained(cli):
    publish(small_ward(weeks=2), [(6, "Late")], Ann="------L", Bob="-------E------")
    for pin in ("", "--pin Bob Sun Late"):
        status, out, _ = cli(AMEND, "--sol new.csv", pin)
        assert status == 1
        assert "works Early next Monday, which may not follow Late" in out


def test_weeks_that_are_still_blank_are_not_taken_for_rest(cli):
    publish(small_ward(weeks=2), [(6, "Late")], Ann="------L-------")
    assert "later weeks" not in cli(AMEND, "--sol r.csv").out
