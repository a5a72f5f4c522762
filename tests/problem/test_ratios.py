"""A limit on the percentage of a nurse's shifts: its cost, its words and its primitives."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from inrc2_hh import InputError, plan, score_ward, write_ward
from inrc2_hh.engine.primitives.ratios import guides_of, ratio_layers
from inrc2_hh.model.kinds import RatioRule
from inrc2_hh.model.wording import described
from tests.any_wards import rota_of, ward_of

NIGHT = ("Night",)


@pytest.mark.parametrize(
    ("least", "most", "row", "amount"),
    [
        (None, 30, "EEN----", 3),
        (None, 66, "ENN----", 0),
        (67, None, "ENN----", 1),
        (40, 60, "NNNN---", 40),
        (40, 60, "-------", 40),
        (None, 0, "-------", 0),
    ],
)
def test_each_whole_point_outside_the_limits_counts(least, most, row, amount):
    rule = RatioRule(NIGHT, least, most)
    assert score_ward(ward_of(rule), rota_of(Ann=row)).hard == amount
    assert score_ward(ward_of(replace(rule, weight=3)), rota_of(Ann=row)).cost == 3 * amount


def test_a_breach_is_put_into_words():
    ward = ward_of(RatioRule(NIGHT, most=30, weight=2))
    [breach] = score_ward(ward, rota_of(Ann="EN-----")).violations
    words = '50% of shifts for at most 30%, against "at most 30% of shifts are Night" (cost 40)'
    assert described(ward, breach).endswith(words)


@pytest.mark.parametrize("days", [1, 7, 42, 60])
def test_guides_never_charge_more_than_the_rule(days):
    ward = ward_of(days=days)
    for least, most in product((None, 0, 1, 45, 50), (50, 67, 99, 100)):
        rule = RatioRule(NIGHT, least, most, weight=1)
        layers = ratio_layers(ward, rule, days, guides_of(rule, range(days)))
        assert all(np.all(layer.cost >= 0) for layer in layers.days)


@pytest.mark.parametrize(
    ("duties", "most", "cause"), [(NIGHT, 101, "a percentage"), ((None,), 50, "not of days off")]
)
def test_a_bad_rule_is_refused(duties, most, cause):
    with pytest.raises(InputError, match=cause):
        RatioRule(duties, most=most)


def test_a_period_with_too_many_states_is_refused():
    ward = ward_of(RatioRule(NIGHT, most=30, weight=1), days=400)
    with pytest.raises(InputError, match="too long to search: at most 30% of shifts are Night"):
        plan(ward, work=1000)


@pytest.mark.parametrize("name", ["ward.txt", "ward.xlsx"])
def test_a_wards_file_cannot_say_it(tmp_path, name):
    with pytest.raises(InputError, match="percentage"):
        write_ward(tmp_path / name, ward_of(RatioRule(NIGHT, most=30)))
