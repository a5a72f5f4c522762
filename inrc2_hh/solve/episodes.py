"""The driver's loop: a run's episodes on one task, a step at a time."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from inrc2_hh.engine.compiling.watch import Watch
from inrc2_hh.engine.search import Search, Solution
from inrc2_hh.engine.tasks.protocol import Task
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.selectors import factory_for
from inrc2_hh.selectors.protocol import SelectorFactory
from inrc2_hh.solve.episode import selector_for
from inrc2_hh.solve.ledger import Ledger
from inrc2_hh.solve.run import Pick, Run

# During a method's long step, progress is told this often.
_SECONDS_BETWEEN_REPORTS = 0.1
# Rows are still being mended if the violations have fallen within this share of the work.
_MENDING = 0.15


class Episodes:
    """They share the run's work and its deadline.

    Parameters
    ----------
    rescue
        Gives feasible rosters, if it knows any. Once in an episode, a search that is late and has
        nothing feasible goes on from those.
    is_done
        Asked after each step. If it returns true, the episode ends.
    factory
        Makes each episode's selector, in place of the one that the run's settings name.
    methods
        Whether the methods take part. The task must then be a ward's period.
    bounding
        The share of the work that they give to the lower bound first.
    """

    def __init__(
        self,
        run: Run,
        task: Task,
        rescue: Callable[[], Sequence[Any]] = tuple,
        is_done: Callable[[Search], bool] = lambda _: False,
        factory: SelectorFactory | None = None,
        methods: bool = False,
        bounding: float = 0.0,
    ) -> None:
        self.moves = 0
        self._run = run
        self._rescue = rescue
        self._is_done = is_done
        self._factory = factory or factory_for(run.settings, methods)
        self._env = SearchEnv(task, run.settings, methods=methods)
        self._bounding = bounding
        self._last_report = 0.0
        self._fewest_violations = 0, 0.0  # so far, and the share of the work when they were found
        self._ledger = Ledger(run.work, run.guard, run.cuts)
        self._compiling = Watch()

    @property
    def work_left(self) -> int:
        return self._ledger.work_left

    @property
    def is_cut(self) -> bool:
        """Whether the clock or a stop has shortened the episode in hand."""
        return self._ledger.is_cut

    @property
    def last_search(self) -> Search:
        return self._env.search

    @property
    def lower_bound(self) -> int | None:
        """That of the last episode, if it had methods."""
        return self._env.portfolio.lower_bound if self._env.has_methods else None

    def play(
        self, work: int, draw: int = 0, start: Sequence[Any] = (), held: Sequence[Any] = ()
    ) -> Solution:
        """One episode, under this draw of futures. It may `start` from rosters, or hold them."""
        seed = self._run.seed + draw
        options = {"work": self._ledger.take(work), "draw": draw, "start": start, "held": held}
        with self._compiling.watching():
            selector = selector_for(
                self._env, self._factory, self._run.settings, seed, self._bounding
            )
            observation, _ = self._env.reset(seed=seed % 2**64, options=options)
            search = self._env.search
            if self._env.has_methods:
                self._env.portfolio.is_interrupted = self._is_interrupted
            may_be_rescued = True
            self._fewest_violations = search.best.violations, 0.0
            is_over = False
            while not is_over:
                observation, is_over = self._step(selector.select(observation))
                if may_be_rescued and self._needs_rescue(search):
                    may_be_rescued = False
                    self._take_rescue(search)
                self._report(search, is_trial=bool(held))
                is_over |= self._is_done(search)
        self.moves += search.window.moves_tried
        self._run.refused_share = search.window.refused_share
        return search.best_solution()

    def _step(self, action: Any) -> tuple[Any, bool]:
        search = self._env.search
        if self._compiling.seconds:  # A plug-in has compiled something of its own.
            self._run.guard.skip(self._compiling.seconds)
            self._compiling.seconds = 0.0
        self._ledger.keep_in_time(search)
        spent_before = search.spent
        observation, _, is_over, _, info = self._env.step(action)
        work = search.spent - spent_before
        if self._env.has_methods and self._env.portfolio.was_interrupted:
            self._ledger.end_at(work)
        self._ledger.count_step(work)
        name = self._env.heuristics[action[0]]
        share = search.share_spent
        if name in self._env.methods:
            self._run.trace.append(Pick(share, name, 0.0, info["cost"], {}))
        else:
            step = search.last_step
            assert step is not None
            self._run.trace.append(Pick(share, name, step.temperature, info["cost"], step.levers))
        return observation, is_over

    def _is_interrupted(self) -> bool:
        """Asked during a method's step."""
        now = time.monotonic()
        search = self._env.search
        if now - self._last_report >= _SECONDS_BETWEEN_REPORTS:
            self._last_report = now
            self._report(search, is_trial=False)
        guard = self._run.guard
        return guard.stopped or now >= guard.deadline or self._is_done(search)

    def _needs_rescue(self, search: Search) -> bool:
        if self._env.has_methods:
            if self._is_mending_rows(search):
                return False
            portfolio = self._env.portfolio
            has_dived = portfolio.root is not None or portfolio.records["dive"].steps > 0
            if portfolio.is_wandering and has_dived:  # Dives are the better hope.
                return False
        is_late = search.share_spent >= search.task.numbers.minimums.fallback
        return is_late and search.best.violations > 0

    def _is_mending_rows(self, search: Search) -> bool:
        """On a long period that takes a while, and the exact model would take far longer."""
        if search.best.violations < self._fewest_violations[0]:
            self._fewest_violations = search.best.violations, search.share_spent
        is_recent = search.share_spent - self._fewest_violations[1] < _MENDING
        return is_recent and search.window.broken > 0

    def _take_rescue(self, search: Search) -> None:
        rosters = self._rescue()
        if rosters:
            search.start_from(search.task.duties(rosters))

    def _report(self, search: Search, is_trial: bool) -> None:
        reporter = self._run.reporter
        if reporter is None:
            return
        if not is_trial:  # A trial only judges a roster that is known already.
            reporter.note(search)
        reporter.tell(self._ledger.share_done(search))
