"""Whether a ward's hard rules can all hold, and if not, a few that cannot, in the ward's words."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress

from inrc2_hh.engine.exact.linear import LinearModel
from inrc2_hh.engine.exact.program import OutOfTime
from inrc2_hh.inrc2.exact.explain import narrow, some_of
from inrc2_hh.inrc2.exact.feasibility import Verdict
from inrc2_hh.model.counts import counts_of
from inrc2_hh.model.demand import demand_of
from inrc2_hh.model.kinds import CoverRule, WardRule
from inrc2_hh.model.rota import Duty, Rota
from inrc2_hh.model.scorer import score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import rule_in_words, sentence

# Most conflicts are local, so these many days on each side of a breach are tried first.
_REACHES = 0, 1, 4, 14
_BREACHES_TRIED = 12


def decide_ward(ward: Ward, attempt: Rota, seconds: float) -> Verdict:
    """`attempt` is the best roster known. What it breaks shows where to look."""
    breaches = [b for b in score_ward(ward, attempt).violations if b.rule.hard]
    if not breaches:
        return Verdict(True, (attempt,))
    examiner = _Examiner(ward, time.monotonic() + seconds)
    nurses = dict.fromkeys(ward.nurse_index[b.nurse] for b in breaches if b.nurse)
    causes: list[str] = []
    mended: list[Duty] = []
    with suppress(OutOfTime):
        for nurse in nurses:
            row = examiner.row_of(nurse)
            causes += [examiner.cause_in_row(nurse)] if row is None else []
            mended += row.duties if row else ()
    if causes:
        return Verdict(False, explanation="\n".join(causes))
    try:
        if not examiner.cover:  # Then the rows do not bind one another.
            examiner.require_time()
            kept = (d for d in attempt.duties if ward.nurse_index[d.nurse] not in nurses)
            return Verdict(True, (Rota((*kept, *mended)),))
        for days in _stretches(ward, [b.days[0] for b in breaches]):
            rota = examiner.roster_of(days)
            if rota is None:
                return Verdict(False, explanation=examiner.cause_in_cover(days))
        return Verdict(True, (rota,))
    except OutOfTime:
        return Verdict(None, explanation=f"No answer was reached in {seconds:.3g} s.")


def _stretches(ward: Ward, days: Sequence[int]) -> Iterator[range]:
    """Ever more days around the breaches, and at last the whole period."""
    centres = sorted(set(days))[:_BREACHES_TRIED]
    around = (range(max(d - r, 0), min(d + r + 1, ward.days)) for r in _REACHES for d in centres)
    yield from dict.fromkeys(days for days in around if len(days) < ward.days)
    yield range(ward.days)


class _Examiner:
    def __init__(self, ward: Ward, deadline: float) -> None:
        self._ward, self._deadline, self._counts = ward, deadline, counts_of(ward)
        self.cover = [
            (rule, day)
            for (day, _), by_skill in sorted(demand_of(ward).items())
            for rules in by_skill.values()
            for rule in rules
            if rule.hard
        ]
        self._on_rows = [r for r in ward.rules if r.hard and not isinstance(r, CoverRule)]

    def require_time(self) -> None:
        if time.monotonic() > self._deadline:
            raise OutOfTime

    def _solve(
        self,
        rules: Sequence[WardRule],
        cover: Sequence[tuple[CoverRule, int]] = (),
        nurses: Sequence[int] | None = None,
        days: range | None = None,
    ) -> Rota | None:
        # Rules are told apart by identity, since two that are equal may have different labels.
        whole, dated = set(map(id, rules)), {(id(rule), day) for rule, day in cover}

        def chosen(rule: WardRule, day: int) -> bool:
            return id(rule) in whole or (id(rule), day) in dated

        model = LinearModel(self._ward, chosen, nurses, days, self._deadline, self._counts)
        return model.solve().rota

    def row_of(self, nurse: int) -> Rota | None:
        return self._solve(self._on_rows, nurses=[nurse])

    def roster_of(self, days: range) -> Rota | None:
        return self._solve(self._on_rows, self.cover, days=days)

    def cause_in_row(self, nurse: int) -> str:
        rules = [rule for rule in self._ward.rules_of[nurse] if rule.hard]
        with suppress(OutOfTime):
            rules = narrow([], rules, lambda some: self._solve(some, nurses=[nurse]) is None)
        member = self._ward.staff[nurse]
        these = "this rule cannot" if len(rules) == 1 else "these rules cannot all"
        lines = [f"For {member.name}, {these} hold:"]
        lines += dict.fromkeys(f"  {rule_in_words(self._ward, rule)}" for rule in rules)
        if past := self._ward.past_of(member):
            last = ", ".join(duty or "off" for duty in past[-3:] if duty != "")
            lines += [f"  The days before the period were: {last}."] * bool(last)
        return "\n".join(lines)

    def cause_in_cover(self, days: range) -> str:
        ward, rules = self._ward, self._on_rows
        cover = [(rule, day) for rule, day in self.cover if day in days]
        with suppress(OutOfTime):
            if cover:
                cover = narrow([], cover, lambda some: self._solve(rules, some, days=days) is None)
            if self._solve([], cover, days=days) is None:
                rules = []
            else:
                rules = narrow([], rules, lambda some: self._solve(some, cover, days=days) is None)
        lines = ["These hard rules cannot all hold:"]
        lines += [f"  {ward.day_name(day)}: {sentence(ward, rule)}" for rule, day in cover]
        lines += dict.fromkeys(
            f"  {some_of(list(rule.who)) or 'Everyone'}: {rule_in_words(ward, rule)}"
            for rule in rules
        )
        for skill in dict.fromkeys(rule.skill for rule, _ in cover):
            able = [n.name for n in ward.staff if skill in (None, *n.skills)]
            holding = f" with the skill {skill}" * bool(skill)
            lines.append(
                f"  The ward has {len(able)}{holding}" + f": {some_of(able)}." * bool(able)
            )
        return "\n".join(lines)
