"""Hard rules that cannot all hold, in the ward's words."""

from contextlib import suppress

from inrc2_hh.engine.exact.examiner import Examiner
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.model.kinds import CoverRule
from inrc2_hh.model.rule_words import sentence
from inrc2_hh.model.ward import BREAK
from inrc2_hh.model.wording import rule_in_words

_NAMES_SHOWN = 6
_PAST_DAYS_SHOWN = 3


def conflict_in_row(examiner: Examiner, nurse: int) -> str:
    """Why a nurse has no row, whatever the others do."""
    ward = examiner.ward
    member = ward.staff[nurse]
    rules = examiner.clash_in_row(nurse)
    these = "this rule cannot" if len(rules) == 1 else "these rules cannot all"
    lines = [f"For {member.name}, {these} hold:"]
    lines += dict.fromkeys(f"  {rule_in_words(ward, rule)}" for rule in rules)
    past = ward.past_of(member)[-_PAST_DAYS_SHOWN:]
    known = [duty or "off" for duty in past if duty != BREAK]
    if known:
        lines.append(f"  The days before the period were: {', '.join(known)}.")
    return "\n".join(lines)


def conflict_in_cover(examiner: Examiner, days: range) -> str:
    """Why these days have no roster. If the time runs out, more rules are named than needed."""
    ward = examiner.ward
    needs = examiner.needs_on(days)
    rules = examiner.row_rules
    with suppress(OutOfTime):
        needs = examiner.clashing_needs(days)
        rules = examiner.rules_against(needs, days)
    lines = ["These hard rules cannot all hold:"]
    for rule, day in needs:
        who = f"{some_of(list(rule.who))}, " if rule.who else ""
        lines.append(f"  {ward.day_name(day)}: {who}{sentence(ward, rule)}")
    lines += dict.fromkeys(
        f"  {some_of(list(rule.who)) or 'Everyone'}: {rule_in_words(ward, rule)}" for rule in rules
    )
    cover = [rule for rule, _ in needs if isinstance(rule, CoverRule)]
    for skill, group in dict.fromkeys((rule.skill, rule.group) for rule in cover):
        members = (ward.staff[nurse] for nurse in ward.members(group))
        able = [nurse.name for nurse in members if skill in (None, *nurse.skills)]
        line = f"  The ward has {len(able)}"
        if skill:
            line += f" with the skill {skill}"
        if group:
            line += f" of {' or '.join(group)}"
        if able:
            line += f": {some_of(able)}."
        lines.append(line)
    return "\n".join(lines)


def some_of(names: list[str]) -> str:
    """The first few names, and how many more there are."""
    shown = ", ".join(names[:_NAMES_SHOWN])
    if len(names) > _NAMES_SHOWN:
        return f"{shown} and {len(names) - _NAMES_SHOWN} more"
    return shown
