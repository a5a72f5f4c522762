"""Solving one week: build the environment, let a selector step it, return the best roster."""

import logging
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from inrc2_hh.budget import Guard, allowance, work_for
from inrc2_hh.contest import ContestEnv, Plan, best_candidate, candidates_for
from inrc2_hh.env import WeekEnv
from inrc2_hh.lookahead.memory import Memory
from inrc2_hh.problem.amendment import Amendment
from inrc2_hh.problem.history import History
from inrc2_hh.problem.roster import Roster
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.week import Week
from inrc2_hh.search.warm_up import compile_kernels
from inrc2_hh.selectors import make_selector
from inrc2_hh.selectors.protocol import Context, Selector
from inrc2_hh.settings import Settings

if TYPE_CHECKING:
    from inrc2_hh.exact.feasibility import Verdict

log = logging.getLogger(__name__)

# The share of the work after which a search with nothing feasible asks the exact model.
_FALLBACK_AT = 0.4
_FALLBACK_SECONDS = 600.0
_SHORTEST_FALLBACK = 2.0


@dataclass(frozen=True)
class WeekResult:
    """A solved week.

    Attributes
    ----------
    roster
        The best roster found; if it is not `feasible`, the least bad.
    memory
        What to pass to next week's solve.
    explanation
        Why no roster is feasible, if none is.
    objective
        The search's own cost, which includes the lookahead.
    work, cuts
        Pass these and the seed to `solve_week` to repeat the run, however busy the machine.
    moves
        The candidate moves tried.
    """

    roster: Roster
    memory: Memory
    feasible: bool
    explanation: str
    objective: float
    work: int
    cuts: dict[int, int]
    moves: int


def solve_week(
    scenario: Scenario,
    history: History,
    week: Week,
    memory: Memory | None = None,
    *,
    seed: int = 0,
    timeout: float | None = None,
    work: int | None = None,
    cuts: Mapping[int, int] | None = None,
    settings: Settings | None = None,
) -> WeekResult:
    """Roster one week, knowing nothing of the weeks to come.

    Parameters
    ----------
    memory
        The last week's `WeekResult.memory`. Without it, the forecast rests on this week alone.
    timeout
        Seconds, which are turned into work. The default is the competition's allowance.
    work
        Sets the work outright. The clock is then only watched if there is a `timeout` too.
    cuts
        Where the clock shortened a run that is to be repeated: by step, the work then left.
    """
    search = Search.within(
        scenario, timeout, work, seed=seed, cuts=dict(cuts or {}), settings=settings or Settings()
    )
    return search.run(scenario, history, [week], memory)[0]


@dataclass
class Search:
    """One run of the hyper-heuristic."""

    work: int
    seed: int = 0
    settings: Settings = field(default_factory=Settings)
    guard: Guard = field(default_factory=Guard)
    cuts: dict[int, int] = field(default_factory=dict)
    amendment: Amendment | None = None
    # For each step taken: the share of work then spent, the heuristic and the temperature.
    trace: list[tuple[float, str, float]] = field(default_factory=list)

    @classmethod
    def within(
        cls, scenario: Scenario, timeout: float | None, work: int | None, **options: Any
    ) -> "Search":
        """A search whose clock starts now, once the kernels are compiled."""
        compile_kernels(options["settings"].extra_heuristics)
        if timeout is None and work is not None:
            return cls(work, **options)
        timeout = allowance(len(scenario.nurses)) if timeout is None else timeout
        fitting = work_for(timeout, len(scenario.nurses))
        return cls(
            fitting if work is None else work, guard=Guard(time.monotonic() + timeout), **options
        )

    def run(
        self, scenario: Scenario, history: History, weeks: Sequence[Week], memory: Memory | None
    ) -> list[WeekResult]:
        """Plan the weeks together, and give a result for each."""
        env = ContestEnv(
            scenario,
            history,
            weeks,
            memory,
            work=self.work,
            settings=self.settings,
            amendment=self.amendment,
        )

        @cache
        def verdict() -> "Verdict":
            from inrc2_hh.exact.feasibility import decide  # SciPy is slow to import.

            seconds = min(
                max(self.guard.deadline - time.monotonic(), _SHORTEST_FALLBACK), _FALLBACK_SECONDS
            )
            return decide(scenario, history, weeks, seconds, self.amendment)

        episodes = _Episodes(self, env, verdict, self.work)
        count = candidates_for(self.work // len(scenario.nurses), self.settings)
        if count > 1 and env.has_futures:
            plan = best_candidate(episodes, count)
        else:
            plan = episodes.play(self.work)
        if self.cuts and not self.guard.stopped:
            log.warning("The search was shortened to finish in time.")
        explanation = verdict().explanation if plan.missing else ""
        facts = not plan.missing, explanation, plan.objective, self.work, dict(self.cuts)
        return [WeekResult(roster, env.memory(), *facts, episodes.moves) for roster in plan.rosters]


@dataclass
class _Episodes:
    """A search's episodes, which share its work and its clock."""

    search: Search
    env: ContestEnv
    verdict: Callable[[], "Verdict"]
    # Beyond the episode in hand.
    work_left: int
    spent: int = 0
    moves: int = 0
    # What the clock has taken from the episode in hand, and from later ones.
    cut_now: int = 0
    cut_later: int = 0

    def play(self, work: int, draw: int = 0, held: Roster | None = None) -> Plan:
        search, env, work = self.search, self.env, min(work, self.work_left)
        self.work_left, self.cut_now = self.work_left - work, 0
        env.prepare(work, draw, held)
        selector = selector_for(env, search.settings, search.seed + draw)
        observation, info = env.reset(seed=(search.seed + draw) % 2**64)
        fall_back = cache(self._fall_back)
        if search.amendment:
            fall_back()
        done = False
        while not done:
            self._keep_in_time(len(search.trace), self.spent + info["work"])
            heuristic, temperature = selector.select(observation)
            observation, _, done, _, info = env.step((heuristic, temperature))
            search.trace.append((info["progress"], env.heuristics[heuristic], float(temperature)))
            if info["missing"] and info["progress"] >= _FALLBACK_AT:
                fall_back()
        self.spent, self.moves = self.spent + info["work"], self.moves + info["moves"]
        return Plan(*env.best(), env.best_rosters())

    def _fall_back(self) -> None:
        if (verdict := self.verdict()).feasible:
            self.env.adopt(verdict.rosters)

    def _keep_in_time(self, step: int, spent: int) -> None:
        cuts = self.search.cuts
        if step in cuts:
            self._refit(cuts[step])
        left = self.env.work_left + self.work_left
        uncut = left + self.cut_now + self.cut_later
        if (fitting := self.search.guard.work_that_fits(spent, left, uncut)) != left:
            cuts[step] = fitting
            self._refit(fitting)

    def _refit(self, work_left: int) -> None:
        """Later episodes give way first, and get their work back last."""
        uncut_now, uncut_later = self.env.work_left + self.cut_now, self.work_left + self.cut_later
        now = min(work_left, uncut_now)
        self.work_left = min(work_left - now, uncut_later)
        self.cut_now, self.cut_later = uncut_now - now, uncut_later - self.work_left
        if now != self.env.work_left:
            self.env.refit(now)


def selector_for(env: WeekEnv, settings: Settings, seed: int) -> Selector:
    rng = np.random.default_rng([seed % 2**64, 1])
    return make_selector(Context(env.heuristics, env.observations, rng, settings))
