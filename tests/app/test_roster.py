"""A draft's roster: what it breaks, what a search makes of it, and the months together."""

import random
from collections import Counter
from datetime import date
from types import SimpleNamespace

import pytest

from inrc2_hh import InputError, WardDraft, WardFile
from inrc2_hh.model.wording import breach_in_words
from tests.app.wards import WORK, accepted, example, with_rows, words_of
from tests.workbooks import edited

MARCH = "2027-03-01", "2027-03-31"


def net_points(proposal):
    """Of lines such as `Wishes: 30 points worse`."""
    gains = sum(int(line.split()[-3]) for line in proposal.gives)
    return sum(int(line.split()[-3]) for line in proposal.takes) - gains


@pytest.fixture
def two_months(planned):
    march = planned.with_period(*MARCH)
    return accepted(march, march.plan(work=WORK))


def test_after_any_edits_it_breaks_what_the_saved_workbook_breaks(two_months, tmp_path):
    """March is unsaved, and binds February. Each edit takes over from the one before."""
    draw = random.Random(1)
    draft = two_months.with_period("2027-02-01", "2027-02-28")
    cells = list(words_of(draft))
    for number in range(3):
        for _ in range(12):
            word = draw.choice(["Early", "L", "night", "off", "", "AL", "sick"])
            draft = draft.with_words({draw.choice(cells): word})
            roster = draft.roster()
        file = WardFile(draft.save(tmp_path / f"{number}.xlsx").path, month="2027-02")
        score = file.score()
        expected = Counter(
            (b.nurse, breach_in_words(file.ward, b), b.cost) for b in score.violations
        )
        assert Counter((rule.nurse, rule.text, rule.cost) for rule in roster.broken) == expected
        assert roster.cost == score.cost > 0


def test_a_skill_that_a_nurse_lacks_breaks_a_must(planned):
    with edited(planned.path) as book:
        book["Roster"]["B15"] = "Early/Senior"
    assert "only skills that the nurse holds" in [
        rule.rule for rule in WardDraft(planned.path).roster().broken
    ]


def test_a_breach_is_marked_at_its_cells_even_before_the_month_is_planned(tmp_path):
    words = {("Jo", "2027-02-02"): "Late", ("Jo", "2027-02-03"): "Early"}
    (rule,) = example(tmp_path).with_words(words).roster().broken
    assert (rule.nurse, rule.is_must) == ("Jo", True)
    assert rule.dates == [date(2027, 2, 2), date(2027, 2, 3)]
    assert rule.text.startswith("9 hours of rest")


@pytest.mark.parametrize(
    ("cell", "word", "cause"),
    [
        (("Joe", "2027-02-01"), "off", "unknown nurse 'Joe'"),
        (("Jo", "2027-03-01"), "off", "outside the period"),
        (("Jo", "2027-02-01"), "Brunch", "unknown word 'Brunch'"),
        (("Ann", "2027-02-01"), "Early/Senior", "more than one shift's name"),
    ],
)
def test_a_bad_cell_is_refused(planned, cell, word, cause):
    with pytest.raises(InputError, match=cause):
        planned.with_words({cell: word})


def test_why_not_foretells_what_the_edit_does(planned):
    draft = with_rows(planned, "cover", {"Shift": "at 07:15", "At least": 4, "Weight": 7})
    before = draft.roster()
    for cell in [("Ben", "2027-02-04"), ("Lena", "2027-02-13"), ("Ann", "2027-02-09")]:
        others = draft.why_not(*cell)
        assert len(others) >= 3
        for other in others:
            if words_of(draft)[cell] == "leave":  # Whatever is typed over it, the leave stands.
                assert (other.word == "off") != any(rule.is_must for rule in other.breaks)
                continue
            after = draft.with_words({cell: other.word}).roster()
            assert other.cost == after.cost - before.cost
            assert all(rule in after.broken for rule in other.breaks)
            musts = sorted(rule.text for rule in after.broken if rule.is_must)
            assert musts == sorted(rule.text for rule in other.breaks if rule.is_must)


def test_a_stand_in_costs_what_was_said(planned):
    advice = planned.stand_ins("Ben", "2027-02-04")
    costs = [choice.cost for choice in advice.choices]
    assert costs and costs == sorted(costs)
    after = accepted(planned, advice.choices[0])
    assert words_of(after)["Ben", "2027-02-04"] == "sick"
    assert (after.roster().cost - planned.roster().cost, after.roster().musts_broken) == (
        costs[0],
        0,
    )


def test_a_first_plan_keeps_and_pins_what_was_filled_in(tmp_path):
    draft = example(tmp_path).with_words({("Jo", "2027-02-02"): "Late"})
    seen = []
    proposal = draft.plan(work=WORK, on_progress=lambda progress: seen.append(progress))
    assert [(pin.nurse, pin.date) for pin in proposal.pins] == [("Jo", date(2027, 2, 2))]
    roster = accepted(draft, proposal).roster()
    assert (roster.cost, roster.musts_broken, roster.empty_cells) == (proposal.cost, 0, 0)
    assert roster.nurses[9].words[1] == "Late"
    assert len(seen[0].best().changes) == len(proposal.changes)


def test_planning_a_selection_keeps_the_rest_and_the_pins(planned):
    week = [cell for cell in words_of(planned) if "2027-02-22" <= cell[1] <= "2027-02-25"]
    draft = planned.with_words(dict.fromkeys(week, "off")).with_pins({("Jo", "2027-02-23"): True})
    proposal = draft.plan(week, work=WORK)
    changed = {(change.nurse, str(change.date)) for change in proposal.changes}
    assert changed and changed <= set(week) - {("Jo", "2027-02-23")}
    with pytest.raises(InputError, match="nothing to plan"):
        draft.plan([("Jo", "2027-02-23")])


def test_mending_changes_little_and_nothing_before_its_date(planned):
    leave = {"Who": "Eva", "Days": "2027-02-22", "To": "2027-02-26", "Wish": "leave"}
    # Her wish gives the mending something to account for.
    wish = {"Who": "Eva", "Days": "2027-02-20", "To": "2027-02-28", "Wish": "off", "Weight": 1}
    draft = with_rows(planned, "wishes", leave, wish)
    assert draft.roster().musts_broken
    proposal = draft.mend("2027-02-20", work=WORK)
    assert min(change.date for change in proposal.changes) >= date(2027, 2, 20)
    assert len(proposal.changes) < 25
    mended = accepted(draft, proposal)
    assert mended.roster().musts_broken == 0
    assert proposal.gives
    assert net_points(proposal) == mended.roster().cost - draft.roster().cost
    assert mended.roster().nurses[4].words[21:26] == ["leave"] * 5


def test_clashing_musts_are_named_and_softening_either_ends_the_clash(tmp_path):
    night = {"Who": "Lena", "Days": "2027-02-09", "Wish": "Night", "Weight": "must"}
    draft = with_rows(example(tmp_path), "wishes", night)
    proposal = draft.plan(work=WORK)
    assert proposal.musts_broken and proposal.gap is None
    texts = {clash.text for clash in proposal.clashes}
    assert texts == {"Lena: Night, 2027-02-09", "Days only: never Night"}
    for clash in proposal.clashes:
        softer = draft.with_cells({(c.table, c.row, c.column): c.text for c in clash.softened})
        assert softer.plan(work=WORK).musts_broken == 0


@pytest.mark.parametrize(
    ("ahead", "below", "gap"),
    [(0, None, None), (0, 30, 30), (0, 0, 0), (500, 30, 30), (500, 400, None), (500, 0, 0)],
)
def test_the_gap_is_to_the_bound_of_the_same_search(planned, monkeypatch, ahead, below, gap):
    """The days that look ahead add their points to the search's, and to its bound."""
    from inrc2_hh.solve.jobs import PlanResult
    from inrc2_hh.wards import months

    rota = WardFile(planned.path).rota
    wish = {"Who": "Lena", "Days": "2027-02-09", "Wish": "Night", "Weight": 100}
    draft = with_rows(planned, "wishes", wish)
    cost = draft.roster().cost
    score = SimpleNamespace(cost=cost + ahead, feasible=True)
    bound = None if below is None else score.cost - below
    result = PlanResult(rota, score, "", bound, 0, 0, (), is_optimal=below == 0)
    monkeypatch.setattr(months, "plan", lambda *arguments, **options: result)
    proposal = draft.plan()
    assert (proposal.cost, proposal.gap) == (cost, gap)


def test_alternatives_are_good_and_different_and_their_account_adds_up(planned):
    wishes = [{"Who": "all", "Days": day, "Wish": "off", "Weight": 3} for day in ("Sat", "Sun")]
    draft = with_rows(planned, "wishes", *wishes)
    cost = draft.roster().cost
    found = draft.alternatives(work=WORK)
    assert 1 <= len(found) <= 2
    for proposal in found:
        assert accepted(draft, proposal).roster().cost == proposal.cost <= 1.5 * cost
        assert len(proposal.changes) >= 32
        assert net_points(proposal) == proposal.cost - cost


def test_the_next_month_sees_the_last_and_both_are_saved(planned, two_months):
    roster = two_months.roster()
    assert [nurse.before for nurse in roster.nurses] == [
        n.words[-5:] for n in planned.roster().nurses
    ]
    two_months.with_period("2027-04-01", "2027-04-30").save()
    assert WardDraft(planned.path).roster() == roster
    assert WardFile(planned.path, latest=True).ward.start == date(2027, 3, 1)


def test_fairness_goes_by_contract_and_by_who_may_work_nights(two_months):
    fairness = two_months.fairness()
    assert fairness.months == [date(2027, 2, 1), date(2027, 3, 1)]
    nights = {share.nurse: share for share in fairness.measures["nights"]}
    assert "Lena" not in nights
    assert sum(share.worked[1] for share in nights.values()) == 31
    assert nights["Ben"].fair[1] == pytest.approx(31 / 9.6, abs=0.01)
    assert nights["Ann"].fair[0] == pytest.approx(nights["Ben"].fair[0] * 21 / 28, abs=0.01)
    hours = [share.worked[1] for share in fairness.measures["hours"]]
    assert hours == [nurse.hours for nurse in two_months.roster().nurses]
