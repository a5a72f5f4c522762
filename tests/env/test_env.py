import copy
import pickle
import subprocess
import sys

import gymnasium
import pytest
from gymnasium.utils.env_checker import check_env

from inrc2_hh import InputError, Settings, WeekEnv, generate
from inrc2_hh.engine.compiling.watch import Watch
from inrc2_hh.engine.warm_up import compile_kernels
from inrc2_hh.inrc2.task import week_kernels
from tests.wards import ROOT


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


PLAY_ON = """
import pickle, sys
from inrc2_hh.engine.compiling.watch import Watch
from tests.env.test_env import play
with (watch := Watch()).watching():
    steps = play(pickle.load(sys.stdin.buffer))
pickle.dump((steps, watch.has_compiled), sys.stdout.buffer)
"""


def play(env, steps=30):
    outcomes = [env.step((step % 7, 10 * 0.9**step)) for step in range(steps)]
    return [(seen.tolist(), *rest) for seen, *rest in outcomes], env.best_roster()


@pytest.mark.parametrize("futures", [1, 4])
def test_a_copy_goes_on_exactly_as_the_original(futures):
    compile_kernels(week_kernels())
    env = make(work=30_000_000, settings=Settings(futures=futures))
    env.reset(seed=1)
    play(env, 9)
    pickled = pickle.dumps(env)
    abroad = subprocess.run(
        [sys.executable, "-c", PLAY_ON], input=pickled, stdout=subprocess.PIPE, cwd=ROOT
    )
    with (watch := Watch()).watching():
        copies = play(copy.deepcopy(env)), play(pickle.loads(pickled))
    assert copies[0] == copies[1] == play(env)
    assert pickle.loads(abroad.stdout) == (copies[0], False)
    assert not watch.has_compiled


def test_a_learned_value_is_refused_for_several_known_weeks():
    settings = Settings(value_checkpoint=str(ROOT / "tests/fixtures/value-v1.safetensors"))
    with pytest.raises(InputError, match="value_checkpoint serves only one week"):
        WeekEnv(*generate(5, 2).instance(), settings=settings)
