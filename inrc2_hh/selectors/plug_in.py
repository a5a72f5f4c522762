"""A user's selector, run so that a mistake in it gets a message that names it."""

import logging
import math
import operator
from collections.abc import Mapping
from typing import Any

import numpy as np

from inrc2_hh.engine.levers import checked
from inrc2_hh.env.actions import Choice
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.selectors.protocol import Context
from inrc2_hh.settings.plugins import fault, load_plugin

log = logging.getLogger(__name__)


class PlugIn:
    """The selector that the settings give the import path of."""

    def __init__(self, context: Context) -> None:
        self._title = f"the selector {context.settings.selector}"
        self._count = len(context.heuristics)
        self._has_warned = False
        factory = load_plugin(context.settings.selector)
        try:
            self._select = factory(context).select
        except (Exception, SystemExit) as error:
            what = f"{self._title} must be made as Name(context), and have select(observation)"
            raise fault(what, error) from error

    def select(self, observation: np.ndarray) -> tuple[int, float] | Choice:
        try:
            action = self._select(observation)
        except (Exception, SystemExit) as error:
            raise fault(f"{self._title} failed", error) from error
        try:
            heuristic = operator.index(action[0])
            temperature = float(action[1])
            has_levers = len(action) == 3 and isinstance(action[2], Mapping)
            is_pair = (has_levers or len(action) == 2) and not isinstance(action[1], str)
        except (TypeError, ValueError, LookupError, OverflowError):
            is_pair = False
        if not is_pair:
            raise self._nonsense(action, "a heuristic's index and a temperature")
        if not 0 <= heuristic < self._count:
            raise self._nonsense(action, f"an index from 0 to {self._count - 1}")
        if math.isnan(temperature):
            raise self._nonsense(action, "a temperature that is a number")
        if not 0 <= temperature < math.inf and not self._has_warned:
            self._has_warned = True
            log.warning(
                "warning: %s returned the temperature %g. The nearest allowed one is used.",
                self._title,
                temperature,
            )
        if not has_levers:
            return heuristic, temperature
        try:
            return heuristic, temperature, checked(action[2])
        except (TypeError, ValueError) as error:
            raise self._nonsense(action, f"levers with positive factors ({error})") from None

    def _nonsense(self, action: Any, expected: str) -> InputError:
        return InputError(f"{self._title} returned {shown(action)}, and must return {expected}")
