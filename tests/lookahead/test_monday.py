from inrc2_hh import Request, Settings, solve_week
from tests.wards import history_of, small_ward, week_of


def test_a_nurse_is_kept_free_for_mondays_early_shift():
    """Both nurses on Sunday's Late shift would save 30, and leave nobody for Monday."""
    ward = small_ward(weeks=2)
    needs = {(day, "Early", "Care"): (1, 1) for day in range(5)} | {(6, "Late", "Care"): (0, 2)}
    week = week_of(ward, needs, [Request("Ann", None, 6)])
    result = solve_week(ward, history_of(ward), week, work=10**7, settings=Settings(lookahead=0))
    assert [row[6] == "Late" for row in result.roster.rows(ward).values()] == [False, True]
