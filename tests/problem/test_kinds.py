"""Each kind of rule, with costs worked out by hand."""

import csv
from dataclasses import replace
from datetime import date

import pytest

from inrc2_hh import (
    WORK,
    CellRule,
    CountRule,
    CoverRule,
    InputError,
    RunRule,
    SequenceRule,
    StaffMember,
    as_ward,
    generate,
    read_rota,
    read_ward,
    score_ward,
    simulate,
)
from inrc2_hh.inrc2.records.as_ward import as_rota
from inrc2_hh.model.counts import counts_of
from tests.any_wards import rota_of, ward_of

NIGHT = ("Night",)


@pytest.mark.parametrize(
    ("rule", "row", "terms", "amount"),
    [
        (CellRule((None,), (1, 2)), "EE-E---", {}, 1),
        (CellRule(NIGHT, weekdays=(5, 6), wanted=False), "N----NE", {}, 1),
        (RunRule((WORK,), 3, 4), "E-EE-EE", {}, 1),
        (RunRule((WORK,), 3, 4), "E------", {"past": (None, "Night")}, 1),
        (RunRule((WORK,), 3, 4), "EEE----", {"past": ("Night",) * 9}, 3),
        (RunRule((None,), most=2), "-----E-", {"first_day": 4}, 0),
        (SequenceRule((NIGHT, (None,), (WORK,))), "-EN-N-E", {"past": NIGHT}, 3),
        (SequenceRule(((WORK,), (None,)), (5,)), "E-E-E--", {"start": 3}, 1),
        (CountRule(most=1000, unit="minutes"), "EN-----", {}, 2),
        (CountRule(NIGHT, most=1, per=7), "NNN-NNN", {"start": 4, "past": NIGHT}, 5),
        (CountRule(most=0, unit="weekends"), "E-----E", {"start": 6}, 2),
        (CountRule(most=0, unit="weekends"), "E------", {"start": 6, "past": NIGHT}, 0),
        (CountRule(least=6, most=6, prorated=True), "EEEEE--", {"share": 50}, 2),
        (CountRule(least=28, per="month"), "EE-----", {"start": date(2027, 2, 1)}, 5),
        (CoverRule("Early", 2, weekdays=(0, 1)), "E------", {}, 3),
        (CoverRule("Early", most=0), "EEN----", {}, 2),
    ],
)
def test_a_rule_soft_and_hard(rule, row, terms, amount):
    soft = score_ward(ward_of(replace(rule, weight=7), **terms), rota_of(Ann=row))
    hard = score_ward(ward_of(rule, **terms), rota_of(Ann=row))
    assert (soft.cost, soft.hard, hard.cost, hard.hard) == (7 * amount, 0, 0, amount)


def test_cover_for_a_date_takes_the_place_of_the_usual():
    rules = CoverRule("Early", 3, weight=1), CoverRule("Early", 1, days=(2,), weight=1)
    assert score_ward(ward_of(*rules), rota_of(Ann="--E----")).cost == 6 * 3


def test_a_fair_share_follows_contracts_and_makes_up_for_the_past():
    rules = CoverRule("Night", 1), CountRule(NIGHT, fair=True), CellRule((None,), who=("Cy",))
    staff = (
        StaffMember("Ann", carried=(("Night", 6),)),
        StaffMember("Bob", share=50),
        StaffMember("Cy"),
        StaffMember("New", first_day=15),
    )
    counts = counts_of(replace(ward_of(days=30), staff=staff, rules=rules))
    # Of 30 nights Ann's part is 15. Of the 6 before it was 4, and Bob's was 2.
    assert [(own[0][0].least, own[0][0].most) for own in counts] == [
        (13, 13),
        (9, 10),
        (0, 0),
        (7, 8),
    ]


def test_the_competition_is_one_ward_among_others():
    instance = generate(15, 3).instance()
    result = simulate(*instance, work=3_000_000)
    assert score_ward(as_ward(*instance), as_rota(result.rosters)).cost == result.score.cost


def test_the_benchmarks_published_rosters_have_their_published_costs(benchmark):
    with open(benchmark / "costs.csv") as table:
        for row in csv.DictReader(table):
            ward = read_ward(benchmark / f"instances/{row['instance']}.txt")
            score = score_ward(ward, read_rota(benchmark / f"rosters/{row['instance']}.csv", ward))
            assert (score.cost, score.hard) == (int(row["stored_roster"]), 0)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: RunRule("Night", 1), "tuple of names"),
        (lambda: RunRule(NIGHT, 3, 2), "above the most"),
        (lambda: ward_of(RunRule(("Nigt",), 1)), "nearest known one is 'Night'"),
        (lambda: ward_of(CellRule(NIGHT, (7,))), "outside 0 to 6"),
        (lambda: ward_of(CellRule(NIGHT, who=("Zed",))), "unknown nurse or group"),
        (lambda: ward_of(CountRule(most=1, per="month")), "needs the period's dates"),
        (lambda: ward_of(days=732), "limits of 1 to 731"),
    ],
)
def test_a_bad_ward(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
