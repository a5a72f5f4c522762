"""Model-written wordings are read as they are meant, or are refused.

In the lists, a line `= ...` gives the rules that the lines below it mean. Each of those is a rule
for Ada, or `Who | Days | Rule`, or the same after `wish:`.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path
from unittest.mock import Mock

import pytest

from inrc2_hh.model import kinds
from inrc2_hh.model.errors import InputError
from inrc2_hh.wards.files import text
from inrc2_hh.wards.files.build import build
from inrc2_hh.wards.files.sentences import parsing

WARD = """inrc2-hh ward 1
From: 2027-02-01
To: 2027-02-28
Public holidays: 2027-02-15, 2027-02-22
[shifts]
Name     | Starts | Ends
Early    | 07:00  | 15:00
Late     | 14:00  | 22:00
Long Day | 07:00  | 19:00
Night    | 21:00  | 07:00
[staff]
Name | Skills
Ada
Bo   | Senior
Cleo | Senior
Dov
"""


def hours(least=None, most=None, **terms):
    limits = (limit and round(60 * limit) for limit in (least, most))
    return kinds.CountRule((kinds.WORK,), *limits, "minutes", **terms)


NOTATION = {
    "E": ("Early",),
    "L": ("Late",),
    "D": ("Long Day",),
    "N": ("Night",),
    "O": (None,),
    "W": (kinds.WORK,),
    "Cell": kinds.CellRule,
    "Run": kinds.RunRule,
    "Count": kinds.CountRule,
    "Rest": kinds.RestRule,
    "Pair": kinds.PairRule,
    "Hours": hours,
    "Weekends": partial(kinds.CountRule, unit="weekends"),
    "Seq": lambda *pattern, **terms: kinds.SequenceRule(pattern, **terms),
}


def wordings(name):
    """Each with its rules, or with None if it must be refused."""
    for line in (Path(__file__).parent / "wordings" / name).read_text().splitlines():
        if line == "= refused":
            meant = None
        elif line.startswith("= "):
            rules = eval(f"[{line[2:]}]", dict(NOTATION))
            meant = [replace(rule, who=rule.who or ("Ada",)) for rule in rules]
        elif not line.startswith("#"):
            yield line, meant


def ward_with(line, ward=WARD):
    table = "[wishes]\nWho | Days | Wish" if line.startswith("wish:") else "[rules]\nWho|Days|Rule"
    row = line.removeprefix("wish:") if "|" in line else f"Ada | | {line}"
    return build(text.parse(f"{ward}{table}\n{row}\n"), None).ward


def read(line, ward=WARD):
    try:
        return list(ward_with(line, ward).rules)
    except InputError:
        return None


@pytest.mark.parametrize(("line", "meant"), list(wordings("known.txt")))
def test_a_wording_is_read_as_it_is_meant(line, meant):
    assert read(line) == meant


def test_wordings_that_were_put_aside_are_never_misread():
    readings = [(line, read(line), meant) for line, meant in wordings("held_out.txt")]
    assert [line for line, found, meant in readings if found not in (None, meant)] == []
    assert sum(found == meant for _, found, meant in readings) >= 0.75 * len(readings)


@pytest.mark.parametrize("days", ["at weekends", "on Fridays", "on public holidays"])
def test_days_of_a_rest_between_shifts_are_refused_with_what_to_type(days):
    with pytest.raises(InputError, match="the earlier shift's days under Days"):
        ward_with(f"at least 12 hours between shifts {days}")


def test_a_sentence_is_parsed_once_and_a_damaged_answer_again(tmp_path, monkeypatch):
    monkeypatch.setenv("INRC2_CACHE", str(tmp_path))
    parsed = Mock(wraps=parsing._parsed)
    monkeypatch.setattr(parsing, "_parsed", parsed)

    def read_afresh():
        parsing.partings.cache_clear()
        parsing._remembered.cache_clear()
        assert read("at most 3 Night in a row") == [kinds.RunRule(("Night",), most=3, who=("Ada",))]
        return parsed.call_count

    assert [read_afresh(), read_afresh()] == [1, 1]
    [answer] = tmp_path.glob("*/*")
    answer.write_bytes(answer.read_bytes().replace(b"limit", b"bound"))
    assert [read_afresh(), read_afresh()] == [2, 2]


def test_then_only_ever_begins_a_phrase():
    """Sentences are cut there before they are parsed."""
    rules = [rule for rule in parsing._parser().rules for s in rule.expansion if s.name == "THEN"]
    assert {(rule.origin.name, rule.expansion[0].name) for rule in rules} == {("then", "THEN")}
    assert len(rules) == len(set(rules))
