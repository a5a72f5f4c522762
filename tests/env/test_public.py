"""The environments that need no arguments, as a researcher meets them."""

import subprocess
import sys

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from stable_baselines3 import DQN
from stable_baselines3.common import env_checker

from inrc2_hh import Settings
from inrc2_hh.extend import Agent
from inrc2_hh.solve.episode import play, selector_for

IDS = ["inrc2_hh/WeekDiscrete-v0", "inrc2_hh/WeekFlat-v0"]
SMALL = {"nurses": 8, "work": 2_000_000}


@pytest.mark.parametrize("imports", ["gymnasium, inrc2_hh", "inrc2_hh, gymnasium"])
def test_the_import_registers_the_ids(imports):
    code = f"import {imports}; [gymnasium.spec(name) for name in {IDS}]"
    assert subprocess.run([sys.executable, "-W", "error", "-c", code]).returncode == 0


def test_the_command_line_does_not_wait_for_gymnasium():
    code = "import sys, inrc2_hh.cli.main; exit(bool({'gymnasium', 'numpy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", [*IDS, "inrc2_hh/WardDiscrete-v0", "inrc2_hh/WardFlat-v0"])
def test_both_checkers_pass_and_the_seed_draws_the_ward(name):
    env = gymnasium.make(name)
    check_env(env.unwrapped)
    env_checker.check_env(env)
    one, again, other = (env.reset(seed=seed)[1]["cost"] for seed in (1, 1, 2))
    assert one == again != other != env.reset()[1]["cost"]


@pytest.mark.parametrize("name", IDS)
def test_vector_environments_agree(name):
    def rewards(mode):
        envs = gymnasium.make_vec(name, 2, mode, **SMALL)
        envs.reset(seed=0)
        envs.action_space.seed(0)
        steps = [envs.step(envs.action_space.sample()) for _ in range(150)]
        envs.close()
        assert any(step[2].any() for step in steps)
        return [step[1].tolist() for step in steps]

    assert rewards("sync") == rewards("async")


def test_the_text_and_the_picture_show_the_same_plan():
    def shown(mode):
        env = gymnasium.make(IDS[0], render_mode=mode, **SMALL)
        env.reset(seed=0)
        env.step(6)
        return env.render()

    lines = shown("ansi").splitlines()[1:]
    works = [[day != "-" for day in "".join(line.split("|")[1:])] for line in lines]
    assert np.any(works)
    assert (shown("rgb_array")[6::12, 6::12].min(axis=2) < 255).tolist() == works


def test_an_agent_acts_as_a_selector_just_as_it_did_in_training():
    env, paired = gymnasium.make(IDS[0], **SMALL), gymnasium.make(IDS[0], actions="pair", **SMALL)
    model = DQN("MlpPolicy", env, learning_starts=20, buffer_size=500, seed=0).learn(60)

    def act(observation):
        return model.predict(observation, deterministic=True)[0]

    (observation, _), done = env.reset(seed=3), False
    while not done:
        observation, _, done, _, info = env.step(act(observation))
    selector = selector_for(paired, Agent(act, "discrete"), Settings(), 0)
    assert play(paired, selector, 3).objective == info["best_cost"]
