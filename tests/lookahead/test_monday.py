import pytest

from inrc2_hh import Settings, solve_week
from tests.wards import history_of, small_ward, week_of


@pytest.mark.parametrize(("weeks", "monday_is_open"), [(1, False), (2, True)])
def test_a_nurse_is_kept_free_for_mondays_early_shift_if_a_monday_follows(weeks, monday_is_open):
    """Both nurses on Sunday's Late shift is cheapest, and leaves nobody for Monday."""
    ward = small_ward(weeks=weeks)
    needs = {(day, "Early", "Care"): (1, 1) for day in range(5)} | {(6, "Late", "Care"): (0, 2)}
    result = solve_week(
        ward, history_of(ward), week_of(ward, needs), work=10**7, settings=Settings(lookahead=0)
    )
    assert any(row[6] != "Late" for row in result.roster.rows(ward).values()) == monday_is_open
