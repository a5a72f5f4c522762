"""The environment over any ward's whole period: a given one, or a new one at each reset."""

from functools import partial

import numpy as np

from inrc2_hh.engine.tasks.period import PeriodTask
from inrc2_hh.env.actions import Actions
from inrc2_hh.env.search_env import SearchEnv
from inrc2_hh.model.generator import generate_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.options import Settings
from inrc2_hh.stored.tuning import numbers_for


class WardEnv(SearchEnv):
    """The search for a period's roster. With no `ward`, each reset draws a small varied one.

    Parameters
    ----------
    ward
        The problem.
    work
        The budget. A unit is about a nanosecond on the reference machine.
    settings
        The heuristics and the tuning numbers to use.
    actions
        `pair`, `discrete`, `flat` or `multidiscrete`.
    render_mode
        As in Gymnasium.
    methods
        Offer the methods too, such as dives and restarts, after the moves.

    Raises
    ------
    InputError
        If a setting or the kind of action is not known.
    """

    def __init__(
        self,
        ward: Ward | None = None,
        *,
        work: int = 50_000_000,
        settings: Settings | None = None,
        actions: str | Actions = "pair",
        render_mode: str | None = None,
        methods: bool = False,
    ) -> None:
        settings = settings or Settings()
        if isinstance(work, float) and work % 1 == 0:  # Such as 1e8.
            work = int(work)
        tasks = _task(work, settings, ward) if ward else partial(_drawn, work, settings)
        super().__init__(tasks, settings, actions, render_mode, methods)


def _task(work: int, settings: Settings, ward: Ward) -> PeriodTask:
    return PeriodTask(ward, work, numbers_for(settings), settings.cover_prices)


def _drawn(work: int, settings: Settings, rng: np.random.Generator) -> PeriodTask:
    return _task(work, settings, generate_ward(int(rng.integers(2**62)), nurses=16, weeks=4))
