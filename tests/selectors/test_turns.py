"""Turns of tactics, and who picks them."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

from inrc2_hh import (
    CellRule,
    CoverRule,
    InputError,
    Settings,
    WardEnv,
    generate,
    generate_ward,
    plan,
    read_rota,
    read_ward,
    score_ward,
    solve_week,
    write_ward,
)
from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.selectors import SELECTORS, factory_for
from inrc2_hh.selectors.choosers import TacticsBandit, TacticsPolicy, chooser_for
from inrc2_hh.selectors.policy import Policy
from inrc2_hh.selectors.schedule import Schedule
from inrc2_hh.selectors.turns import ALL_METHODS
from inrc2_hh.settings.numbers import Shares
from inrc2_hh.solve.episode import moves_for, selectors_rng
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tactics import Tactic, load_tactics, save_tactics
from inrc2_hh.training.learning.positions import after_turn, first_position
from inrc2_hh.training.stages import Exercise

WARD = generate_ward(4, 16, 4, 5, hard=True)
SHIPPED = shipped("tactics.safetensors")


class Always:
    def __init__(self, tactic):
        self.tactics = [tactic]

    def choose(self, seen, is_ready):
        return 0


def new_moves_for(env):
    settings = Settings("policy")
    return moves_for(env, factory_for(settings, True), settings, selectors_rng(0))


def after_one_turn(chooser, work, ward=WARD):
    env = WardEnv(ward, work=work)
    env.reset(seed=0)
    exercise = Exercise(env.search.task, Settings(), methods=True)
    new_moves = new_moves_for(exercise.env)
    position = first_position(exercise, new_moves, 0)
    begun_at = position.env.search.share_spent
    position = after_turn(position, position.turns(chooser, new_moves))
    return position, begun_at


@pytest.mark.parametrize("method", ["restart", "kick"])
def test_a_round_takes_its_tactics_share_and_levers(method):
    position, begun_at = after_one_turn(
        Always(Tactic("it", [method], 0.3, levers={"drift": 3})), 10**8
    )
    search = position.env.search
    assert search.share_spent - begun_at == pytest.approx(0.3, abs=0.02)
    assert search.round.levers["drift"] == 3
    assert position.env.portfolio.records[method].steps == 1


def test_a_share_of_the_rest_counts_where_it_is_more():
    position, begun_at = after_one_turn(Always(Tactic("it", ["restart"], 0.1, 0.5)), 10**8)
    assert position.env.search.share_spent == pytest.approx((1 + begun_at) / 2, abs=0.02)


def test_a_tactics_methods_share_its_work_as_under_the_schedule():
    tactic = Tactic("it", ["dive_days", "dive_nurses"], 0.4)
    position, begun_at = after_one_turn(Always(tactic), 4 * 10**8)
    records = position.env.portfolio.records
    assert {name for name, record in records.items() if record.steps} == set(tactic.methods)
    assert 0.4 < records["dive_days"].work / records["dive_nurses"].work < 2.5
    assert 0.3 < position.env.search.share_spent - begun_at < 0.5


def test_a_tactic_without_rounds_dives_even_where_the_schedule_would_only_anneal():
    position, _ = after_one_turn(Always(Tactic("it", ["dive_days", "relax"], 0.2)), 10**7)
    records = position.env.portfolio.records
    assert (records["relax"].steps, records["restart"].steps) == (1, 0)
    position, _ = after_one_turn(Always(Tactic("it", ["restart", "relax"], 0.2)), 10**7)
    records = position.env.portfolio.records
    assert (records["relax"].steps, records["restart"].steps) == (0, 1)


@pytest.mark.parametrize(
    ("rounds", "dives", "opening"),
    [
        (1, 9, ["restart", "relax", "dive"]),
        (0.01, 9, ["restart", "relax", "dive"]),
        (1, 0.1, ["restart", "relax", "dive_nurses"]),
        (0.01, 0.1, ["restart", "restart", "restart"]),
    ],
)
def test_the_schedule_opens_with_what_the_work_affords(rounds, dives, opening):
    seen = defaultdict(float, rounds=math.log(rounds), dives=math.log(dives), likely_gap=1)
    schedule = Schedule(Shares(), np.random.default_rng(0))
    for expected in opening:
        name, _ = schedule.step(seen, METHOD_NAMES)
        assert name == expected
        seen[f"{name}.work"] += 0.1


@pytest.mark.parametrize(
    ("rounds", "dives", "effort"), [(0.1, 0.65, 0.08), (0.1, 1, 0.2), (0.1, 9, 0.35), (1, 9, 0.08)]
)
def test_a_short_searchs_first_round_gets_work_that_the_dive_can_spare(rounds, dives, effort):
    seen = defaultdict(float, rounds=math.log(rounds), dives=math.log(dives))
    schedule = Schedule(Shares(), np.random.default_rng(0))
    efforts = [schedule.step(seen, ["restart"])[1]["effort"] for _ in range(2)]
    assert efforts == pytest.approx([effort, 0.08])


def test_a_search_that_barely_affords_a_dive_still_solves_the_example(cli):
    cli("new ward.xlsx")
    ward = read_ward("ward.xlsx")
    scores = [plan(ward, seed=seed, work=230 * 10**6).score for seed in range(5)]
    assert all(score.feasible for score in scores)
    assert sum(score.cost for score in scores) <= 50


def test_a_copied_position_plays_on_alike_under_the_schedule():
    chooser = Always(replace(ALL_METHODS, share=0.2))
    position, _ = after_one_turn(chooser, 3 * 10**8, generate_ward(4, 8, 2, 3, hard=True))
    ends = []
    for _ in range(2):
        copied = position.copy()
        turns = copied.turns(chooser, new_moves_for(copied.env))
        while not copied.is_over:
            copied = after_turn(copied, turns)
        ends.append(copied.observation.tolist())
    assert ends[0] == ends[1] != position.observation.tolist()


def test_the_observations_say_where_the_cost_lies():
    position, _ = after_one_turn(Always(Tactic("it", ["restart"])), 10**7, generate_ward(5, 12, 4))
    env = position.env
    seen = dict(zip(env.observations, position.observation.tolist(), strict=True))
    score = score_ward(generate_ward(5, 12, 4), env.best_roster())
    for name, kind in ("cover_cost", CoverRule), ("wish_cost", CellRule):
        cost = sum(breach.cost for breach in score.violations if isinstance(breach.rule, kind))
        assert seen[name] == pytest.approx(cost / score.cost, abs=1e-5)
    assert seen["cover_cost"] + seen["wish_cost"] > 0


@pytest.mark.parametrize("method_control", [False, True])
@pytest.mark.parametrize("selector", SELECTORS)
def test_every_selector_plans_a_hard_ward_and_repeats(selector, method_control):
    settings = Settings(selector, method_control=method_control)
    first, again = (plan(WARD, work=6 * 10**7, settings=settings) for _ in range(2))
    assert first.rota == again.rota


def test_the_rivals_see_less_than_the_policy_and_have_its_tactics():
    policy = load_tactics(SHIPPED)
    blind, fixed = (load_tactics(shipped(f"tactics_{n}.safetensors")) for n in ("blind", "fixed"))
    assert blind.observations == ["spent", "work", "rounds", "dives"]
    assert fixed.observations == ["spent"]
    assert {"nurses", "gap", "cover_cost", "dive.gain"} < set(policy.observations)
    assert policy.tactics == blind.tactics == fixed.tactics
    assert policy.config == blind.config == fixed.config


@pytest.mark.parametrize(
    ("bound", "control", "cause"),
    [
        (True, True, "on the methods when a bound is asked for"),
        (False, False, "on the methods without method_control"),
    ],
)
def test_a_policy_of_tactics_that_the_schedule_replaces_is_named(caplog, bound, control, cause):
    settings = Settings(tactics_checkpoint=str(SHIPPED), method_control=control)
    plan(WARD, work=10**6, settings=settings, bound=bound)
    assert f"tactics_checkpoint has no effect {cause}" in caplog.text


@pytest.mark.parametrize(
    ("settings", "has_chooser"),
    [
        (Settings(), False),
        (Settings("policy"), True),
        (Settings(tactics_checkpoint=str(SHIPPED)), True),
        (Settings("blind"), True),
        (Settings("bandit"), True),
        (Settings("policy", method_control=False), False),
        (Settings("tuned"), False),
        (Settings("sequence"), False),
        (Settings("tuned", tactics_checkpoint=str(SHIPPED)), True),
    ],
)
def test_who_picks_the_methods(monkeypatch, settings, has_chooser):
    asked = []
    monkeypatch.setattr(TacticsPolicy, "choose", lambda *_: asked.append(1) or 0)
    plan(WARD, work=10**7, settings=settings)
    assert bool(asked) == has_chooser


def rota_under(**settings):
    return plan(WARD, work=6 * 10**7, settings=Settings(**settings)).rota


def test_a_ward_is_planned_under_tuned_by_default():
    assert rota_under() == rota_under(selector="tuned")
    assert rota_under() == rota_under(method_control=False)
    assert rota_under() != rota_under(selector="policy", method_control=False)


@pytest.mark.parametrize("switch", ["row_control", "cover_prices", "learned_forecast"])
def test_a_switch_refuses_text(switch):
    with pytest.raises(InputError, match=f"{switch} must be of the type bool"):
        Settings(**{switch: "false"})


def test_a_week_is_solved_under_the_policy_by_default():
    assert factory_for(Settings()).func is Policy


@pytest.mark.parametrize(
    "settings",
    [
        {"checkpoint": str(shipped("policy.safetensors"))},
        {"temperature_control": False},
        {"price_control": False},
        {"row_control": False},
    ],
)
def test_a_setting_of_the_policy_brings_its_moves_under_the_schedule(settings, caplog):
    expected = rota_under(selector="policy", method_control=False, **settings)
    assert rota_under(**settings) == expected != rota_under()
    assert "no effect" not in caplog.text


def test_a_policy_of_tactics_brings_the_moves_that_it_was_trained_with():
    given = {"tactics_checkpoint": str(SHIPPED)}
    assert rota_under(**given) == rota_under(selector="policy", **given)
    assert rota_under(**given) != rota_under(selector="tuned", **given)


def test_the_command_takes_a_policy_of_moves_and_one_of_tactics(cli):
    write_ward("ward.txt", WARD)
    moves = str(shipped("blind.safetensors"))
    tactics = str(shipped("tactics_fixed.safetensors"))
    flags = "--checkpoint", moves, "--checkpoint", tactics
    cli("plan", "ward.txt", "--out", "out.csv", "--work", "6e7", *flags)
    settings = Settings(checkpoint=moves, tactics_checkpoint=tactics)
    ward = read_ward("ward.txt")
    assert read_rota("out.csv", ward) == plan(ward, work=6 * 10**7, settings=settings).rota


@pytest.mark.parametrize("names", [("blind", "policy"), ("tactics_fixed", "tactics")])
def test_a_checkpoint_that_a_later_one_replaces_is_warned_of(cli, names):
    write_ward("ward.txt", WARD)
    first, last = (shipped(f"{name}.safetensors") for name in names)
    command = "plan ward.txt --out out.csv --work 1e6"
    outcome = cli(command, "--checkpoint", first, "--checkpoint", last)
    assert f"{last} is used in place of {first}" in outcome.err


def test_an_oracle_under_the_default_plays_on_as_under_tuned():
    seen = {"spent": 0.3, "gap": 0.5}
    default, tuned = (chooser_for(Settings(name), selectors_rng(0)) for name in ("auto", "tuned"))
    assert np.array_equal(default.logits(seen), tuned.logits(seen))


def test_a_policy_of_tactics_in_the_wrong_setting_names_the_right_one():
    with pytest.raises(InputError, match="give it as tactics_checkpoint"):
        rota_under(checkpoint=str(SHIPPED))


def test_only_a_network_is_shown_the_observations_of_the_methods():
    class Noting:
        def __init__(self, context):
            self.names = context.observations

        def select(self, observation):
            return dict(zip(self.names, observation, strict=True))

    env = WardEnv(WARD, work=10**6, methods=True)
    observation, _ = env.reset(seed=0)
    for name, expected in ("policy", env), ("mine:Noting", WardEnv(WARD)):
        selector = moves_for(env, Noting, Settings(name), selectors_rng(0))()
        assert list(selector.select(observation)) == expected.observations


def test_the_bandit_learns_which_tactic_gains():
    checkpoint = load_tactics(shipped("tactics_fixed.safetensors"))
    bandit = TacticsBandit(checkpoint, np.random.default_rng(0))
    is_ready = np.ones(len(checkpoint.tactics), bool)
    picks = [None]
    for turn in range(200):
        seen = {"spent": turn / 200, "stall": 0 if picks[-1] == 6 else 1}
        picks.append(bandit.choose(seen, is_ready))
    assert picks[-50:] == [6] * 50


def test_the_flag_for_a_checkpoint_takes_a_policy_of_tactics_too(cli):
    policy = load_tactics(SHIPPED)
    only_dives = [Tactic(each.name, ["dive_days"]) for each in policy.tactics]
    save_tactics("mine.safetensors", replace(policy, tactics=only_dives))
    write_ward("ward.txt", WARD)
    command = "plan ward.txt --work 1e8 --out"
    assert cli(command, "mine.csv --checkpoint mine.safetensors").out != cli(command, "b.csv").out
    with open("mine.csv") as mine, open("b.csv") as usual:
        assert mine.read() != usual.read()


def test_a_week_of_the_competition_refuses_a_policy_of_tactics():
    scenario, history, weeks = generate(12).instance()
    settings = Settings(tactics_checkpoint=str(SHIPPED))
    with pytest.raises(InputError, match="ward's period"):
        solve_week(scenario, history, weeks[0], work=10**6, settings=settings)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda c: {"observations": ["rain", *c.observations[1:]]}, "needs the observations rain"),
        (lambda c: {"tactics": c.tactics[1:]}, "do not fit its tactics"),
        (
            lambda c: {"tactics": [replace(t, levers={"sise": 2}) for t in c.tactics]},
            "unknown lever",
        ),
        (lambda c: {"layers": [(w * np.nan, b) for w, b in c.layers]}, "damaged"),
    ],
)
def test_a_checkpoint_that_does_not_fit(tmp_path, change, cause):
    checkpoint = load_tactics(SHIPPED)
    save_tactics(tmp_path / "p", replace(checkpoint, **change(checkpoint)))
    with pytest.raises(InputError, match=cause):
        plan(WARD, work=10**6, settings=Settings(tactics_checkpoint=str(tmp_path / "p")))


@pytest.mark.parametrize(("infeasible", "is_one_round"), [(1, True), (0, False)])
def test_a_short_search_keeps_to_one_round_while_it_is_infeasible(infeasible, is_one_round):
    seen = defaultdict(float, rounds=math.log(0.1), dives=math.log(2), infeasible=infeasible)
    step = Schedule(Shares(), np.random.default_rng(0)).step(seen, ["restart", "relax", "dive"])
    assert (step == ("restart", {})) == is_one_round
