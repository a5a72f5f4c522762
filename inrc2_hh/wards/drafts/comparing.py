"""What one roster gives and takes against another, rule by rule."""

from collections import Counter
from dataclasses import replace

from inrc2_hh.model import wording
from inrc2_hh.model.errors import counted
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.drafts.results import Proposal


def costs_by_title(ward: Ward, score: WardScore) -> Counter[str]:
    """By the title that reports give a rule."""
    costs: Counter[str] = Counter()
    for breach in score.violations:
        costs[wording.title(ward, breach.rule)] += breach.cost
    return costs


def compared(proposal: Proposal, ward: Ward, score: WardScore, own: WardScore) -> Proposal:
    """`score` is the proposal's, and `own` is the draft's."""
    new = costs_by_title(ward, score)
    old = costs_by_title(ward, own)
    gives = [
        f"{title}: {counted(less, 'point')} better" for title, less in (old - new).most_common()
    ]
    takes = [
        f"{title}: {counted(more, 'point')} worse" for title, more in (new - old).most_common()
    ]
    return replace(proposal, gives=gives, takes=takes)
