"""A period's border changes nothing, and all commands agree with one another."""

import random
from pathlib import Path

import pytest

from inrc2_hh import CountRule, RunRule, WardFile, read_ward, write_ward
from tests.planners.conftest import day
from tests.workbooks import QUICK, roster

TABLES = """[rules]
Rule | Weight | Days
at least 40 hours between shifts | 43 | Fri, 2027-03-08 to 2027-03-10
2 to 4 working days in a row | 3
2 to 3 days off in a row | 2
2 days off after nights | 7
at least 11 hours between shifts | must
whole weekends | 5
20 to 36 hours a week, pro rata | 4
at most 2 nights a fortnight from 2027-03-01 | must
at most 1 weekends a fortnight from 2027-03-01 | 9
at most 40 hours in any 7 days | 19
46 hours off after nights | 23
60 hours off after 3 earlies | 37
30 hours off after 4 shifts in a row | 41
at least 35 hours of unbroken rest a week | 29
at most 1 weekends in a row | 31
Ann never works with Bob | must
Ann never works at the same time as Cy | 47
[cover]
Shift | At least | At most | Weight | Group
Early | 1 | 2 | 11
06:00 to 13:00 | 1 | | 13
Late + Night | | 1 | 6 | Ann, Bob
[wishes]
Who | Days | Wish | Weight
Cy | 2027-03-11 to 2027-03-16 | leave
Bob | 2027-03-22 | leave | 8
Ann | Tue | Early | 1
"""
DAYS = 28
COVER = "[cover]\nShift | At least | At most\nEarly | 1 | 1\n"


def random_rows(rng):
    def row():
        return "".join(rng.choice("EEMLNN...vs") * rng.randint(1, 4) for _ in range(DAYS))[:DAYS]

    return {name: row() for name in ("Ann", "Bob", "Cy")}


def facts(file):
    """Each breach by the date that it ends on, as every period that reports it must give it."""
    start = (file.ward.start - day(0)).days
    found = set()
    for breach in file.score().violations:
        rule = breach.rule
        is_long = isinstance(rule, RunRule) and breach.found > breach.limit
        # A run is seen as far as the rules reach, so one that is too long goes by its first day.
        if is_long:
            step = 7 if rule.unit == "weekends" else 1
            found.add((rule.label, breach.nurse, (start + breach.days[-1]) // step - breach.found))
        elif isinstance(rule, RunRule):
            found.add((rule.label, breach.nurse, "short"))
        else:
            amount = breach.found if isinstance(rule, CountRule) else breach.amount
            found.add((rule.label, breach.nurse, breach.shift, start + breach.days[-1], amount))
    return found


@pytest.mark.parametrize("seed", range(25))
def test_breaches_do_not_depend_on_where_a_roster_is_cut(written, seed):
    rng = random.Random(seed)
    whole = facts(written(random_rows(rng), TABLES))
    cuts = [0, *sorted(rng.sample(range(1, DAYS), 2)), DAYS]
    parts = [WardFile("w.txt", first=day(cuts[at]), last=day(cuts[at + 1] - 1)) for at in range(3)]
    assert set().union(*map(facts, parts)) == whole


@pytest.mark.parametrize("seed", range(8))
def test_a_stand_in_costs_and_breaks_what_validating_then_finds(written, seed):
    rng = random.Random(seed)
    rows = random_rows(rng)
    rows["Ann"] = rows["Ann"][:13] + rng.choice("EN") + rows["Ann"][14:]
    tables = TABLES.replace("[cover]", "a fair share of nights | 17\n[cover]")
    file = written(rows, tables, range(5, 14))
    before = file.score()
    advice = file.stand_ins("Ann", day(13))
    for choice in [advice.without, *advice.choices, *advice.others]:
        changed = {name: list(row) for name, row in rows.items()}
        changed["Ann"][13] = "s"
        for change in choice.changes:
            changed[change.nurse][5 + change.day] = (change.new or ".")[0]
        if any(rows[each.nurse][5 + each.day] in "vs" for each in choice.changes):
            assert choice.hard
            continue
        after = written(changed, tables, range(5, 14)).score()
        told = [each for each in (*choice.breaches, *choice.inevitable) if each.rule.hard]
        assert after.cost - before.cost == choice.cost
        assert {b[1:] for b in told} <= {b[1:] for b in after.violations}
        assert after.hard - before.hard <= sum(breach.amount for breach in told)


RULE = "[rules]\nRule | Days\n"
MORNING = "[cover]\nShift | Days | At most\n"
# Each breaks a must once, over Friday 5 March and Saturday 6 March.
ACROSS = [
    ("....LE...", RULE + "no Early after Late | 2027-03-05"),
    ("....LE...", RULE + "no Early after Late | Mon, 2027-03-05"),
    ("....LE...", "[wishes]\nWho | Days | Wish | Weight\nAnn | 2027-03-05 | no E after L | must"),
    ("...N.E...", RULE + "2 days off after nights | 2027-03-04"),
    ("....LE...", RULE + "at least 11 hours between shifts | 2027-03-05"),
    ("....EE...", RULE + "at most 1 shift a week | Sat, 2027-03-05"),
    ("....EE...", RULE + "at most 1 shift a week on Fridays and Saturdays | March 2027"),
    ("....NE...", MORNING + "at 07:15 | 2027-03-06 | 1"),
    ("....NE...", MORNING + "23:00 to 07:15 | 2027-03-05 | 1"),
]


@pytest.mark.parametrize(("row", "table"), ACROSS)
@pytest.mark.parametrize("period", [range(9), range(5), range(5, 9)], ids=str)
def test_a_dated_row_is_broken_on_both_sides_of_a_border(written, row, table, period):
    assert written({"Ann": row}, table, period).score().hard == 1


@pytest.mark.parametrize(
    "rule", ["no Early after Late", "whole weekends", "the same shift on Saturday and Sunday"]
)
@pytest.mark.parametrize("date", ["2027-03-02", "2027-03-20"])
def test_a_dated_row_that_does_not_reach_the_period_has_no_rule(written, rule, date):
    assert written({"Ann": "....LEL.."}, f"{RULE}{rule} | {date}", range(5, 9)).ward.rules == ()


@pytest.mark.parametrize(
    ("row", "rule"),
    [
        ("....N....", "weekends off | 2027-03-06 to 2027-03-07"),
        ("....N....", "no weekends | 2027-03-06 to 2027-03-07"),
        (".N.......", "no nights or weekends | 2027-03-02, 2027-03-07"),
    ],
)
@pytest.mark.parametrize("period", [range(9), range(5)], ids=str)
def test_a_ban_holds_though_its_weekend_is_in_the_next_period(written, row, rule, period):
    file = written({"Ann": row}, RULE + rule, period, settings="Weekend: Friday night to Sunday")
    assert file.score().hard == 1


def test_a_sequence_dated_before_the_period_binds_the_plan_and_can_be_written(written):
    tables = COVER + RULE + "no Early after Late | 2027-03-01\n"
    tables += "[wishes]\nWho | Days | Wish\nAnn | 2027-03-02 | Early"
    file = written({"Ann": "L_", "Bob": "._"}, tables, range(1, 2))
    assert file.plan(work=5_000_000).rota.rows(file.ward)["Bob"] == ["Early"]
    write_ward("again.txt", file.ward)
    assert read_ward("again.txt").rules == file.ward.rules


def test_a_later_cell_that_is_empty_is_not_a_day_off(written):
    rules = "[rules]\nRule\nat least 2 working days in a row\nat most 2 shifts a week\n"
    assert written({"Ann": "..E____"}, rules, range(3)).score().feasible
    assert not written({"Ann": "..E.___"}, rules, range(3)).score().feasible
    assert not written({"Ann": "..E__EE"}, rules, range(3)).score().feasible


def test_later_days_bind_planning_and_feasibility_without_any_look_ahead(written, cli):
    tables = COVER + "[rules]\nRule\nat most 3 shifts a fortnight\n"
    rows = {"Ann": "__.........EEE", "Bob": "__............"}
    file = written(rows, tables, range(2), settings="Look ahead: 0")
    assert file.plan(work=5_000_000).rota.rows(file.ward)["Bob"] == ["Early", "Early"]
    assert file.check_feasible(20).feasible
    written(rows | {"Bob": "__.......EE..."}, tables, range(2))
    status, out, _ = cli("feasible w.txt")
    assert (status, "2027-03-01 to Tue 2027-03-02" in out) == (1, True)


def test_mending_shows_all_leave_and_names_the_later_days_that_need_it(written, cli):
    leave = "[wishes]\nWho | Days | Wish\nAnn | 2027-03-02 to 2027-03-05 | leave\n"
    written({"Ann": "E.E.E.", "Bob": ".E.E.E"}, COVER + leave, range(4))
    status, out, err = cli("plan w.txt --out planned.xlsx --mend 2027-03-02", QUICK)
    assert (status, "Early -> leave" in out, "--mend 2027-03-05" in err) == (0, True, True)
    assert [roster()["Ann", day(at)] for at in range(5)] == ["Early", *["leave"] * 3, "Early"]


def test_calendars_warn_of_a_broken_must_in_any_period_and_of_empty_cells(written, cli):
    written({"Ann": "E.E.E.", "Bob": ".E.E.E"}, COVER, range(4))
    assert "warning" not in cli("calendar w.txt").err
    leave = "[wishes]\nWho | Days | Wish\nAnn | 2027-03-05 | leave\n"
    written({"Ann": "E.E.E.", "Bob": "_E.E.E"}, COVER + leave, range(4))
    err = cli("calendar w.txt").err
    assert "breaks a must (Ann, Fri 2027-03-05" in err
    assert "empty cells on 1 day, from Mon 2027-03-01" in err


def test_replace_marks_a_broken_must_and_suggests_a_full_name(written, cli):
    written({"Mary Okafor": "E", "Bob": "."}, COVER)
    assert "'Mary Okafor'" in cli("replace w.txt Mary 2027-03-01").err
    out = cli("replace w.txt", Path("Mary Okafor"), "2027-03-01").out
    assert "Nobody steps in (BREAKS A MUST" in out


def test_a_breach_across_the_border_is_on_the_page(written, cli):
    written({"Ann": ".EEE"}, "[rules]\nRule\nat most 2 working days in a row\n", range(3))
    assert cli("report w.txt").status == cli("validate w.txt").status == 1
    assert "2027-03-04" in Path("report.html").read_text()
