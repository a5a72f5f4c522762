"""The environment over a week of the competition: a given one, or a new one at each reset."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from inrc2_hh.env.actions import Actions
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.inrc2.generator import generate
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.task.week import WeekTask
from inrc2_hh.settings.options import Settings


class WeekEnv(SearchEnv):
    """The search for one week's roster.

    Parameters
    ----------
    scenario, history, week
        The problem. Several weeks may be given, and are then all planned as known.
    memory
        What earlier weeks have taught.
    work
        The budget. A unit is about a nanosecond on the reference machine.
    settings
        The lookahead, the heuristics and the tuning numbers to use.
    amendment
        Not public: `amend_week` sets it.
    actions
        `pair`, `discrete`, `flat` or `multidiscrete`.
    render_mode
        As in Gymnasium.

    Raises
    ------
    InputError
        If the parts of the problem do not belong together, or a setting is not known.
    """

    def __init__(
        self,
        scenario: Scenario,
        history: History,
        week: Week | Sequence[Week],
        memory: Memory | None = None,
        *,
        work: int = 100_000_000,
        settings: Settings | None = None,
        amendment: Amendment | None = None,
        actions: str | Actions = "pair",
        render_mode: str | None = None,
    ) -> None:
        settings = settings or Settings()
        known = [week] if isinstance(week, Week) else week
        self._task = WeekTask.of(scenario, history, known, memory, work, settings, amendment)
        super().__init__(self._task, settings, actions, render_mode)

    def memory(self) -> Memory:
        """What to hand to next week."""
        return self._task.outlook.memory


class GeneratedWeekEnv(SearchEnv):
    """The first week of a new generated ward at each reset, drawn from the seed."""

    def __init__(
        self,
        nurses: int = 30,
        *,
        work: int | None = None,
        settings: Settings | None = None,
        actions: str | Actions = "pair",
        render_mode: str | None = None,
    ) -> None:
        settings = settings or Settings()
        work = 1_000_000 * nurses if work is None else work
        super().__init__(partial(_drawn, nurses, work, settings), settings, actions, render_mode)


def _drawn(nurses: int, work: int, settings: Settings, rng: np.random.Generator) -> WeekTask:
    dataset = generate(nurses, int(rng.choice([4, 8])), int(rng.integers(2**62)))
    scenario, history, weeks = dataset.instance()
    return WeekTask.of(scenario, history, weeks[:1], None, work, settings)
