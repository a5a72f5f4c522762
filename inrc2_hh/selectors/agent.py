"""An agent from any library, as a selector."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from inrc2_hh.env.actions import Actions, Choice, actions_of
from inrc2_hh.env.observation import PROGRESS
from inrc2_hh.model.errors import InputError, require_known
from inrc2_hh.selectors.protocol import Context


class Agent:
    """An agent from any library, whose import path can then be a `selector`.

    Parameters
    ----------
    act
        Maps an observation to an action.
    actions
        The kind of action that it was trained on: `pair`, `discrete`, `flat` or `multidiscrete`.
    sees
        The names of its observations, if it was trained through `Seeing`.

    Raises
    ------
    InputError
        If the kind or a name is not known, or an action has the wrong size.
    """

    def __init__(
        self,
        act: Callable[[np.ndarray], Any],
        actions: str | Actions,
        sees: Sequence[str] | None = None,
    ) -> None:
        self._act = act
        self._actions = actions_of(actions)
        self._sees = sees

    def __call__(self, context: Context) -> "Agent":
        """As a selector's class is called, once for each episode."""
        names = self._sees or context.observations
        for name in names:
            require_known("observation", name, context.observations)
        self._columns = [context.observations.index(name) for name in names]
        self._shape = self._actions.space(len(context.heuristics)).shape
        return self

    def select(self, observation: np.ndarray) -> Choice:
        action = self._act(observation[self._columns])
        if self._shape is not None and np.size(action) != np.prod(self._shape):
            raise InputError(f"the agent's action has {np.size(action)} numbers, not {self._shape}")
        return self._actions.meaning(action, float(observation[PROGRESS]))
