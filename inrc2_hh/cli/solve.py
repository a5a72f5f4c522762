"""Roster one week, as the competition's simulator asks. With --from, amend its roster."""

import gc
import logging
import os
import signal
import time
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
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.formats.disk import read_text, reading, write_whole
from inrc2_hh.formats.outputs import CUSTOM, GRID, SOLUTION, extension, require_outputs
from inrc2_hh.inrc2.changes import changes_text, later_score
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
from inrc2_hh.inrc2.records.amendment import Amendment
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.inrc2.validator import described
from inrc2_hh.model.errors import InputError
from inrc2_hh.solve.budget import allowance, work_for
from inrc2_hh.solve.clock import Guard
from inrc2_hh.stored.speed import work_rate

if TYPE_CHECKING:
    from inrc2_hh.inrc2.lookahead.memory import Memory

log = logging.getLogger(__name__)

EXAMPLE = (
    "--sce example/Sc-g030w4.txt --his example/H0-g030w4-0.txt "
    "--week example/WD-g030w4-0.txt --sol week0.txt --timeout 2"
)
# Seconds kept back for writing and leaving, and the same for each nurse.
_WRITING, _WRITING_PER_NURSE = 0.15, 0.0003
_AMENDING_SECONDS = 10.0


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
    started = time.monotonic() - time.process_time()
    guard = Guard()
    for stopping in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stopping, guard.stop)
    scenario = read_scenario(args.sce)
    history, week = read_start(args.his, scenario), read_week(args.week, scenario)
    old = RosterFile(args.old, scenario) if args.old else None
    amendment = amending.amendment_of(args, old, scenario, history, week)
    format = _require_outputs(args, scenario, history.week, old)

    if amendment and (clashes := amending.clashes(scenario, history, amendment)):
        print(f"No roster was written: the pins cannot all hold.\n{clashes}")
        return 1

    # The libraries' objects live to the end. Collecting among them slows both start and exit.
    gc.disable()
    from inrc2_hh.inrc2.solving import solve_weeks
    from inrc2_hh.solve.run import Run

    gc.freeze()
    gc.enable()
    started += compile_or_quit(week_kernels(), args.heuristic, lambda: guard.stopped)
    nurses = len(scenario.nurses)
    timeout = args.timeout or (_AMENDING_SECONDS if amendment else allowance(nurses))
    if args.timeout or not args.work:
        guard.deadline = started + timeout - _WRITING - _WRITING_PER_NURSE * nurses
    work = args.work or work_for(timeout, nurses, work_rate())
    search = Run(work, args.rand, settings_of(args), guard, dict(args.cuts))
    [result] = solve_weeks(search, scenario, history, [week], _memory(args, scenario), amendment)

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
        is_sound = _tell_of_later_weeks(scenario, history, amendment, result.roster)
    print(
        f"Week {history.week}: cost {verdict.cost}, {verdict.hard} hard violations, "
        f"{result.moves:,} moves tried."
    )
    print(how_to_repeat(args.rand, work, result.cuts))
    if guard.stopped:
        log.warning("Stopped by a signal: the best roster so far was written.")
    elif time.monotonic() > guard.deadline + _WRITING + _WRITING_PER_NURSE * nurses:
        log.warning(
            "The timeout of %g s was too short to reach a roster in, and was passed.", timeout
        )
    for violation in verdict.violations:
        if violation.rule.hard:
            print(f"{violation.nurse or 'Uncovered'}, {described(violation)}")
    if result.explanation:
        print(result.explanation)
    return int(not (verdict.feasible and is_sound))


def _require_outputs(args: Namespace, scenario: Scenario, week: int, old: RosterFile | None) -> str:
    """The format to write the roster in, once it is sure that nothing will be lost."""
    is_in_place = old and os.path.realpath(old.path) == os.path.realpath(args.sol)
    is_grid = is_grid_name(args.sol) or bool(old and old.grid and is_in_place)
    outputs = [(args.sol, GRID if is_grid else SOLUTION), (args.cusOut, CUSTOM)]
    inputs = [args.sce, args.his, args.week, args.checkpoint, None if is_in_place else args.old]
    require_outputs(outputs, inputs, args.force)
    if is_grid and not args.force:
        require_replaceable_grid(args.sol, scenario, range(week, week + 1), old)
    if is_grid:
        return "grid"
    if extension(args.sol) in FORMATS:
        return extension(args.sol)
    return format_of(args.sol if is_in_place else args.sce)


def _tell_of_later_weeks(
    scenario: Scenario, history: History, amendment: Amendment, roster: Roster
) -> bool:
    """Print what the amendment does to them. Returns whether next Monday may follow it."""
    if not amendment.following():
        return True
    before, after = (
        later_score(scenario, history, amendment, r) for r in (amendment.roster, roster)
    )
    print(
        f"The later weeks stay as they are. Their runs and totals: {before.cost} -> {after.cost}."
    )
    broken = [v for v in after.violations if v.rule.hard]
    for violation in broken:
        print(f"{violation.nurse}, {described(violation)}")
    return not any((v.week, v.days) == (history.week + 1, (0,)) for v in broken)


def _memory(args: Namespace, scenario: Scenario) -> "Memory | None":
    from inrc2_hh.inrc2.lookahead.memory import Memory

    try:
        with reading(args.cusIn or ""):
            return Memory.from_json(read_text(args.cusIn), scenario) if args.cusIn else None
    except InputError as error:
        log.warning("warning: %s. Solving without the custom file.", error)
        return None
