"""Rest is real time in every form, also across a change of the clocks."""

import random
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import pytest

from inrc2_hh import WORK, CellRule, InputError, RestRule, Rota, score_ward
from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.settings.numbers import Numbers
from tests.planners.test_wordings import WARD, ward_with

HOURS = {"Early": (7, 15), "Late": (14, 22), "Long Day": (7, 19), "Night": (21, 31)}
# Each is a Sunday.
CHANGES = [
    ("Europe/London", date(2027, 3, 28)),
    ("Europe/London", date(2027, 10, 31)),
    ("America/New_York", date(2027, 3, 14)),
    ("Australia/Lord_Howe", date(2027, 4, 4)),
]
DAYS = 7
SATURDAY = 4  # of the period
# A row of Rules, and whether it asks for rest between the shifts of two days of a roster's row.
FORMS = {
    "Ada | | {} between shifts": lambda row, last, following: True,
    "Ada | Fri-Sat | {} between shifts": lambda row, last, following: last in (3, SATURDAY),
    "Ada | {saturday} | {} between shifts": lambda row, last, following: last == SATURDAY,
    "{} off after 3 shifts in a row": lambda row, last, following: (
        last >= 2 and all(row[last - 2 : last + 1])
    ),
    "{} off after 2 long days": lambda row, last, following: (
        last >= 1 and row[last - 1] == row[last] == "Long Day" != row[last + 1]
    ),
}


def ward_around(zone, change, line):
    first = change - timedelta(SATURDAY + 1)
    top = f"From: {first}\nTo: {first + timedelta(DAYS - 1)}\nTime zone: {zone}\n"
    return ward_with(line, f"inrc2-hh ward 1\n{top}{WARD[WARD.index('[shifts]') :]}")


def minutes_between(zone, change, row, last, following):
    def moment(day, hour):
        midnight = datetime.combine(change, time(), ZoneInfo(zone))
        return (midnight + timedelta(day - SATURDAY - 1, hours=hour)).timestamp()

    end = moment(last, HOURS[row[last]][1])
    return round(moment(following, HOURS[row[following]][0]) - end) // 60


def rota_of(ward, row):
    return Rota.of_rows({name: [None] * DAYS for name in ward.nurse_index} | {"Ada": row})


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("zone", "change"), CHANGES)
def test_a_rest_is_too_short_by_the_time_that_really_passes(zone, change, form):
    rng = random.Random(form)
    verdicts = set()
    for _ in range(12):
        row = rng.choices([None, *HOURS, "Long Day", "Long Day"], k=DAYS)
        row[2 : SATURDAY + 1] = ["Long Day"] * 3
        row[-1] = "Early"
        gaps = list(pairwise(day for day in range(DAYS) if row[day]))
        rests = {gap: minutes_between(zone, change, row, *gap) for gap in gaps}
        # The limit is the rest across the change itself, or just more.
        across = next(minutes for gap, minutes in rests.items() if gap[0] == SATURDAY)
        least = across + rng.choice([0, 30])
        line = form.format(f"{least / 60:g} hours", saturday=change - timedelta(1))
        ward = ward_around(zone, change, line)
        found = {b.days[-1]: b.found for b in score_ward(ward, rota_of(ward, row)).violations}
        too_short = {gap: minutes for gap, minutes in rests.items() if minutes < least}
        assert found == {gap[1]: rests[gap] for gap in too_short if FORMS[form](row, *gap)}
        verdicts.add(across in found.values())
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    "line", ["Ada | Sat | {} hours between shifts", "{} hours off after 2 long days"]
)
@pytest.mark.parametrize(
    ("change", "hours", "is_kept"), [(CHANGES[0], 36, False), (CHANGES[1], 37, True)]
)
def test_the_search_and_the_exact_model_count_the_hour_too(line, change, hours, is_kept):
    """On the clock, there are 36 hours from Saturday's Long Day to Monday's Early."""
    row = [None, None, None, "Long Day", "Long Day", None, "Early"]
    ward = ward_around(*change, line.format(hours))
    fixed = [CellRule((duty,), (day,), who=("Ada",)) for day, duty in enumerate(row)]
    ward = replace(ward, rules=(*ward.rules, *fixed))
    task = PeriodTask(ward, 1, Numbers())
    window = task.open()
    assert task.rosters(window, window.rows())[0].rows(ward)["Ada"] == row
    assert (window.violations == 0) == is_kept
    assert (LinearModel(ward).solve().rota is not None) == is_kept


def test_leave_within_a_rest_does_not_make_it_longer():
    ward = ward_around("Europe/London", date(2027, 6, 6), "48 hours off after 2 long days")
    leave = CellRule((None,), (2,), who=("Ada",), leave=True)
    ward = replace(ward, rules=(*ward.rules, leave))
    row = ["Long Day", "Long Day", None, "Early", None, None, None]
    assert [b.found for b in score_ward(ward, rota_of(ward, row)).violations] == [36 * 60]


@pytest.mark.parametrize("terms", [{"after_run": 2}, {"days": (1,)}, {"weekdays": (1,)}])
def test_a_rest_in_each_span_follows_no_run_and_no_days(terms):
    with pytest.raises(InputError, match="or falls in each span"):
        RestRule(600, (WORK,), False, 7, **terms)
