from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2_hh import Limits, NurseHistory, generate, score
from inrc2_hh.inrc2.lookahead.end_value import learned
from inrc2_hh.inrc2.lookahead.memory import demand_of
from inrc2_hh.inrc2.lookahead.runs import rest_automata
from inrc2_hh.inrc2.lookahead.stored_parameters import load_parameters
from tests.wards import history_of, roster_of, small_ward, week_of

MODEL = load_parameters().end


def test_the_value_is_the_soft_minimum_over_every_row_to_come():
    ward = small_ward(
        ["Ann"],
        2,
        work=Limits(3, 4),
        rest=Limits(2, 3),
        total=Limits(6, 8),
        weekends=1,
        complete=True,
    )
    history = history_of(ward)
    automata = rest_automata(ward, history, 14)
    end = learned(ward, history, automata, 1, np.full((7, 1), 0.5), MODEL, None)

    def brute_force(past):
        later, totals = history_of(ward, past, week=1), []
        for row in product("-E", repeat=7):
            cost = score(ward, later, [week_of(ward)], [roster_of(ward, 1, Ann=row)]).cost
            totals.append(cost - end.prices[np.array(row) == "E"].sum())
        return -MODEL.value_temperature * np.logaddexp.reduce(
            -np.array(totals) / MODEL.value_temperature
        )

    pasts = {
        ((False, 2), 1, 5): NurseHistory("Ann", 5, 1, "Early", 2, 2),
        ((True, 1), 0, 2): NurseHistory("Ann", 2, 0, rest_run=1),
        ((True, 3), 0, 4): NurseHistory("Ann", 4, 0, rest_run=3),
    }
    gaps = [
        end.tables[0][automata[0][0].state(run), *counts] - brute_force(past)
        for (run, *counts), past in pasts.items()
    ]
    assert gaps == pytest.approx([gaps[0]] * 3, abs=0.02)


def test_a_loaded_ward_pays_more_for_a_day():
    scenario, history, weeks = generate(40, 8).instance()
    automata, demand = (
        rest_automata(scenario, history, 70),
        demand_of(scenario, weeks[0])[1].sum(axis=1),
    )
    slack, loaded = (
        learned(scenario, history, automata, 2, demand, replace(MODEL, load=load), None)
        for load in (0.8, 1.2)
    )
    assert loaded.prices.mean() > slack.prices.mean() + 5
