"""Roster one week, as the competition's simulator asks. With --from, amend its roster."""

import gc
import logging
import signal
import time
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from inrc2_hh.budget import Guard, allowance, work_for
from inrc2_hh.cli import amending
from inrc2_hh.cli.arguments import add_search, path, settings_of
from inrc2_hh.competition.changes import changes_text
from inrc2_hh.competition.validator import described
from inrc2_hh.formats.disk import read_text, reading, require_outputs, write_whole
from inrc2_hh.formats.files import format_of, read_scenario, read_start, read_week, write
from inrc2_hh.formats.grid import write_grid
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.scenario import Scenario
from inrc2_hh.problem.scorer import score

if TYPE_CHECKING:
    from inrc2_hh.lookahead.memory import Memory

log = logging.getLogger(__name__)

EXAMPLE = (
    "--sce example/Sc-g030w4.txt --his example/H0-g030w4-0.txt "
    "--week example/WD-g030w4-0.txt --sol week0.txt --timeout 2"
)
# Seconds kept back for writing and leaving, and the same for each nurse.
_WRITING, _WRITING_PER_NURSE = 0.15, 0.0003
_AMENDING_SECONDS = 10.0


def cut(text: str) -> tuple[int, int]:
    step, work = text.split(":")
    return int(step), int(work)


def add_arguments(parser: ArgumentParser) -> None:
    for flag, required, summary in (
        ("--sce", True, "the scenario"),
        ("--his", True, "the history"),
        ("--week", True, "the week data"),
        ("--sol", True, "where to write the roster: in the scenario's format, or as a .csv grid"),
        ("--cusIn", False, "last week's custom file"),
        ("--cusOut", False, "where to write this week's"),
    ):
        parser.add_argument(flag, type=path, required=required, metavar="FILE", help=summary)
    parser.add_argument("--rand", type=int, default=0, metavar="SEED", help="default: 0")
    summary = "repeat a run that the clock shortened, as its log gives it"
    parser.add_argument(
        "--cuts", type=cut, nargs="+", default=[], metavar="STEP:WORK", help=summary
    )
    add_search(parser)
    amending.add_arguments(parser)


def run(args: Namespace) -> int:
    started = time.monotonic() - time.process_time()
    guard = Guard()
    for stopping in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stopping, guard.stop)
    scenario = read_scenario(args.sce)
    history, week = read_start(args.his, scenario), read_week(args.week, scenario)
    amendment = amending.amendment_of(args, scenario, history, week)
    format = format_of(args.sce)
    require_outputs([args.sol, args.cusOut], [args.sce, args.his, args.week])

    if amendment and (clashes := amending.clashes(scenario, history, amendment)):
        print(f"No roster was written: the pins cannot all hold.\n{clashes}")
        return 1

    # The libraries' objects live to the end. Collecting among them slows both start and exit.
    gc.disable()
    from inrc2_hh.search.warm_up import compile_kernels
    from inrc2_hh.solver import Search

    gc.freeze()
    gc.enable()
    started += compile_kernels()
    nurses = len(scenario.nurses)
    timeout = args.timeout or (_AMENDING_SECONDS if amendment else allowance(nurses))
    if args.timeout or not args.work:
        guard.deadline = started + timeout - _WRITING - _WRITING_PER_NURSE * nurses
    work = args.work or work_for(timeout, nurses)
    search = Search(work, args.rand, settings_of(args), guard, dict(args.cuts), amendment)
    [result] = search.run(scenario, history, [week], _memory(args, scenario))

    if args.sol.suffix.lower() == ".csv":
        write_grid(args.sol, scenario, [result.roster])
    else:
        write(args.sol, result.roster, format)
    if args.cusOut:
        write_whole(args.cusOut, result.memory.to_json())

    verdict = score(scenario, history, [week], [result.roster])
    if amendment:
        print(changes_text(scenario, history, week, amendment.roster, result.roster))
    print(
        f"Week {history.week}: cost {verdict.cost}, {verdict.hard} hard violations, "
        f"{result.moves:,} moves tried."
    )
    cuts = "".join(f" {step}:{left}" for step, left in result.cuts.items())
    print(
        f"To repeat it exactly, replace --timeout by: "
        f"--rand {args.rand} --work {work}{' --cuts' * bool(cuts)}{cuts}"
    )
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
    return int(not verdict.feasible)


def _memory(args: Namespace, scenario: Scenario) -> "Memory | None":
    from inrc2_hh.lookahead.memory import Memory

    try:
        with reading(args.cusIn or ""):
            return Memory.from_json(read_text(args.cusIn), scenario) if args.cusIn else None
    except InputError as error:
        log.warning("warning: %s. Solving without the custom file.", error)
        return None
