import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from stable_baselines3.common.env_checker import check_env as check_for_baselines

from inrc2_hh import InputError, Settings, generate, score, simulate
from inrc2_hh.inrc2.lookahead.correction import Correction
from inrc2_hh.inrc2.lookahead.stored_value import load_value
from inrc2_hh.inrc2.task.week import outlook_for

INSTANCE = generate(12, 4, 3).instance()
WORK = 25_000_000


def made(*given, **more):
    return gymnasium.make("inrc2_hh/Horizon-v0", instance=given or None, **more).unwrapped


def played(action):
    env = made(*INSTANCE, work=WORK)
    seed = env.reset(seed=1)[1]["seed"]
    return env, seed, [env.step(np.array(action, np.float32)) for _ in range(4)]


def test_it_passes_both_checkers():
    env = made(nurses=8, weeks=2, work=2_000_000, render_mode="rgb_array")
    check_env(env)
    check_for_baselines(env)


def test_zeros_correct_nothing():
    env, seed, _ = played([0] * 10)
    assert env.rosters == simulate(*INSTANCE, seed=seed, work=WORK).rosters


def test_the_rewards_add_up_to_the_true_cost_whatever_the_action():
    env, _, steps = played([1, -1] * 5)
    assert [step[2] for step in steps] == [False, False, False, True]
    cost = score(*INSTANCE, env.rosters).cost
    assert -sum(step[1] for step in steps) == steps[-1][4]["cost"] == cost
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(np.zeros(10))


def test_a_dearer_day_means_fewer_shifts_in_the_first_week():
    dear, cheap = (played([day, *[0] * 9])[0].rosters[0].assignments for day in (1, -1))
    assert len(dear) < len(cheap)


def test_no_observation_depends_on_a_later_week():
    scenario, history, weeks = INSTANCE
    other = made(scenario, history, [weeks[0], *weeks[:0:-1]])
    assert (other.reset(seed=0)[0] == made(*INSTANCE).reset(seed=0)[0]).all()


def test_a_correction_holds_in_every_draw_and_leaves_the_known_week_alone():
    scenario, history, weeks = INSTANCE
    plain = outlook_for(scenario, history, weeks[:1], None, Settings(), futures=4)
    corrected = plain.corrected(Correction(weekend_cover=2))
    factors = np.array([1] * 7 + [1, 1, 1, 1, 1, 2, 2] * 4)[:, None, None, None]
    for draw in (0, 1):
        assert (corrected.redrawn(draw).worth == factors * plain.redrawn(draw).worth).all()


@pytest.mark.parametrize("action", [[0, 0], [np.nan] * 10])
def test_a_malformed_action_is_refused(action):
    env = made(*INSTANCE)
    env.reset()
    with pytest.raises(InputError, match="10 numbers"):
        env.step(np.array(action))


@pytest.mark.parametrize(
    "unused", [{"nurses": 13}, {"weeks": 3}, {"settings": Settings(value_checkpoint="mine")}]
)
def test_an_argument_that_could_have_no_effect_gets_a_warning(unused, caplog):
    made(*INSTANCE, **unused)
    assert "no effect" in caplog.text


def test_a_trained_value_acts_in_the_solver_as_it_did_in_the_environment(cli):
    small = "ward.count=2 ward.nurses=[8] ward.weeks=[3] held_out.count=0 algorithm.decay=0.01"
    short = "environment.least_work_per_nurse=1e5 environment.most_work_per_nurse=1e5"
    assert (
        cli("train experiment=train_value algorithm.probes_per_round=3", small, short).status == 0
    )
    path = "runs/train_value/value.safetensors"
    network = load_value(path)
    env = made(*INSTANCE, work=WORK)
    seen, info = env.reset(seed=1)
    for _ in range(4):
        seen = env.step(network.outputs(seen))[0]
    own, plain = (
        simulate(*INSTANCE, seed=info["seed"], work=WORK, settings=Settings(value_checkpoint=given))
        for given in (path, None)
    )
    assert env.rosters == own.rosters != plain.rosters
