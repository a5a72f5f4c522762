import json
from dataclasses import replace

import numpy as np
import pytest
from safetensors import safe_open
from safetensors.numpy import load_file, save_file

from inrc2_hh import InputError, Settings, WardEnv, generate, generate_ward, solve_week
from inrc2_hh.engine.heuristics import BUILT_IN
from inrc2_hh.engine.levers import HEAT, LEVERS, PRICES, ROWS
from inrc2_hh.selectors import factory_for
from inrc2_hh.solve.episode import selector_for
from inrc2_hh.stored.policy import load_checkpoint, save_checkpoint
from inrc2_hh.stored.shipped import shipped
from tests.wards import FIXTURES

SHIPPED = shipped("policy.safetensors")


def solve(**settings):
    scenario, history, weeks = generate(12).instance()
    return solve_week(scenario, history, weeks[0], work=2_000_000, settings=Settings(**settings))


def test_the_shipped_policy_is_the_default_and_says_how_it_was_made():
    checkpoint = load_checkpoint(SHIPPED)
    assert SHIPPED.stat().st_size < 1_000_000
    assert checkpoint.heuristics == [heuristic.name for heuristic in BUILT_IN]
    assert checkpoint.config["seed"] == checkpoint.seed
    assert solve().roster == solve(selector="policy", checkpoint=str(SHIPPED)).roster


def test_the_blind_policy_sees_only_its_budget():
    assert load_checkpoint(shipped("blind.safetensors")).observations == ["progress", "budget"]


def test_a_heuristic_can_be_left_out_and_the_temperature_fixed():
    rosters = {
        solve().roster,
        solve(without_heuristics=("best_row",)).roster,
        solve(temperature_control=False).roster,
    }
    assert len(rosters) == 3


def test_a_heuristic_that_it_was_not_trained_with():
    with pytest.raises(InputError, match="not trained with the heuristics idle"):
        solve(extra_heuristics=("tests.plugins:idle",))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda c: {"observations": ["weather", *c.observations[1:]]},
            "needs the observations weather",
        ),
        (lambda c: {"observations": c.observations[1:]}, "do not fit its observations"),
        (lambda c: {"heuristics": c.heuristics[1:]}, "do not fit its heuristics"),
        (lambda c: {"layers": [(w * np.nan, b) for w, b in c.layers]}, "damaged"),
    ],
)
def test_a_checkpoint_that_does_not_fit(tmp_path, change, cause):
    checkpoint = load_checkpoint(SHIPPED)
    save_checkpoint(tmp_path / "p", replace(checkpoint, **change(checkpoint)))
    with pytest.raises(InputError, match=cause):
        solve(checkpoint=str(tmp_path / "p"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (
            lambda c: {"heats": [], "heuristics": [*c["heuristics"], *map(str, c["heats"])]},
            "temperatures",
        ),
        (lambda c: {"heats": [-heat for heat in c["heats"]]}, "temperatures"),
        (lambda c: {"levers": ["heat"]}, "version 1 has no levers"),
        (lambda c: {"largest_budget": "high"}, "not a usable"),
        (lambda c: {"heuristics": c["heuristics"][1:]}, "do not fit its heuristics"),
    ],
)
def test_a_damaged_policy_of_version_1(tmp_path, change, cause):
    sound = FIXTURES / "policy-v1.safetensors"
    with safe_open(sound, "np") as file:
        about = json.loads(file.metadata()["inrc2-hh"])
    save_file(load_file(sound), tmp_path / "p", {"inrc2-hh": json.dumps(about | change(about))})
    with pytest.raises(InputError, match=cause):
        load_checkpoint(tmp_path / "p")


def test_a_file_that_is_not_ours(tmp_path):
    save_file({"weight": np.zeros(3)}, tmp_path / "theirs")
    (tmp_path / "cut").write_bytes(SHIPPED.read_bytes()[:-9])
    (tmp_path / "newer").write_bytes(
        SHIPPED.read_bytes().replace(b'version\\": 2', b'version\\": 9')
    )
    for name, cause in (
        ("theirs", "another program"),
        ("cut", "not a usable"),
        ("newer", "version is 9"),
    ):
        with pytest.raises(InputError, match=cause):
            load_checkpoint(tmp_path / name)


@pytest.mark.parametrize(
    ("switch", "levers"),
    [("temperature_control", HEAT), ("price_control", PRICES), ("row_control", ROWS)],
)
def test_a_switch_hands_its_levers_back_to_tuned(switch, levers):
    def set_by(settings):
        env = WardEnv(generate_ward(1, 12, 4), settings=settings)
        observation, _ = env.reset(seed=0)
        env.step(selector_for(env, factory_for(settings), settings, 0).select(observation))
        return env.search.last_step.levers

    tuned, own = set_by(Settings("tuned")), set_by(Settings(**{switch: False}))
    assert tuple(name for name in LEVERS if own[name] == tuned[name]) == levers
