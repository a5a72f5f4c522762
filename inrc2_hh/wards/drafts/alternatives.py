"""Other good rosters, each found by letting one kind of should weigh more for a search."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from inrc2_hh.model import wording
from inrc2_hh.model.kinds import MAX_RULE_WEIGHT
from inrc2_hh.model.rota import changes_between
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.drafts.checking import musts_among
from inrc2_hh.wards.drafts.comparing import compared, costs_by_title
from inrc2_hh.wards.drafts.grid import Grid
from inrc2_hh.wards.drafts.results import Proposal
from inrc2_hh.wards.drafts.searching import Search, require_planned, unpinned

if TYPE_CHECKING:
    from inrc2_hh.solve.progress import Progress

_MOST = 2
_EMPHASIS = 4
# Two rosters are clearly different if so many of the free cells differ.
_DIFFERENT_SHARE = 0.1
# A good roster costs at most this much of the draft's, or else a few medium breaches more.
_GOOD_FACTOR = 1.5
_GOOD_MARGIN = 30


def alternatives(grid: Grid, options: dict[str, Any]) -> list[Proposal]:
    from inrc2_hh.wards.months import plan_file  # The search is slow to import.

    require_planned(grid)
    free = unpinned(grid, grid.cells())
    search = Search(grid, free)
    searched = search.cleared().searched()
    ward = grid.ward
    rosters = [grid.rota()]
    own = grid.scorer.score(rosters[0])
    costliest = [title for title, cost in costs_by_title(ward, own).most_common(_MOST) if cost]
    rounds = _Rounds(search.showing_proposals(options).get("on_progress"))
    found = []
    for number in range(_MOST):
        period = searched
        if number < len(costliest):
            period = replace(searched, ward=_emphasising(searched.ward, costliest[number]))
        rounds.done = number
        seed = options.get("seed", 0) + number + 1
        rota = plan_file(period, **{**options, "seed": seed, "on_progress": rounds.show}).rota
        score = search.score(rota)
        fewest = min(len(changes_between(ward, other, rota)) for other in rosters)
        if _is_good(score, own) and fewest >= max(_DIFFERENT_SHARE * len(free), 1):
            rosters.append(rota)
            found.append(compared(search.proposal(rota), ward, score, own))
        if rounds.is_stopped:
            break
    return sorted(found, key=lambda proposal: (proposal.musts_broken, proposal.cost))


class _Rounds:
    """Shows several searches as one, which one stop ends."""

    def __init__(self, on_progress: Any) -> None:
        self._on_progress = on_progress
        self.done = 0
        self.is_stopped = False

    def show(self, progress: "Progress") -> bool:
        if self._on_progress:
            share = (self.done + progress.share) / _MOST
            self.is_stopped = bool(self._on_progress(replace(progress, share=share)))
        return self.is_stopped


def _emphasising(ward: Ward, title: str) -> Ward:
    rules = []
    for rule in ward.rules:
        if rule.weight and wording.title(ward, rule) == title:
            rule = replace(rule, weight=min(_EMPHASIS * rule.weight, MAX_RULE_WEIGHT))
        rules.append(rule)
    return replace(ward, rules=tuple(rules))


def _is_good(score: WardScore, own: WardScore) -> bool:
    musts = musts_among(score.violations)
    if musts != musts_among(own.violations):
        return musts < musts_among(own.violations)
    return score.cost <= max(_GOOD_FACTOR * own.cost, own.cost + _GOOD_MARGIN)
