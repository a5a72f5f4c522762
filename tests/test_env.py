import gymnasium
import pytest
from gymnasium.utils.env_checker import check_env

from inrc2_hh import InputError, Settings, WeekEnv, generate


def make(nurses=20, **options):
    scenario, history, weeks = generate(nurses).instance()
    return WeekEnv(scenario, history, weeks[0], **{"work": 5_000_000, **options})


def test_the_registered_environment_passes_gymnasiums_check():
    scenario, history, weeks = generate(20).instance()
    env = gymnasium.make(
        "inrc2_hh.env:inrc2_hh/Week-v0", scenario=scenario, history=history, week=weeks[0]
    )
    check_env(env.unwrapped)


@pytest.mark.parametrize("nurses", [1, 20, 300])
def test_an_episode_spends_its_work_and_its_rewards_add_up_to_its_gain(nurses):
    env = make(nurses)
    env.action_space.seed(0)
    _, start = env.reset(seed=0)
    rewards, done = 0, False
    while not done:
        observation, reward, done, _, info = env.step(env.action_space.sample())
        assert observation in env.observation_space
        rewards += reward
    assert info["progress"] == 1
    assert 5_000_000 <= info["work"] < 5_100_000
    assert rewards * nurses == pytest.approx(start["best_cost"] - info["best_cost"])


def test_observations_are_the_same_for_any_ward_size():
    assert make(5).observations == make(200).observations


def test_heuristics_can_be_left_out_by_name():
    assert "swap" not in make(settings=Settings(without_heuristics=("swap",))).heuristics
    with pytest.raises(InputError, match="nearest known one is 'swap'"):
        make(settings=Settings(without_heuristics=("swop",)))
