"""A broken rule is told in the planner's own words, with what she needs to mend it."""

import pytest

from inrc2_hh import WardDraft
from tests.app.wards import FEBRUARY, with_rows


@pytest.fixture(scope="module")
def ward(tmp_path_factory):
    draft = WardDraft.create(tmp_path_factory.mktemp("wording") / "ward.xlsx", *FEBRUARY)
    day = {"Name": "Day", "Starts": "07:30", "Ends": "20:00"}
    night = {"Name": "Night", "Starts": "19:30", "Ends": "08:00"}
    return with_rows(with_rows(draft, "staff", {"Name": "Al"}), "shifts", day, night)


@pytest.mark.parametrize(
    ("rule", "label", "words", "found"),
    [
        ("2 days off after nights", "", "Night off Day", "Night then off then work"),
        ("No more than 2 shifts in a row", "", "Day Day Day", "3 days in a row at work"),
        ("Max 1 night a month", "", "Night Night", "2 shifts on Night"),
        ("11h between shifts", "", "Night Day", "shifts overlap by 0.5 hours"),
        ("12h between shifts", "", "Day Day", "11.5 hours of rest"),
        ("12h between shifts", "Union", "Day Day", "11.5 hours of rest where the least is 12"),
        ("max 1 shift in a row", "union", "Day Day", "2 days in a row at work where the most is 1"),
        ("max 20 hours a month", "Cap", "Day Day", "25 hours where the most is 20"),
        ("only Day", "Doctor's note", "Night", "works Night in place of Day or off"),
    ],
)
def test_a_breach_quotes_the_rule_as_typed_or_labelled(ward, rule, label, words, found):
    draft = with_rows(ward, "rules", {"Rule": rule, "Label": label})
    month = [*words.split(), *["off"] * 28][:28]
    draft = draft.with_words({("Al", f"2027-02-{day:02}"): w for day, w in enumerate(month, 1)})
    assert [each.text for each in draft.roster().broken] == [f'{found}, against "{label or rule}"']
