"""The competition's whole horizon as an environment: a step is a week, and pays its true cost."""

import logging
from dataclasses import replace
from typing import Any, ClassVar

import gymnasium
import numpy as np
from gymnasium.spaces import Box

from inrc2_hh.env.rendering import as_picture, as_text
from inrc2_hh.inrc2.generator import generate
from inrc2_hh.inrc2.lookahead.correction import MOST, Correction, Situation, situation
from inrc2_hh.inrc2.lookahead.memory import Memory
from inrc2_hh.inrc2.records.checks import check_weeks
from inrc2_hh.inrc2.records.history import next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.solving import search_weeks
from inrc2_hh.model.errors import InputError, require_count, require_known
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.run import Run
from inrc2_hh.solve.unused import warn_of_unused

log = logging.getLogger(__name__)

_WORK_PER_NURSE = 2_000_000
_USUAL_NURSES = 30
_USUAL_WEEKS = 4


class HorizonEnv(gymnasium.Env[np.ndarray, np.ndarray]):
    """A whole horizon of the competition. A step rosters a week, and is rewarded minus its cost.

    The action corrects the week's view of the future. All zeros corrects nothing.

    Parameters
    ----------
    instance
        A scenario, its first history and all its weeks.
    nurses, weeks
        Without an instance, each reset draws a ward of this size: by default 30 nurses, 4 weeks.
    work, settings
        For each week, as in `solve_week`. The action takes the place of a `value_checkpoint`.
    render_mode
        `ansi` or `rgb_array`.

    Raises
    ------
    InputError
        If the instance lacks a week, or the work or the render mode cannot be used.
    """

    metadata: ClassVar[dict[str, Any]] = {"render_modes": ["ansi", "rgb_array"], "render_fps": 1}  # type: ignore[misc]
    observations = Situation._fields
    corrections = Correction._fields

    def __init__(
        self,
        instance: Instance | None = None,
        *,
        nurses: int | None = None,
        weeks: int | None = None,
        work: int | None = None,
        settings: Settings | None = None,
        render_mode: str | None = None,
    ) -> None:
        if render_mode is not None:
            require_known("render mode", render_mode, self.metadata["render_modes"])
        if instance:
            scenario, history, known = instance
            check_weeks(scenario, history, known, whole=True)
            if nurses not in (None, len(scenario.nurses)) or weeks not in (None, len(known)):
                log.warning("warning: nurses and weeks have no effect beside an instance.")
            nurses = len(scenario.nurses)
        self._given = instance
        self._nurses = _USUAL_NURSES if nurses is None else nurses
        self._horizon = _USUAL_WEEKS if weeks is None else weeks
        self._work = _WORK_PER_NURSE * self._nurses if work is None else work
        require_count("the work", self._work, 1, 2**62)
        self._settings = settings or Settings()
        warn_of_unused(self._settings, ("value_checkpoint",), "where the action takes its place")
        self._settings = replace(self._settings, value_checkpoint=None)
        self.render_mode = render_mode
        self.observation_space = Box(0, MOST, (len(self.observations),))
        self.action_space = Box(-1, 1, (len(self.corrections),))
        self.rosters: list[Roster] = []
        self._weeks: tuple[Any, ...] = ()

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[np.ndarray, dict[str, Any]]:
        super().reset(seed=seed)
        for name in options or ():
            raise InputError(f"unknown option {name!r}: this environment takes none")
        self._seed = int(self.np_random.integers(2**62))
        instance = self._given or generate(self._nurses, self._horizon, self._seed).instance()
        self._scenario, self._history, weeks = instance
        self._weeks = tuple(weeks)
        self._memory: Memory | None = None
        self.rosters = []
        self._totals = {"cost": 0, "hard": 0}
        return self._observed(), {**self._totals, "seed": self._seed}

    def step(self, action: np.ndarray) -> tuple[np.ndarray, float, bool, bool, dict[str, Any]]:
        if len(self.rosters) == len(self._weeks):
            raise gymnasium.error.ResetNeeded("there is no week left: call reset")
        scenario = self._scenario
        history = self._history
        week = self._weeks[len(self.rosters)]
        run = Run(self._work, self._seed, self._settings)
        [result] = search_weeks(
            run, scenario, history, [week], self._memory, correction=_correction(action)
        )
        verdict = score(scenario, history, [week], [result.roster])
        self._totals["cost"] += verdict.cost
        self._totals["hard"] += verdict.hard
        self.rosters.append(result.roster)
        self._history = next_history(scenario, history, result.roster)
        self._memory = result.memory
        is_over = len(self.rosters) == len(self._weeks)
        return self._observed(), -float(verdict.cost), is_over, False, dict(self._totals)

    def render(self) -> Any:
        """The weeks so far. Those to come are blank."""
        if self.render_mode is None:
            return None
        nurses = self._scenario.nurse_index
        shifts = self._scenario.shift_index
        rows = np.zeros((len(nurses), 7 * len(self._weeks)), np.int8)
        for week, roster in enumerate(self.rosters):
            for a in roster.assignments:
                rows[nurses[a.nurse], 7 * week + a.day] = shifts[a.shift] + 1
        if self.render_mode == "ansi":
            return as_text(list(nurses), list(shifts), rows)
        return as_picture(list(shifts), rows)

    def _observed(self) -> np.ndarray:
        if len(self.rosters) == len(self._weeks):
            return np.zeros(len(self.observations), np.float32)
        week = self._weeks[len(self.rosters)]
        return np.array(situation(self._scenario, self._history, week, self._memory), np.float32)


def _correction(action: np.ndarray) -> Correction:
    values = np.asarray(action, float)
    if values.shape != (len(Correction._fields),) or np.isnan(values).any():
        raise InputError(f"an action is {len(Correction._fields)} numbers from -1 to 1")
    return Correction.of_action(values)
