import pytest

from inrc2_hh import InputError, generate, read_instance, score, simulate
from tests.wards import random_ward

WORK = 10_000_000


def test_a_week_does_not_depend_on_later_ones():
    dataset = generate(20, 3)
    one, other = (
        simulate(*dataset.instance(0, weeks), work=WORK) for weeks in ([0, 1, 2], [0, 1, 5])
    )
    assert one.rosters[:2] == other.rosters[:2]
    assert one.rosters[2] != other.rosters[2]


def test_hindsight_beats_not_knowing():
    instance = generate(25, 4).instance()
    blind, knowing = (
        simulate(*instance, work=200_000_000, hindsight=h).score for h in (False, True)
    )
    assert knowing.feasible
    assert knowing.cost < blind.cost


@pytest.mark.parametrize("hindsight", [False, True])
@pytest.mark.parametrize("weeks", [1, 13, 104])
def test_any_horizon(weeks, hindsight):
    instance = generate(16, weeks).instance()
    # Week by week, it takes more work to leave each Monday the nurses that it needs.
    result = simulate(*instance, work=3_000_000 if hindsight else 16_000_000, hindsight=hindsight)
    assert [roster.week for roster in result.rosters] == list(range(weeks))
    assert result.score.feasible


def test_the_public_ward_of_32_weeks(data):
    instance = read_instance("n030w32_0_" + "-".join(map(str, range(32))), data)
    assert simulate(*instance, work=WORK).score.feasible


@pytest.mark.parametrize("seed", range(25))
def test_odd_wards_are_solved_or_proved_infeasible(seed):
    scenario, history, weeks = instance = random_ward(seed, load=0.3)
    result = simulate(*instance, work=3_000_000)
    assert all(week.feasible or "cannot" in week.explanation for week in result.weeks)
    assert result.score.feasible == all(week.feasible for week in result.weeks)
    assert result.score == score(scenario, history, weeks, result.rosters)


def test_the_number_of_seeds_and_weeks_must_fit():
    scenario, history, weeks = generate(10, 3).instance()
    with pytest.raises(InputError, match="2 seeds were given for 3 weeks"):
        simulate(scenario, history, weeks, seed=[1, 2])
    with pytest.raises(InputError, match="2 weeks of data"):
        simulate(scenario, history, weeks[:2])
