"""Training the policy of moves for the rounds among a ward's methods."""

from pathlib import Path

import numpy as np
import pytest
import torch

from inrc2_hh import InputError, Settings, generate, generate_ward, plan, solve_week, write_ward
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.selectors import factory_for
from inrc2_hh.stored.policy import load_checkpoint
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tuning import load_tuning, numbers_for
from inrc2_hh.training.config import Environment
from inrc2_hh.training.learning.round_game import RoundGame
from inrc2_hh.training.learning.subjects import Rounds
from inrc2_hh.training.stages import Exercise

WARD = generate_ward(4, 16, 4, 5, hard=True)
TINY = "jobs=1 algorithm.epochs=5 algorithm.probes_per_round=3 environment.most_work=3e6"
FEW = "ward.hard=2 more_wards=null recurring_wards=null held_out.hard=1"
SMALL = f"train experiment=train_rounds {FEW} {TINY}"


def test_a_game_repeats_by_its_seed_and_has_rounds_of_every_place():
    exercise = Exercise(PeriodTask(WARD, 10**7, numbers_for(Settings())), Settings("policy"), True)
    policy = factory_for(Settings("policy"), methods=True)
    restarts = set()

    def noting(context):
        selector = policy(context)
        select = selector.select

        def noted(observation):
            seen = dict(zip(context.observations, observation, strict=True))
            restarts.add((seen["stall"] > 0 or seen["cover_cost"] > 0, seen["restart.work"] > 0))
            return select(observation)

        selector.select = noted
        return selector

    for number in range(12):
        game = RoundGame(exercise, np.random.default_rng(number))
        first, other, again = (game.cost(policy, noting, seed) for seed in (1, 2, 1))
        assert first == again != other
    assert restarts == {(False, False), (True, False), (True, True)}


def test_one_command_makes_the_policy_and_its_rivals_and_resumes(cli):
    assert cli(SMALL, "algorithm.rounds=2 out=whole").status == 0
    assert cli(SMALL, "algorithm.rounds=1 out=parts").status == 0
    assert cli(SMALL, "algorithm.rounds=2 out=parts").status == 0
    for name in ("policy.safetensors", "blind.safetensors"):
        assert Path("whole", name).read_bytes() == Path("parts", name).read_bytes()
    fitted = load_tuning("whole/tuned.json").schedule(True).at(0.5)
    assert fitted == pytest.approx(load_tuning().schedule(True).at(0.5), rel=0.3)
    for selector, name in ("policy", "policy.safetensors"), ("tuned", "tuned.json"):
        settings = Settings(selector, f"whole/{name}")
        assert plan(generate_ward(1, 8, 2), work=10**7, settings=settings).score.feasible


def test_wards_cannot_be_added_to_a_set_that_is_null(cli):
    status, _, err = cli("train experiment=fine_rounds_train recurring_wards={hard:1}")
    assert status == 2
    assert "+ward@recurring_wards=hard" in err


def test_recurring_wards_get_every_fourth_probe_and_the_cpu_time_is_told(cli):
    recurring = "recurring_wards={files:[],hard:1,nurses:[20]}"
    command = SMALL.replace("recurring_wards=null", recurring)
    result = cli(command, "ward.nurses=[12] algorithm.rounds=2 out=both")
    assert "CPU minutes" in result.out
    state = torch.load("both/state.pt")
    assert state["cpu_seconds"] > 0
    column = Rounds(Environment()).observations.index("nurses")
    nurses = np.rint(24 * np.exp(state["probes"][0][:, 0, 0, column].numpy()))
    assert nurses.tolist() == [20, 12, 12, 12, 20, 12]


def test_fine_tuning_starts_from_the_policy_of_rounds(cli):
    write_ward("mine.txt", WARD)
    command = "train experiment=fine_rounds_train ward.files=[mine.txt] algorithm.rounds=1"
    assert cli(command, TINY).status == 0
    own = load_checkpoint("runs/fine_rounds_train/policy.safetensors")
    start = load_checkpoint(shipped("policy.safetensors", for_rounds=True))
    assert 0 < np.abs(own.layers[0][0] - start.layers[0][0]).max() < 0.1


def test_the_shipped_files_are_of_one_run():
    names = "policy.safetensors", "blind.safetensors"
    policy, blind = (load_checkpoint(shipped(name, for_rounds=True)) for name in names)
    assert policy.config == blind.config
    assert policy.config["environment"]["methods"]
    assert {"cost", "tiers", "refused"} < set(policy.observations)


def test_a_week_of_the_competition_refuses_the_policy_of_rounds():
    scenario, history, weeks = generate(12).instance()
    settings = Settings(checkpoint=str(shipped("policy.safetensors", for_rounds=True)))
    with pytest.raises(InputError, match="ward's period"):
        solve_week(scenario, history, weeks[0], work=10**6, settings=settings)


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ("ward.hard=0 ward.count=1 ward.nurses=[8]", "not for the competition's weeks"),
        ("environment.methods=false", "'done'"),
        ("environment.settings.without_heuristics=[restart]", "needs the method restart"),
    ],
)
def test_a_config_that_makes_no_sense(cli, overrides, cause):
    status, _, err = cli(SMALL, overrides)
    assert status == 2
    assert cause in err
