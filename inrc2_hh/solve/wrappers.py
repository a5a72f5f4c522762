"""What the solver puts around the environment: the clock, the exact model, and a record."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, cast

import gymnasium
import numpy as np

from inrc2_hh.engine.compiling.watch import Watch
from inrc2_hh.engine.levers import Levers
from inrc2_hh.engine.search import Search
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.solve.clock import Guard
from inrc2_hh.solve.episode import Env

Outcome = tuple[np.ndarray, Any, bool, bool, dict[str, Any]]


class _Around(gymnasium.Wrapper[np.ndarray, Any, np.ndarray, Any]):
    @property
    def search(self) -> Search:
        return cast(SearchEnv, self.unwrapped).search


class OnTheClock(_Around):
    """Episodes that share one budget of work, and one deadline.

    `cuts` holds, by step, the work that was then left where the clock changed it. Those that are
    given are replayed, and new ones are added.
    """

    def __init__(self, env: Env, work: int, guard: Guard, cuts: dict[int, int]) -> None:
        super().__init__(env)
        self._guard, self._cuts, self.watch = guard, cuts, Watch()
        self.work_left = work  # beyond the episode in hand
        self._steps = self._spent = 0
        # What the clock has taken from the episode in hand, and from later ones.
        self._cut_now = self._cut_later = 0

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        work = min(options["work"], self.work_left)
        self.work_left -= work
        self._cut_now = 0
        return self.env.reset(seed=seed, options=options | {"work": work})

    def step(self, action: Any) -> Outcome:
        self._keep_in_time()
        spent_before = self.search.spent
        outcome = self.env.step(action)
        self._steps += 1
        self._spent += self.search.spent - spent_before
        return outcome

    def _keep_in_time(self) -> None:
        if self.watch.seconds:  # A plug-in has compiled something of its own.
            self._guard.pause(self.watch.seconds)
            self.watch.seconds = 0.0
        if self._steps in self._cuts:
            self._refit(self._cuts[self._steps])
        left = self.search.work_left + self.work_left
        uncut = left + self._cut_now + self._cut_later
        fitting = self._guard.work_that_fits(self._spent, left, uncut)
        if fitting != left:
            self._cuts[self._steps] = fitting
            self._refit(fitting)

    def _refit(self, work_left: int) -> None:
        """Later episodes give way first, and get their work back last."""
        uncut_now = self.search.work_left + self._cut_now
        uncut_later = self.work_left + self._cut_later
        now = min(work_left, uncut_now)
        self.work_left = min(work_left - now, uncut_later)
        self._cut_now, self._cut_later = uncut_now - now, uncut_later - self.work_left
        if now != self.search.work_left:
            self.search.refit(now)


class Rescued(_Around):
    """Once in an episode, a search with nothing feasible goes on from what `rescue` gives."""

    def __init__(self, env: Env, rescue: Callable[[], Sequence[Any]]) -> None:
        super().__init__(env)
        self._rescue = rescue

    def reset(self, *, seed: int | None = None, options: Any = None) -> Any:
        self._has_asked = False
        return self.env.reset(seed=seed, options=options)

    def step(self, action: Any) -> Outcome:
        outcome, search = self.env.step(action), self.search
        is_late = search.progress >= search.task.numbers.minimums.fallback
        if search.best.violations and is_late and not self._has_asked:
            self._has_asked = True
            if rosters := self._rescue():
                search.start_from(search.task.duties(rosters))
        return outcome


class Pick(NamedTuple):
    """A step that was taken, and where it left the search."""

    progress: float
    heuristic: str
    temperature: float
    cost: float
    levers: Levers


class Recorded(_Around):
    """Adds each step to `trace`."""

    def __init__(self, env: Env, trace: list[Pick]) -> None:
        super().__init__(env)
        self._trace, self._names = trace, cast(SearchEnv, env.unwrapped).heuristics

    def step(self, action: Any) -> Outcome:
        outcome = self.env.step(action)
        info, name = outcome[-1], self._names[action[0]]
        levers = self.search.levers
        temperature = float(action[1]) * levers["heat"]
        self._trace.append(Pick(info["progress"], name, temperature, info["cost"], levers))
        return outcome


class Watched(_Around):
    """Shows the search to `onlooker` after each step. If that returns true, the episode ends."""

    def __init__(self, env: Env, onlooker: Callable[[Search], bool]) -> None:
        super().__init__(env)
        self._onlooker = onlooker

    def step(self, action: Any) -> Outcome:
        observation, reward, done, truncated, info = self.env.step(action)
        return observation, reward, self._onlooker(self.search) or done, truncated, info
