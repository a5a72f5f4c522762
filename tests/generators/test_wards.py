import hashlib

import pytest

from inrc2_hh import CellRule, CoverRule, generate_ward, read_ward, score_ward, write_ward
from inrc2_hh.model.generator import ward_and_witness


def digest(ward):
    rules = [(type(r).__name__, r.weight, r.who, getattr(r, "most", 0)) for r in ward.rules]
    return hashlib.sha256(repr((ward.days, len(ward.staff), rules)).encode()).hexdigest()[:12]


@pytest.mark.parametrize(
    ("arguments", "released"),
    [
        ((0,), "25d5992e3e0a"),
        ((3,), "ede3ac8e3516"),
        ((7, 12), "a0b4af5a370d"),
        ((11, 20, 4), "47dc325e446c"),
        ((12, 9, 2, 5), "8fa2fac63f86"),
    ],
)
def test_a_seed_keeps_the_ward_that_it_had_in_the_release(arguments, released):
    assert digest(generate_ward(*arguments)) == released


@pytest.mark.parametrize("seed", range(30))
def test_a_hard_wards_witness_keeps_its_musts_and_its_heavy_rules(seed):
    ward, witness = ward_and_witness(seed, hard=True)
    score = score_ward(ward, witness)
    assert score.feasible
    # Only cover may ask for more nurses than there are.
    heavy = [b.rule for b in score.violations if b.rule.weight > 100]
    assert all(isinstance(rule, CoverRule) for rule in heavy)


@pytest.mark.parametrize("sizes", [(1, 1, 1), (2, 1, 5), (3, 9, 1), (90, 1, 30), (5, 30, 64)])
def test_a_hard_ward_has_the_sizes_that_are_asked_for(sizes):
    for seed in range(4):
        ward, witness = ward_and_witness(seed, *sizes, hard=True)
        assert (len(ward.staff), ward.days // 7, len(ward.shifts)) == sizes
        assert score_ward(ward, witness).feasible


@pytest.mark.parametrize("seed", range(12))
def test_a_hard_ward_costs_the_same_once_it_is_written_and_read(seed, tmp_path):
    ward, witness = ward_and_witness(seed, 10, 2, hard=True)
    write_ward(tmp_path / "ward.txt", ward)
    other = ward_and_witness(seed + 1, 10, 2, len(ward.shifts), hard=True)[1]
    for rota in witness, other:
        before = score_ward(ward, rota)
        after = score_ward(read_ward(tmp_path / "ward.txt"), rota)
        assert (after.cost, after.hard) == (before.cost, before.hard)


def test_the_command_makes_the_same_hard_ward(cli):
    assert cli("generate --hard --seed 4 --nurses 9 --out hard.txt").status == 0
    assert read_ward("hard.txt").name == generate_ward(4, 9, hard=True).name == "hard-4"


def test_some_hard_wards_are_strict_and_their_cover_can_just_be_met():
    strict = 0
    for seed in range(10):
        ward, witness = ward_and_witness(seed, 80, 4, 8, hard=True)
        soft = [rule for rule in ward.rules if not rule.hard]
        if all(isinstance(rule, CellRule | CoverRule) for rule in soft) and soft[-1].days:
            strict += 1
            missed = [b for b in score_ward(ward, witness).violations if b.rule.weight == 100]
            assert all(day % 7 >= 5 for breach in missed for day in breach.days)
    assert 3 <= strict < 10
