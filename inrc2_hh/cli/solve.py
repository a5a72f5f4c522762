"""Roster one week, as the competition's simulator asks. With --from, amend its roster."""

import gc
import logging
import os
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from inrc2_hh.cli import amending
from inrc2_hh.cli.arguments import (
    add_force,
    add_repeating,
    add_search,
    how_to_repeat,
    path,
    settings_of,
)
from inrc2_hh.cli.clock import stoppable_clock
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.formats.disk import read_text, reading, write_whole
from inrc2_hh.formats.outputs import CUSTOM, GRID, SOLUTION, extension, require_outputs
from inrc2_hh.inrc2.bars import Bars
from inrc2_hh.inrc2.changes import changes_text, later_weeks_text, suits_next_monday
from inrc2_hh.inrc2.files.files import (
    FORMATS,
    format_of,
    read_scenario,
    read_start,
    read_week,
    write,
)
from inrc2_hh.inrc2.files.weekly_grid import (
    RosterFile,
    is_grid_name,
    require_replaceable_grid,
    write_grid,
)
from inrc2_hh.inrc2.records.amendment import AMENDING_SECONDS, Amendment
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.inrc2.validator import described
from inrc2_hh.model.errors import InputError
from inrc2_hh.solve.budget import allowance
from inrc2_hh.solve.clock import Clock

if TYPE_CHECKING:
    from inrc2_hh.inrc2.lookahead.memory import Memory
    from inrc2_hh.inrc2.solving import WeekResult

log = logging.getLogger(__name__)

EXAMPLE = (
    "--sce example/Sc-g030w4.txt --his example/H0-g030w4-0.txt "
    "--week example/WD-g030w4-0.txt --sol week0.txt --timeout 2"
)
# Seconds kept back for writing and leaving, and the same for each nurse.
_WRITING = 0.15
_WRITING_PER_NURSE = 0.0003


def add_arguments(parser: ArgumentParser) -> None:
    for flag, required, summary in (
        ("--sce", True, "the scenario"),
        ("--his", True, "the history"),
        ("--week", True, "the week data"),
        ("--sol", True, "the roster to write: .txt, .xml, .json or a .csv grid"),
        ("--cusIn", False, "last week's custom file"),
        ("--cusOut", False, "where to write this week's"),
    ):
        parser.add_argument(flag, type=path, required=required, metavar="FILE", help=summary)
    add_repeating(parser)
    add_force(parser)
    add_search(parser)
    amending.add_arguments(parser)


def run(args: Namespace) -> int:
    clock = stoppable_clock(_WRITING)
    scenario = read_scenario(args.sce)
    history = read_start(args.his, scenario)
    week = read_week(args.week, scenario)
    old = RosterFile(args.old, scenario) if args.old else None
    amendment = amending.amendment_of(args, old, scenario, history, week)
    format = _require_outputs(args, scenario, history.week, old)
    clashes = Bars(scenario, history, amendment).clashes()
    if clashes:
        print(f"No roster was written: the pins cannot all hold.\n{clashes}")
        return 1

    clock.leaving += _WRITING_PER_NURSE * len(scenario.nurses)
    result = _solve(args, clock, scenario, history, week, amendment)
    if format != "grid":
        write(args.sol, result.roster, format)
    elif amendment and old and old.grid:
        pinned = {(pin.nurse, pin.day) for pin in amendment.pins if pin.skill}
        write_whole(args.sol, old.amended(week, result.roster, pinned))
    else:
        write_grid(args.sol, scenario, [result.roster])
    if args.cusOut:
        write_whole(args.cusOut, result.memory.to_json())

    verdict = score(scenario, history, [week], [result.roster])
    is_sound = True
    if amendment:
        print(changes_text(scenario, history, week, amendment.roster, result.roster))
        if amendment.following():
            print(later_weeks_text(scenario, history, amendment, result.roster))
        is_sound = suits_next_monday(scenario, amendment, result.roster)
    print(
        f"Week {history.week}: cost {verdict.cost}, {verdict.hard} hard violations, "
        f"{result.moves:,} moves tried."
    )
    print(how_to_repeat(args.rand, result.work, result.cuts))
    _tell_of_the_clock(
        args, clock, AMENDING_SECONDS if amendment else allowance(len(scenario.nurses))
    )
    for violation in verdict.violations:
        if violation.rule.hard:
            print(f"{violation.nurse or 'Uncovered'}, {described(violation)}")
    if result.explanation:
        print(result.explanation)
    return 0 if verdict.feasible and is_sound else 1


def _solve(
    args: Namespace,
    clock: Clock,
    scenario: Scenario,
    history: History,
    week: Week,
    amendment: Amendment | None,
) -> "WeekResult":
    # The libraries' objects live to the end. Collecting among them slows both start and exit.
    gc.disable()
    from inrc2_hh.inrc2.solving import amend_week, solve_week

    gc.freeze()
    gc.enable()
    clock.skip(compile_or_quit(week_kernels(), args.heuristic, clock.is_stopped))
    memory = _memory(args, scenario)
    search = {
        "seed": args.rand,
        "timeout": args.timeout,
        "work": args.work,
        "cuts": dict(args.cuts),
        "settings": settings_of(args),
        "clock": clock,
    }
    if amendment is None:
        return solve_week(scenario, history, week, memory, **search)
    return amend_week(
        scenario,
        history,
        week,
        amendment.roster,
        memory,
        pins=amendment.pins,
        first_day=amendment.past_days,
        change_cost=amendment.change_cost,
        later=amendment.later,
        **search,
    )


def _tell_of_the_clock(args: Namespace, clock: Clock, usual_seconds: float) -> None:
    timeout = args.timeout or usual_seconds
    is_timed = args.timeout or not args.work
    if clock.is_stopped():
        log.warning("Stopped by a signal: the best roster so far was written.")
    elif is_timed and clock.elapsed() > timeout:
        log.warning(
            "The timeout of %g s was too short to reach a roster in, and was passed.", timeout
        )


def _require_outputs(args: Namespace, scenario: Scenario, week: int, old: RosterFile | None) -> str:
    """The format to write the roster in, once it is sure that nothing will be lost."""
    is_in_place = old and os.path.realpath(old.path) == os.path.realpath(args.sol)
    is_grid = is_grid_name(args.sol) or bool(old and old.grid and is_in_place)
    outputs = [(args.sol, GRID if is_grid else SOLUTION), (args.cusOut, CUSTOM)]
    inputs = [args.sce, args.his, args.week, *args.checkpoint, None if is_in_place else args.old]
    require_outputs(outputs, inputs, args.force)
    if is_grid and not args.force:
        require_replaceable_grid(args.sol, scenario, range(week, week + 1), old)
    if is_grid:
        return "grid"
    if extension(args.sol) in FORMATS:
        return extension(args.sol)
    return format_of(args.sol if is_in_place else args.sce)


def _memory(args: Namespace, scenario: Scenario) -> "Memory | None":
    from inrc2_hh.inrc2.lookahead.memory import Memory

    if not args.cusIn:
        return None
    try:
        with reading(args.cusIn):
            return Memory.from_json(read_text(args.cusIn), scenario)
    except InputError as error:
        log.warning("warning: %s. Solving without the custom file.", error)
        return None
