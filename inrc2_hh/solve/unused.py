"""Settings that a job does not use. Each gets a warning, and the job goes on."""

import logging

from inrc2_hh.engine.heuristics import METHOD_NAMES
from inrc2_hh.selectors import NETWORKS
from inrc2_hh.settings.options import AUTO, LEVER_CONTROLS, Settings

log = logging.getLogger(__name__)

# The settings of the competition's lookahead.
FOR_WEEKS_ONLY = (
    "lookahead",
    "learned_forecast",
    "learned_end_value",
    "lookahead_checkpoint",
    "value_checkpoint",
    "futures",
    "candidates",
)
# How the keys of `Settings.numbers` begin.
_NUMBERS_OF_WEEKS = "prices.", "candidates."
_NUMBERS_OF_PERIODS = "period.", "period_prices.", "methods.", "shares."


def warn_of_unused(settings: Settings, names: tuple[str, ...], job: str) -> None:
    """Say so if one of these settings, which this job does not use, is not at its default."""
    defaults = Settings()
    for name in names:
        value = getattr(settings, name)
        if isinstance(value, list):  # A config gives a list for a tuple, and stored runs keep it.
            value = tuple(value)
        if value != getattr(defaults, name):
            _warn(name, job)


def warn_of_lookahead(settings: Settings) -> None:
    warn_of_unused(settings, FOR_WEEKS_ONLY, "on a ward's period")


def warn_for_a_period(settings: Settings, wants_bound: bool) -> None:
    if not settings.method_control:
        warn_of_unused(settings, ("tactics_checkpoint",), "on the methods without method_control")
    elif wants_bound:
        warn_of_unused(
            settings, ("tactics_checkpoint",), "on the methods when a bound is asked for"
        )
    _warn_of_numbers(settings, _NUMBERS_OF_WEEKS, "on a ward's period")
    _warn_of_controls(settings)


def warn_for_weeks(settings: Settings) -> None:
    job = "on the competition's weeks"
    warn_of_unused(settings, ("method_control",), job)
    for name in settings.without_heuristics:
        if name in METHOD_NAMES:
            _warn(f"without_heuristics={name}", job)
    _warn_of_numbers(settings, _NUMBERS_OF_PERIODS, job)
    _warn_of_controls(settings)


def _warn_of_numbers(settings: Settings, parts: tuple[str, ...], job: str) -> None:
    for key in settings.numbers:
        if str(key).startswith(parts):
            _warn(f"numbers.{key}", job)


def _warn_of_controls(settings: Settings) -> None:
    selector = settings.selector
    is_a_users = ":" in selector  # It may read any setting.
    if selector not in (AUTO, *NETWORKS) and not is_a_users:
        warn_of_unused(settings, LEVER_CONTROLS, f"under the selector {selector}")


def _warn(name: str, job: str) -> None:
    log.warning("warning: the setting %s has no effect %s.", name, job)
