"""Keys of a config that would have no effect.

One that contradicts another is refused. One that another merely overrides, as a group's or an
experiment's often is, gets a warning.
"""

import logging
from collections.abc import Collection, Mapping
from dataclasses import fields

from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.period import FOR_WEEKS_ONLY
from inrc2_hh.solve.run import warn_of_unused
from inrc2_hh.training.config import Environment, Evaluate, Solver, Wards
from inrc2_hh.training.wards import Problem

log = logging.getLogger(__name__)

_EVERY_SETTING = tuple(field.name for field in fields(Settings))
# The peer has our forecast and end value, and none of our search.
_OF_THE_PEER = "lookahead", "learned_forecast", "learned_end_value", "lookahead_checkpoint"


def check_evaluation(
    config: Evaluate, solvers: Mapping[str, Solver], problems: Collection[Problem]
) -> None:
    has_horizons = any(isinstance(problem, Instance) for problem in problems)
    if config.judging_draws and not config.single_weeks:
        raise InputError("judging_draws needs single_weeks=true")
    if config.single_weeks and not has_horizons:
        raise InputError("single_weeks needs instances of the competition")
    if config.ward.bound_seconds and not any(isinstance(problem, Ward) for problem in problems):
        raise InputError("ward.bound_seconds needs wards that are planned as one period")
    if config.seconds is not None and config.work_per_nurse is not None:
        log.warning("warning: work_per_nurse has no effect beside seconds.")
    has_budget = config.seconds is not None or config.work_per_nurse is not None
    if has_budget and config.share != Evaluate.share:
        log.warning("warning: share has no effect beside seconds or work_per_nurse.")
    for label, solver in solvers.items():
        _check_solver(config, label, solver, has_horizons)


def _check_solver(config: Evaluate, label: str, solver: Solver, has_horizons: bool) -> None:
    if solver.peer and solver.bound:
        raise InputError(f"the solver {label} cannot be both the peer and a bound")
    if config.months and (solver.peer or solver.bound or solver.hindsight):
        raise InputError(f"months cannot be planned by {label}: no peer, bound or hindsight can")
    if config.single_weeks and solver.bound:
        raise InputError("a bound needs whole horizons")
    unused: tuple[str, ...] = ()
    if solver.bound:
        unused = _EVERY_SETTING
    elif solver.peer:
        unused = tuple(n for n in _EVERY_SETTING if not (has_horizons and n in _OF_THE_PEER))
    elif not has_horizons and not config.months:  # A month's `plan` gives its own warnings.
        unused = FOR_WEEKS_ONLY
    warn_of_unused(solver, unused, f"on the solver {label} here")
    if solver.hindsight and not has_horizons:
        log.warning("warning: hindsight has no effect on a ward's period, which is known whole.")
    has_memory = config.months or (has_horizons and not config.single_weeks)
    if not solver.use_memory and not has_memory:
        log.warning("warning: use_memory has no effect without whole horizons or months.")


def check_exercises(environment: Environment) -> None:
    """Where single searches are played, under the selector that is being trained or tuned."""
    if environment.settings.lookahead != Settings.lookahead:
        raise InputError("environment.settings.lookahead is drawn: set environment.lookaheads")
    unused = ["candidates"]
    if not environment.settings.checkpoint:  # A tuned checkpoint brings its numbers.
        unused.append("selector")
    warn_of_unused(environment.settings, tuple(unused), "in training or tuning")


def check_horizons(environment: Environment) -> None:
    """Where whole horizons are played, as for the value."""
    if environment.hindsight:
        raise InputError("environment.hindsight is not for model=value: it leaves no future")
    if environment.lookaheads != [Settings.lookahead]:
        raise InputError("for model=value, set environment.settings.lookahead, not lookaheads")


def check_no_bounds(*sets: Wards | None) -> None:
    if any(wards and wards.bound_seconds for wards in sets):
        raise InputError("bound_seconds is for evaluate and ablate only")
