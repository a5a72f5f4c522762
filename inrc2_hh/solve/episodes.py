"""The driver's loop: a run's episodes on one task, a step at a time."""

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
    """

    def __init__(
        self,
        run: Run,
        task: Task,
        rescue: Callable[[], Sequence[Any]] = tuple,
        is_done: Callable[[Search], bool] = lambda _: False,
        factory: SelectorFactory | None = None,
    ) -> None:
        self.moves = 0
        self._run = run
        self._rescue = rescue
        self._is_done = is_done
        self._factory = factory or factory_for(run.settings)
        self._env = SearchEnv(task, run.settings)
        self._ledger = Ledger(run.work, run.guard, run.cuts)
        self._compiling = Watch()

    @property
    def work_left(self) -> int:
        return self._ledger.work_left

    @property
    def last_search(self) -> Search:
        return self._env.search

    def play(
        self, work: int, draw: int = 0, start: Sequence[Any] = (), held: Sequence[Any] = ()
    ) -> Solution:
        """One episode, under this draw of futures. It may `start` from rosters, or hold them."""
        seed = self._run.seed + draw
        options = {"work": self._ledger.take(work), "draw": draw, "start": start, "held": held}
        with self._compiling.watching():
            selector = selector_for(self._env, self._factory, self._run.settings, seed)
            observation, _ = self._env.reset(seed=seed % 2**64, options=options)
            search = self._env.search
            may_be_rescued = True
            is_over = False
            while not is_over:
                observation = self._step(selector.select(observation))
                if may_be_rescued and _needs_rescue(search):
                    may_be_rescued = False
                    self._take_rescue(search)
                self._report(search, is_trial=bool(held))
                is_over = self._is_done(search) or search.work_left == 0
        self.moves += search.window.moves_tried
        return search.best_solution()

    def _step(self, action: Any) -> Any:
        search = self._env.search
        if self._compiling.seconds:  # A plug-in has compiled something of its own.
            self._run.guard.skip(self._compiling.seconds)
            self._compiling.seconds = 0.0
        self._ledger.keep_in_time(search)
        spent_before = search.spent
        observation, _, _, _, info = self._env.step(action)
        self._ledger.count_step(search.spent - spent_before)
        step = search.last_step
        assert step is not None
        pick = Pick(search.progress, step.heuristic, step.temperature, info["cost"], step.levers)
        self._run.trace.append(pick)
        return observation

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


def _needs_rescue(search: Search) -> bool:
    is_late = search.progress >= search.task.numbers.minimums.fallback
    return is_late and search.best.violations > 0
