from collections import Counter
from dataclasses import replace
from itertools import product

import pytest

from inrc2_hh import NurseHistory, generate, score
from inrc2_hh.inrc2.feasibility import decide
from inrc2_hh.inrc2.records.as_ward import as_rosters
from inrc2_hh.inrc2.records.skills import with_skills
from tests.wards import history_of, random_ward, small_ward, week_of


def is_witness(instance, rota):
    """Whether the competition's own scorer accepts the exact model's shifts, given their skills."""
    scenario, history, weeks = instance
    rosters = []
    for week, roster in zip(weeks, as_rosters(scenario, range(len(weeks)), rota), strict=True):
        shifts = [(a.nurse, a.day, a.shift) for a in roster.assignments]
        rosters.append(replace(roster, assignments=with_skills(scenario, week, (), shifts)))
    return score(scenario, history, weeks, rosters).feasible


def has_a_roster(scenario, history, weeks):
    """Brute force: every way to fill each day, from every way that the day before could end."""
    options = [[None, *product(scenario.shift_index, nurse.skills)] for nurse in scenario.nurses]
    endings = {tuple(past.last_shift for past in history.nurses)}
    for week, day in product(weeks, range(7)):
        covering = {
            tuple(duty and duty[0] for duty in duties)
            for duties in product(*options)
            if all(Counter(duties)[n.shift, n.skill] >= n.minimum[day] for n in week.requirements)
        }
        endings = {
            today
            for today in covering
            if any(all(map(scenario.may_follow, last, today)) for last in endings)
        }
    return bool(endings)


def test_the_answer_is_that_of_brute_force():
    answers = Counter()
    for seed in range(120):
        instance = random_ward(
            seed, nurses=3, weeks=1 + seed % 2, shifts=2, skills=1 + seed % 3 // 2, load=0.4
        )
        verdict = decide(*instance, 60)
        assert verdict.feasible == has_a_roster(*instance), seed
        assert (
            is_witness(instance, verdict.rota)
            if verdict.feasible
            else "needed" in verdict.explanation
        )
        answers[verdict.feasible] += 1
    assert min(answers[True], answers[False]) > 25


def test_a_large_horizon():
    instance = generate(120, 8).instance()
    assert is_witness(instance, decide(*instance, 600).rota)


def explanation(needs, *pasts):
    ward = small_ward()
    noise = {(day, "Late", "Care"): (1, 1) for day in (5, 6)}
    needs = {(day, shift, "Care"): (count, count) for (day, shift), count in needs.items()}
    return decide(ward, history_of(ward, *pasts), [week_of(ward, noise | needs)], 60).explanation


def test_sundays_shift_is_named():
    text = explanation({(0, "Early"): 2}, NurseHistory("Ann", 0, 0, "Late", 1, 1))
    assert "Mon Early Care: 2 needed, 1 could work (Bob)" in text
    assert "Ann: barred by Sunday's Late shift" in text


def test_a_cause_across_days_holds_nothing_more():
    text = explanation({(2, "Late"): 1, (3, "Early"): 2, (0, "Early"): 1})
    assert text.count("needed") == 2
    assert "A nurse on Wed's Late shift may not work Thu's Early shift" in text


def test_a_day_with_too_much_in_all():
    assert "On Thu these need 3 nurses in all" in explanation({(3, "Late"): 1, (3, "Early"): 2})


@pytest.mark.parametrize(("options", "status"), [("", 0), ("--timeout 1e-9", 3)])
def test_exit_status(cli, ward, options, status):
    assert cli("feasible g020w2_0_0", options).status == status


def test_a_long_horizon_in_stretches_has_the_answer_of_brute_force():
    answers = Counter()
    for seed in range(60):
        instance = random_ward(seed, nurses=3, weeks=4, shifts=3, skills=1, load=0.25)
        verdict = decide(*instance, 60)
        assert verdict.feasible == has_a_roster(*instance), seed
        assert not verdict.feasible or is_witness(instance, verdict.rota)
        answers[verdict.feasible] += 1
    assert min(answers[True], answers[False]) > 5


@pytest.mark.parametrize("spare", ["Ann", "Bob"])
def test_a_dead_end_weeks_later_is_undone(spare):
    """Two shifts every day lock both nurses in, and the one on Early must have a skill at last."""
    ward = small_ward(weeks=4)
    nurses = [replace(n, skills=("Care", "Lead")[: 1 + (n.name == spare)]) for n in ward.nurses]
    ward = replace(ward, skills=("Care", "Lead"), nurses=tuple(nurses))
    needs = {(day, shift, "Care"): (1, 1) for day in range(7) for shift in ("Early", "Late")}
    last = needs | {(6, "Early", "Care"): (0, 0), (6, "Early", "Lead"): (1, 1)}
    instance = ward, history_of(ward), [week_of(ward, needs)] * 3 + [week_of(ward, last)]
    assert is_witness(instance, decide(*instance, 60).rota)
