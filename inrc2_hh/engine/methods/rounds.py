"""Methods that begin another round of annealing from the best roster. Moves then play it."""

from inrc2_hh.engine.levers import LEVERS, Levers
from inrc2_hh.engine.methods.portfolio import Portfolio
from inrc2_hh.engine.round import Round

# A round takes all the work that is left, rather than leave less than this share of its own.
_REMAINDER = 0.12
# The share of the schedule that each plays, which is its end.
SHARE_OF_A_ROUND = {"restart": 1.0, "kick": 0.5}
# On a month, hastier updates of the multipliers end higher than none at all.
_WEEKS_OF_A_LONG_PERIOD = 26


def restart(portfolio: Portfolio, levers: Levers) -> None:
    """From hot, so that little of the roster survives."""
    _begin(portfolio, levers, SHARE_OF_A_ROUND["restart"])


def kick(portfolio: Portfolio, levers: Levers) -> None:
    """From half cooled, and with the last round's multipliers, so that much of it survives."""
    multipliers = portfolio.search.window.multipliers
    _begin(portfolio, levers, SHARE_OF_A_ROUND["kick"])
    portfolio.search.window.multipliers[...] = multipliers


def _begin(portfolio: Portfolio, levers: Levers, share: float) -> None:
    search = portfolio.search
    portfolio.pass_turn()
    usual = share * portfolio.usual_round
    work = max(int(levers["effort"] * min(usual, portfolio.work)), 1)
    if search.work_left < (1 + _REMAINDER) * work:
        work = search.work_left
    task = portfolio.task.for_tier_of(search.window.soft_cost(search.best), levers["tier"])
    search.reopen(task, int(portfolio.rng.integers(2**63)))
    if portfolio.root is not None:
        search.window.multipliers[...] = portfolio.root.multipliers * task.scale
    round_levers = {name: levers[name] for name in LEVERS}
    search.begin_round(Round(work, 1 - share, round_levers, _longest_interval(portfolio)))


def _longest_interval(portfolio: Portfolio) -> int | None:
    if portfolio.task.weeks < _WEEKS_OF_A_LONG_PERIOD:
        return None
    if portfolio.task.has_hard_cover:
        # Once that is softened, a round with so little work may not meet it again.
        return None
    return portfolio.work // portfolio.task.numbers.methods.wanted_updates
