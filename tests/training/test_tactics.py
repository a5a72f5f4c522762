"""Training the policy of tactics, and judging by the primal gap."""

import math
from pathlib import Path

import numpy as np
import pytest
import torch

from inrc2_hh import Settings, generate_ward, plan, write_ward
from inrc2_hh.stored.network import Network
from inrc2_hh.stored.shipped import shipped
from inrc2_hh.stored.tactics import Tactic, load_tactics
from inrc2_hh.training.config import Rollouts
from inrc2_hh.training.evaluation import gaps
from inrc2_hh.training.evaluation.comparison import Entry
from inrc2_hh.training.evaluation.tables import gap_summary
from inrc2_hh.training.learning.advantages import advantages, fitted
from inrc2_hh.training.learning.rollouts import Labels

TINY = "jobs=1 algorithm.epochs=10 algorithm.fans_per_round=2 environment.most_work=2e7"
FEW = "ward.hard=3 ward.nurses=[12] more_wards=null recurring_wards=null"
SMALL = f"train experiment=train_tactics {FEW} {TINY}"


def test_the_fit_finds_the_best_tactic_for_what_is_seen():
    """A made-up game, in which tactic 0 is better where x > 0."""
    torch.set_num_threads(1)
    rng = np.random.default_rng(0)
    count = 3000
    fans = np.arange(count) // 10
    x = rng.uniform(-1, 1, count // 10)[fans]
    tactics = np.arange(count) % 2
    costs = 100 + np.where(tactics, 10, -10) * x + rng.normal(0, 3, count)
    none = np.zeros(count)
    before, final = (np.c_[none, each] for each in (none + 200, costs))
    seen = x[:, None]
    labels = Labels(fans, none.astype(int), seen, tactics, before, final, none + 1)
    both = [Tactic(name, ["restart"]) for name in "ab"]
    algorithm = Rollouts(tactics=both, spread_power=0.5, decay=10, epochs=300)
    worths = advantages(labels, seen, none, 0.5, 0)
    network = Network(fitted(labels, seen, worths, algorithm, 8, 0), ["x"], [-1], [1], 0, {})
    for at in (-0.7, 0.7):
        first, second = network.outputs(np.array([at]))
        assert np.sign(at) * (first - second) > 1


def test_one_command_makes_the_policy_and_its_rivals_and_resumes(cli):
    assert cli(SMALL, "algorithm.rounds=2 out=whole").status == 0
    assert cli(SMALL, "algorithm.rounds=1 out=parts").status == 0
    first = Path("parts/tactics.safetensors").read_bytes()
    assert "CPU minutes" in cli(SMALL, "algorithm.rounds=2 out=parts").out
    for name in ("tactics", "tactics_blind", "tactics_fixed"):
        whole, parts = (Path(out, f"{name}.safetensors").read_bytes() for out in ("whole", "parts"))
        assert whole == parts != first
    every = set(load_tactics("whole/tactics.safetensors").observations)
    groups = [
        every - set(load_tactics(f"whole/tactics_no_{name}.safetensors").observations)
        for name in ("traits", "costs", "records")
    ]
    assert ["nurses" in groups[0], "gap" in groups[1], "dive.work" in groups[2]] == [True] * 3
    assert every.difference(*groups) == {"spent", "work", "rounds", "dives", "done"}
    labels = Labels(*(each.numpy() for each in torch.load("whole/state.pt")["labels"]))
    # Every tactic was played from one and the same state.
    roots = labels.where(labels.places == 0)
    roots = roots.where(roots.fans == np.bincount(roots.fans).argmax())
    assert len(set(roots.tactics)) == len(roots.tactics) >= 7
    assert len(np.unique(roots.seen, axis=0)) == 1
    settings = Settings(tactics_checkpoint="whole/tactics.safetensors")
    assert plan(generate_ward(1, 8, 2), work=10**7, settings=settings).score.feasible


def test_a_head_start_raises_one_logit_and_can_be_changed_on_a_finished_run(cli):
    outputs = []
    for head_start in 0, 0.3:
        command = f"{SMALL} algorithm.rounds=1 algorithm.head_starts.schedule={head_start}"
        assert cli(command).status == 0
        policy = load_tactics("runs/train_tactics/tactics.safetensors")
        outputs.append(policy.outputs(np.array(policy.lowest)))
    expected = [0.3 / 0.02 if tactic.name == "schedule" else 0 for tactic in policy.tactics]
    assert outputs[1] - outputs[0] == pytest.approx(expected, abs=1e-3)


def test_recurring_wards_get_every_third_fan(cli):
    recurring = "recurring_wards={files:[],hard:1,nurses:[20],seed:7}"
    command = f"{SMALL.replace('recurring_wards=null', recurring)} ward.hard=1"
    assert cli(command, "algorithm.rounds=2 out=both").status == 0
    labels = Labels(*(each.numpy() for each in torch.load("both/state.pt")["labels"]))
    nurses = np.rint(24 * np.exp(labels.seen[:, 0]))
    is_third = labels.fans % 3 == 0
    assert (set(nurses[is_third]), set(nurses[~is_third])) == ({20}, {12})


def test_fine_tuning_adds_to_the_shipped_policy(cli):
    write_ward("mine.txt", generate_ward(4, 16, 4, 5, hard=True))
    command = "train experiment=fine_tactics_train ward.files=[mine.txt] algorithm.rounds=1"
    assert cli(command, TINY).status == 0
    own = load_tactics("runs/fine_tactics_train/tactics.safetensors")
    start = load_tactics(shipped("tactics.safetensors"))
    seen = np.mean([start.lowest, start.highest], axis=0)
    change = np.abs(own.outputs(seen) - start.outputs(seen))
    assert 0 < change.max() < np.ptp(start.outputs(seen)) / 2


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ("train model=tactics", "need each other"),
        (f"{SMALL} algorithm.tactics=[{{name:a,methods:[kick],levers:{{teir:1}}}}]", "'tier'"),
        (f"{SMALL} algorithm.decay=0", "must be positive"),
        (f"{SMALL} +algorithm.head_starts.diev=1", "'dive'"),
        (f"{SMALL} policy.sees=[gapp]", "'gap'"),
        (f"{SMALL} ward.count=1", "not on the competition's weeks"),
        (f"{SMALL} algorithm.tactics=[{{name:a,methods:[diev]}}]", "'dive'"),
        (
            f"{SMALL} policy.start=shipped algorithm.tactics=[{{name:a,methods:[kick]}}]",
            "other tactics",
        ),
        ("evaluate experiment=quick room=true", "two seeds"),
    ],
)
def test_a_config_that_makes_no_sense(cli, overrides, cause):
    status, _, err = cli(overrides)
    assert status == 2
    assert cause in err


def entry(solver, instance, seed, cost):
    result = {"instance": instance, "seed": seed, "cost": cost, "feasible": cost < math.inf}
    return Entry(solver, 1.0, result | {"solver": {}})


def test_the_primal_gap_is_to_the_lowest_cost_known():
    runs = [entry("a", "x", 1, 10), entry("a", "x", 2, math.inf), entry("a", "y", 1, 0)]
    runs += [entry("a", "z", 1, 8), entry("a", "z", 2, 16)]
    best = gaps.best_known(runs, {"x": 5, "z": 12})
    assert gaps.gaps_by_instance(runs, best) == {"x": [0.5, 1], "y": [0], "z": [0, 0.5]}
    ours = {"x": [0.1] * 3, "y": [0.3] * 3, "z": [0] * 3}
    theirs = {"x": [0.4] * 3, "y": [0.4] * 3, "z": [0] * 3}
    assert gaps.ratio_of_gaps(ours, theirs) == pytest.approx((0.5, 0.25, 0.75))


def test_the_interval_of_a_ratio_of_gaps_has_the_noise_between_seeds():
    ratio = gaps.ratio_of_gaps({"x": [0, 0.8] * 4}, {"x": [0.5] * 8})
    assert ratio == pytest.approx((0.8, 0.2, 1.4))


def test_a_few_runs_give_no_interval():
    ratio = gaps.ratio_of_gaps({"x": [0.1, 0.1], "y": [0.1, 0.1]}, {"x": [0.2] * 2, "y": [0.2] * 2})
    assert ratio == pytest.approx((0.5, math.nan, math.nan), nan_ok=True)


def test_a_worst_instance_is_named_only_if_it_is_worse():
    runs = [entry("ours", "x", 1, 10), entry("dearer", "x", 1, 20), entry("cheaper", "x", 1, 5)]
    *_, dearer, cheaper, _, legend = gap_summary(runs, "ours", {}, False).splitlines()
    assert "a ratio above 1 means that the row beats ours" in legend
    assert "against" not in dearer
    assert "x: 0.500 against 0.000" in cheaper


def test_the_room_gives_no_credit_for_luck():
    """On x each solver is lucky once. On y, b is truly better."""
    costs = {"a": {"x": (1, 2), "y": (4, 4)}, "b": {"x": (2, 1), "y": (1, 1)}}
    runs = {
        solver: [entry(solver, n, seed, own[n][seed]) for n in own for seed in (0, 1)]
        for solver, own in costs.items()
    }
    assert gaps.room_among(runs, {"x": 1, "y": 1}) == pytest.approx((0.125, 0.25))


def test_the_room_is_tabled_with_an_oracle_and_the_methods_are_drawn(cli):
    status, out, _ = cli(
        "evaluate jobs=1 ward=hard ward.hard=1 ward.nurses=[12] ward.weeks=[3] seeds=[1,2]",
        "work_per_nurse=5e4 room=true traits=true +solvers.ours={} +solvers.oracle.oracle=true",
        "+solvers.tuned.selector=tuned",
    )
    assert status == 0
    for words in "ours / it (95%)", "each instance's own best", "counts for a nurse":
        assert words in out
    assert Path("runs/evaluate/methods.png").exists()
