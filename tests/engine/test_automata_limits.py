import random

import numpy as np
import pytest

from inrc2_hh import WORK, InputError, PairRule, Rota, SequenceRule, WardEnv, score_ward
from inrc2_hh.engine.rows.tables import allowance, automata, layout
from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.settings.numbers import Numbers
from tests.any_wards import ward_of, wide_ward


def long_sequences(count):
    draw = random.Random(1)
    steps = [("Early",), (WORK,), (None,), ("Night", None)]
    return [SequenceRule(tuple(draw.choices(steps, k=28)), weight=5) for _ in range(count)]


def automata_a_nurse(ward, work):
    return PeriodTask(ward, work, Numbers()).open().state.rows.tables.states.shape[1]


@pytest.mark.parametrize("seed", range(30))
def test_rows_cost_the_same_when_no_automata_are_multiplied(seed, monkeypatch):
    monkeypatch.setattr(automata, "_LEAST_WORK", 0)
    monkeypatch.setattr(automata, "_LEAST_A_KIND", 0)
    monkeypatch.setattr(automata, "_MOST_DAYS_APART", 0)
    ward = wide_ward(seed, nurses=4, hard=0)
    task = PeriodTask(ward, 1, Numbers())
    drawn = np.random.default_rng(seed).integers(len(ward.duties), size=(4, ward.days))
    rows = {
        name: [ward.duties[d] for d in row]
        for name, row in zip(ward.nurse_index, drawn, strict=True)
    }
    window = task.open()
    window.load(task.duties([Rota.of_rows(rows)]))
    [rota] = task.rosters(window, window.rows())
    assert window.cost == score_ward(ward, rota).cost


def test_more_work_buys_fewer_automata(monkeypatch):
    monkeypatch.setattr(automata, "_LEAST_WORK", 0)
    ward = ward_of(*long_sequences(40), days=31)
    assert automata_a_nurse(ward, 10**11) < automata_a_nurse(ward, 1) <= 41


def moves_afforded(ward):
    env = WardEnv(ward, work=10**7)
    env.reset(seed=0)
    action = env.heuristics.index("shift_change"), 1.0
    for _ in range(20):
        env.step(action)
    return env.search.window.moves_tried


def test_a_move_is_charged_for_each_automaton_that_it_reads(monkeypatch):
    monkeypatch.setattr(automata, "_LEAST_WORK", 0)
    monkeypatch.setattr(layout, "_MOST_UNCACHED", 0.0)
    few, many = (ward_of(*long_sequences(count), days=31) for count in (1, 40))
    assert moves_afforded(few) > 2 * moves_afforded(many)


def test_a_move_is_charged_for_automata_that_miss_the_cache(monkeypatch):
    ward = ward_of(*long_sequences(1), days=31)
    cached = moves_afforded(ward)
    monkeypatch.setattr(layout, "_CACHED_MEGABYTES", -16)
    assert cached > 2 * moves_afforded(ward)


def test_a_rule_with_too_many_states_is_refused_by_name():
    pattern = ("Night",), *[(WORK, None)] * 26, ("Early",)
    ward = ward_of(SequenceRule(pattern, label="the far echo"), days=60)
    with pytest.raises(InputError, match="too intricate to search: the far echo"):
        PeriodTask(ward, 1, Numbers())


def test_rules_with_too_many_states_together_are_refused_by_the_worst(monkeypatch):
    monkeypatch.setattr(allowance, "_MOST_STEPS", 0)
    pattern = ("Night",), *[(WORK, None)] * 11, ("Early",)
    rules = SequenceRule((("Night",), ("Early",))), SequenceRule(pattern, weight=1, label="echo")
    with pytest.raises(InputError, match="most of all this one: echo"):
        PeriodTask(ward_of(*rules, days=28), 1, Numbers())


def test_too_many_pairs_are_refused_by_name(monkeypatch):
    monkeypatch.setattr("inrc2_hh.engine.primitives.lines.MOST_LINES", 5)
    ward = ward_of(PairRule(("Bob",), label="the feud"), nurses=("Ann", "Bob"))
    with pytest.raises(InputError, match="beyond the limit of 5: the feud"):
        PeriodTask(ward, 1, Numbers())
