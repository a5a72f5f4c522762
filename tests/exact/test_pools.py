"""Counting like nurses together changes no answer."""

from collections import Counter
from dataclasses import replace

import pytest

from inrc2_hh import CellRule, CoverRule, SequenceRule, generate, score_ward
from inrc2_hh.engine.exact.feasibility import decide_afresh
from inrc2_hh.engine.exact.linear import LinearModel, Problem, Scope
from inrc2_hh.inrc2.records.as_ward import as_hard_ward
from tests.any_wards import any_ward


def poolable_ward(seed, days):
    """A random ward's cells, cover and successions, all hard, with each nurse there three times."""
    ward = any_ward(seed, nurses=3, days=days, shifts=3)
    rules = []
    for rule in ward.rules:
        if isinstance(rule, SequenceRule) and len(rule.pattern) >= 2:
            rules.append(replace(rule, weight=None, pattern=rule.pattern[:2]))
        elif isinstance(rule, CellRule | CoverRule):
            rules.append(replace(rule, weight=None))
    twins = [replace(nurse, name=f"{nurse.name}{twin}") for nurse in ward.staff for twin in "bc"]
    return replace(ward, rules=tuple(rules), staff=(*ward.staff, *twins))


@pytest.mark.parametrize("days", [6, 24])
def test_pools_and_a_rolling_horizon_answer_as_the_whole_model_does(days):
    answers = Counter()
    for seed in range(30):
        ward = poolable_ward(seed, days)
        answer = decide_afresh(Problem(ward), 60)
        assert answer.feasible == (LinearModel(ward).solve().rota is not None), seed
        if answer.feasible:
            assert score_ward(ward, answer.rota).feasible, seed
        else:
            assert "cannot all hold" in answer.explanation
        answers[answer.feasible] += 1
    assert min(answers[True], answers[False]) >= 5


def test_the_model_does_not_grow_with_the_ward():
    sizes = []
    for nurses in (100, 1000):
        ward = as_hard_ward(*generate(nurses, 1).instance())
        sizes.append(len(LinearModel(ward, Scope(pooled=True)).program.costs))
    assert sizes[1] < 1.2 * sizes[0]
