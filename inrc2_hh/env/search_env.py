"""The Gymnasium environment: a thin shell over a search. The solver and training both step it."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import gymnasium
import numpy as np
from gymnasium import spaces

from inrc2_hh.engine.heuristics import METHOD_NAMES, heuristics_for
from inrc2_hh.engine.levers import LEVERS, NEUTRAL, OF_METHODS, Levers, checked
from inrc2_hh.engine.search import Search
from inrc2_hh.engine.tasks.protocol import Task
from inrc2_hh.env.actions import COLDEST, HOTTEST, Actions, actions_of
from inrc2_hh.env.observation import LIMIT, Observer, observation_names
from inrc2_hh.env.rendering import as_picture, as_text
from inrc2_hh.model.errors import InputError, require_count, require_known
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.tuning import load_tuning

if TYPE_CHECKING:
    from inrc2_hh.env.methods import Methods

_OPTIONS = "work", "draw", "held", "start"


class SearchEnv(gymnasium.Env[np.ndarray, Any]):
    """A search within a budget of work.

    A step runs one heuristic, at one temperature, for a fixed share of the work. The reward is the
    fall in the best cost found, for each nurse, so an episode's rewards add up to where it ends.

    `tasks` is the problem, or a function that draws one for each episode. The options of `reset`
    are the episode's `work`, its `draw` of futures, and rosters of the first days that are `held`
    or that it is to `start` from. A ward's rota is held up to the last day on which anybody works.

    With `methods`, which are for a ward's period, those follow the moves among the heuristics, and
    their observations follow the others. The episode is then a series of rounds of annealing and
    steps of methods, and ends early once its best roster is proven best.
    """

    metadata = {"render_modes": ["ansi", "rgb_array"], "render_fps": 15}  # noqa: RUF012

    def __init__(
        self,
        tasks: Task | Callable[[np.random.Generator], Task],
        settings: Settings,
        actions: str | Actions = "pair",
        render_mode: str | None = None,
        methods: bool = False,
    ) -> None:
        if render_mode is not None:
            require_known("render mode", render_mode, self.metadata["render_modes"])
        self.render_mode = render_mode
        self._tasks = tasks
        self._actions = actions_of(actions)
        self._portfolio = tuple(settings.extra_heuristics), tuple(settings.without_heuristics)
        self._heuristics = heuristics_for(*self._portfolio)
        self.moves = [heuristic.name for heuristic in self._heuristics]
        self.methods: list[str] = []
        self.levers = list(LEVERS)
        self.observations = observation_names(self.moves)
        self.has_methods = methods
        self._methods: Methods | None = None
        if methods:
            # A week of the competition need not wait for their import.
            from inrc2_hh.env.methods import method_observation_names

            self.methods = [m for m in METHOD_NAMES if m not in settings.without_heuristics]
            self.observations += method_observation_names(self.methods)
        self.heuristics = self.moves + self.methods
        self.action_space = self._actions.space(len(self.heuristics))
        self.observation_space = spaces.Box(-LIMIT, LIMIT, (len(self.observations),), np.float32)

    def __getstate__(self) -> dict[str, Any]:
        # Kernels go by name, or the copy would compile them again.
        return {name: value for name, value in vars(self).items() if name != "_heuristics"}

    def __setstate__(self, fields: dict[str, Any]) -> None:
        vars(self).update(fields)
        self._heuristics = heuristics_for(*self._portfolio)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        super().reset(seed=seed)
        options = options or {}
        unknown = set(options) - set(_OPTIONS)
        if unknown:
            gymnasium.logger.warn("These options are not known, and have no effect: %s", unknown)
        task = self._tasks(self.np_random) if callable(self._tasks) else self._tasks
        work = options.get("work", task.work)
        draw = options.get("draw", 0)
        require_count("the work", work, 1, 2**62)
        self.search = Search(task, int(self.np_random.integers(2**63)), work, draw)
        self._begin(options.get("held"), options.get("start"))
        if self.has_methods:
            self._methods = self._new_methods(task)
            if not options.get("held") and not options.get("start"):
                self.portfolio.start_on_pace()
        self._observer = Observer(len(self.moves), self.search)
        tuning = load_tuning(for_rounds=self.has_methods)
        self._tuned_levers = tuning.schedule(task.is_whole_period).only(LEVERS)
        return self._observation(), self._info()

    def _new_methods(self, task: Task) -> "Methods":
        from inrc2_hh.engine.methods import Portfolio
        from inrc2_hh.engine.tasks.period import PeriodTask
        from inrc2_hh.env.methods import Methods

        if not isinstance(task, PeriodTask):
            raise InputError("the methods are for a ward's period")
        self.portfolio = Portfolio(self.search, task, int(self.np_random.integers(2**63)))
        return Methods(self.portfolio, self.methods)

    def _begin(self, held: Sequence[Any] | None, start: Sequence[Any] | None) -> None:
        search = self.search
        if held:
            search.hold(search.task.held_duties(held))
        if start:
            duties = search.task.duties(start)
            if held and search.window.changes_held(duties):
                raise InputError("the rosters to start from differ from those that are held")
            search.start_from(duties)

    def step(self, action: Any) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        search = self.search
        index, temperature, levers = self._actions.meaning(action, search.progress)
        require_count("the heuristic's index", index, most=len(self.heuristics) - 1)
        if math.isnan(temperature):
            raise InputError("the temperature is not a number")
        best_before = search.best.objective
        if index < len(self.moves):
            self._move(index, min(max(temperature, COLDEST), HOTTEST), checked(levers))
        else:
            self._run_method(self.heuristics[index], checked(levers, LEVERS + OF_METHODS))
        reward = (best_before - search.best.objective) / len(search.task.nurses)
        is_over = search.work_left == 0 or (self.has_methods and self.portfolio.is_proven)
        return self._observation(), reward, is_over, False, self._info()

    def _move(self, index: int, temperature: float, levers: Levers) -> None:
        search = self.search
        if self._methods and search.work_left and not search.round.work_left:
            self._run_method("restart", {})
        if len(levers) < len(LEVERS):
            levers = {**NEUTRAL, **self._tuned_levers.at(search.progress), **levers}
        spent_before = search.spent
        step = search.step(self._heuristics[index], temperature, levers)
        self._observer.record(index, search.progress, step)
        if self._methods:
            self._methods.note_moves(search.spent - spent_before)

    def _run_method(self, name: str, levers: Levers) -> None:
        assert self._methods is not None
        round_before = self.search.round
        if self.search.work_left:
            self._methods.run(name, levers)
        if self.search.round is not round_before:
            self._observer = Observer(len(self.moves), self.search)

    def _observation(self) -> np.ndarray:
        if self._methods is None:
            return self._observer.observation()
        return np.append(self._observer.observation(), self._methods.observation())

    def render(self) -> Any:
        """The solution that is being worked on, forecast weeks included."""
        if self.render_mode is None:
            return None
        task = self.search.task
        rows = self.search.window.rows()
        if self.render_mode == "rgb_array":
            return as_picture(task.shifts, rows)
        heading = f"{self.search.progress:.0%} spent, best cost {self.search.best.objective:.0f}"
        return f"{heading}\n{as_text(task.nurses, task.shifts, rows)}"

    @property
    def work_left(self) -> int:
        return self.search.work_left

    def best(self) -> tuple[int, float]:
        """By how much the best solution breaks hard rules, and its cost."""
        return self.search.best

    def best_roster(self) -> Any:
        """The best solution's first roster: the fewest hard violations, then the lowest cost."""
        return self.search.best_solution().rosters[0]

    def _info(self) -> dict[str, Any]:
        search = self.search
        bound = {"lower_bound": self.portfolio.lower_bound} if self.has_methods else {}
        return bound | {
            "cost": search.window.objective,
            "best_cost": search.best.objective,
            "missing": search.best.violations,
            "progress": search.progress,
            "work": search.spent,
            "moves": search.window.moves_tried,
        }
