"""Each row of each table in the rules' appendix, where every limit is 3.

The tables leave irrelevant days blank. Here they are filled so as to add no violation of the kind
that the table is about.
"""

import pytest

from inrc2_hh import Limits, NurseHistory, score
from inrc2_hh.inrc2.records.rules import Rule
from tests.wards import history_of, roster_of, small_ward, week_of

MAXIMUM, MINIMUM = Limits(0, 3), Limits(3, 99)

# The limit, the carried run, and by the length of the run that starts on Monday, the violations.
AT_THE_START = {
    "maximum, carried 5": (MAXIMUM, 5, [0, 1, 2]),
    "maximum, carried 4": (MAXIMUM, 4, [0, 1, 2, 3, 4]),
    "maximum, carried 3": (MAXIMUM, 3, [0, 1, 2, 3, 4]),
    "maximum, carried 2": (MAXIMUM, 2, [0, 0, 1, 2, 3]),
    "maximum, carried 1": (MAXIMUM, 1, [0, 0, 0, 1, 2]),
    "maximum, carried 0": (MAXIMUM, 0, [0, 0, 0, 0, 1]),
    "minimum, carried 4": (MINIMUM, 4, [0, 0, 0, 0, 0]),
    "minimum, carried 3": (MINIMUM, 3, [0, 0, 0, 0, 0]),
    "minimum, carried 2": (MINIMUM, 2, [1, 0, 0, 0, 0]),
    "minimum, carried 1": (MINIMUM, 1, [2, 1, 0, 0, 0]),
    "minimum, carried 0": (MINIMUM, 0, [0, 2, 1, 0, 0]),
}
ROWS = [
    *(
        (limits, carried, ("x" * days).ljust(7, "."), expected)
        for limits, carried, violations in AT_THE_START.values()
        for days, expected in enumerate(violations)
    ),
    (MAXIMUM, 0, ".xxxxxx", 3),
    (MAXIMUM, 0, "..xxxxx", 2),
    (MAXIMUM, 0, "...xxxx", 1),
    (MAXIMUM, 0, "....xxx", 0),
    (MINIMUM, 0, ".x..xx.", 3),
    (MINIMUM, 0, "......x", 0),
]


def violations(rule, scenario, past, row):
    roster = roster_of(scenario, Ann=row)
    verdict = score(scenario, history_of(scenario, past), [week_of(scenario)], [roster])
    return sum(v.amount for v in verdict.violations if v.rule == rule)


@pytest.mark.parametrize(("limits", "carried", "row", "expected"), ROWS)
class TestRuns:
    def test_working_days(self, limits, carried, row, expected):
        past = NurseHistory("Ann", 0, 0, "Early" if carried else None, carried, carried)
        row = row.replace("x", "E").replace(".", "-")
        assert violations(Rule.WORK_RUN, small_ward(["Ann"], work=limits), past, row) == expected

    def test_one_shift(self, limits, carried, row, expected):
        past = NurseHistory("Ann", 0, 0, "Late" if carried else None, carried, carried)
        row = row.replace("x", "L").replace(".", "-")
        assert violations(Rule.SHIFT_RUN, small_ward(["Ann"], run=limits), past, row) == expected

    def test_days_off(self, limits, carried, row, expected):
        past = (
            NurseHistory("Ann", rest_run=carried)
            if carried
            else NurseHistory("Ann", 0, 0, "Early", 1, 1)
        )
        row = row.replace("x", "-").replace(".", "E")
        assert violations(Rule.REST_RUN, small_ward(["Ann"], rest=limits), past, row) == expected


@pytest.mark.parametrize(
    ("last", "monday", "expected"),
    [
        ("Late", "E", 1),
        ("Late", "L", 0),
        ("Late", "-", 0),
        ("Early", "E", 0),
        ("Early", "L", 0),
        ("Early", "-", 0),
    ],
)
def test_succession(last, monday, expected):
    past = NurseHistory("Ann", 0, 0, last, 1, 1)
    assert violations(Rule.SUCCESSION, small_ward(["Ann"]), past, monday) == expected
