"""Keys of a config that have no effect. Each gets a warning, and the run goes on.

None is refused, since a config that ran with an earlier release must go on running.
"""

import logging
from collections.abc import Collection, Mapping
from dataclasses import fields

from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.model.ward import Ward
from inrc2_hh.settings.options import Settings
from inrc2_hh.solve.unused import FOR_WEEKS_ONLY, warn_of_unused
from inrc2_hh.training.config import Environment, Evaluate, Solver, Wards, warn_of_key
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
        warn_of_key("judging_draws", "without single_weeks=true")
    if config.single_weeks and not has_horizons:
        warn_of_key("single_weeks", "without instances of the competition")
    if config.ward.bound_seconds and not any(isinstance(problem, Ward) for problem in problems):
        warn_of_key("ward.bound_seconds", "without wards that are planned as one period")
    if config.traits and not any(isinstance(problem, Ward) for problem in problems):
        warn_of_key("traits", "without wards that are planned as one period")
    if config.ward.files and config.ward.count and has_horizons:
        log.warning(
            "warning: ward.files come on top of %d instances of the competition. "
            "Give ward.count=0 for the files alone.",
            config.ward.count,
        )
    if config.seconds is not None and config.work_per_nurse is not None:
        warn_of_key("work_per_nurse", "beside seconds")
    has_budget = config.seconds is not None or config.work_per_nurse is not None
    if has_budget and config.share != Evaluate.share:
        warn_of_key("share", "beside seconds or work_per_nurse")
    for label, solver in solvers.items():
        if config.months:
            _check_planner_of_months(label, solver)
        else:
            _check_solver(config, label, solver, has_horizons)


def _check_planner_of_months(label: str, solver: Solver) -> None:
    """A month's `plan` gives its own warnings for the settings."""
    for name in ("peer", "bound", "hindsight", "oracle"):
        if getattr(solver, name):
            warn_of_key(f"solvers.{label}.{name}", "on months, which our search plans in turn")


def _check_solver(config: Evaluate, label: str, solver: Solver, has_horizons: bool) -> None:
    if solver.peer and solver.bound:
        warn_of_key(f"solvers.{label}.peer", "beside bound")
    if solver.oracle and (has_horizons or solver.peer or solver.bound):
        warn_of_key(f"solvers.{label}.oracle", "on the competition's weeks, the peer or a bound")
    if config.single_weeks and solver.bound:
        warn_of_key("single_weeks", f"on the solver {label}, which bounds whole horizons")
    unused: tuple[str, ...] = ()
    if solver.bound:
        unused = _EVERY_SETTING
    elif solver.peer:
        unused = tuple(n for n in _EVERY_SETTING if not (has_horizons and n in _OF_THE_PEER))
    elif not has_horizons:
        unused = FOR_WEEKS_ONLY
    warn_of_unused(solver, unused, f"on the solver {label} here")
    if solver.hindsight and not has_horizons:
        warn_of_key("hindsight", "on a ward's period, which is known whole")
    if not solver.use_memory and (config.single_weeks or not has_horizons):
        warn_of_key("use_memory", "without whole horizons or months")


def check_exercises(environment: Environment) -> None:
    """Where single searches are played, under the selector that is being trained or tuned."""
    if environment.settings.lookahead != Settings.lookahead:
        warn_of_key("environment.settings.lookahead", "here: set environment.lookaheads")
    unused = ["candidates"]
    is_chosen = environment.settings.selector != Environment().settings.selector
    if is_chosen and not environment.settings.checkpoint:  # A tuned checkpoint brings its numbers.
        unused.append("selector")
    warn_of_unused(environment.settings, tuple(unused), "in training or tuning")


def check_no_methods(environment: Environment, job: str) -> None:
    if environment.methods:
        warn_of_key("environment.methods", f"on {job}: it is for probing and for tune")


def check_horizons(environment: Environment) -> None:
    """Where whole horizons are played, as for the value."""
    check_no_methods(environment, "model=value")
    if environment.hindsight:
        warn_of_key("environment.hindsight", "on model=value, which needs a future")
    if environment.lookaheads != [Settings.lookahead]:
        warn_of_key("environment.lookaheads", "on model=value: set environment.settings.lookahead")


def check_fitting(solver: Solver) -> None:
    if solver.lookahead_checkpoint:
        warn_of_key("solver.lookahead_checkpoint", "in fit, which writes its own for each run")
    if solver.effort != 1:
        warn_of_key("solver.effort", "in fit: set work_per_nurse")
    if solver.peer or solver.bound:
        log.warning("warning: with solver.peer or solver.bound, the fit is not for our search.")


def check_no_bounds(*sets: Wards | None) -> None:
    if any(wards and wards.bound_seconds for wards in sets):
        warn_of_key("bound_seconds", "outside evaluate and ablate")
