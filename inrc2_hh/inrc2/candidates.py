"""What a long budget is spent on: several candidate weeks, and trials against fresh futures.

One search soon converges, and its week then suits the few futures that it saw a little too well.
So the candidates race: under common random futures, with the worst dropping out round by round.
"""

from inrc2_hh.engine.search import Solution
from inrc2_hh.model.errors import require_count
from inrc2_hh.settings.numbers import Candidates
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.episodes import Episodes

MOST_CANDIDATES = 8


def candidates_for(work_per_nurse: int, settings: Settings, numbers: Candidates) -> int:
    if settings.candidates is not None:
        require_count("the number of candidates", settings.candidates, 1, MOST_CANDIDATES)
        return settings.candidates
    affordable = int(work_per_nurse // (numbers.converged * (1 + numbers.trials)))
    return min(affordable, MOST_CANDIDATES) if affordable >= numbers.fewest else 1


def best_candidate(episodes: Episodes, count: int, numbers: Candidates) -> Solution:
    """Search the week under `count` draws of futures, and keep the one that does best in others."""
    work = max(int(episodes.work_left // (count * (1 + numbers.trials))), 1)
    plans = [episodes.play(work)]
    # On a slow machine there are fewer, so that work is left for their trials.
    while len(plans) < count and episodes.work_left >= work * (1 + numbers.trials * len(plans)):
        plans.append(episodes.play(work, len(plans)))
    feasible = [plan for plan in plans if not plan.violations]
    if not feasible:
        return min(plans, key=lambda plan: (plan.violations, plan.objective))
    return _race(episodes, feasible, max(int(numbers.trial * work), 1))


def _race(episodes: Episodes, plans: list[Solution], work: int) -> Solution:
    """In each round all meet the same new futures. From the second on, the worst third drop out."""
    field = list(range(len(plans)))
    totals = [0.0] * len(plans)
    rounds = 0
    while len(field) > 1 and episodes.work_left > work * len(field):
        for entry in field:
            trial = episodes.play(work, MOST_CANDIDATES + rounds, held=plans[entry].rosters)
            totals[entry] += trial.objective
            if not episodes.work_left:  # The clock cut in, so this round is not fair.
                return plans[field[0]]
        rounds += 1
        field.sort(key=totals.__getitem__)
        if rounds >= 2:
            del field[len(field) - len(field) // 3 :]
    return plans[field[0]]
