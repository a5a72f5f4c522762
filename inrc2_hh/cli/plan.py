"""Roster a ward's whole period: from a workbook, our text, the shift benchmark or a .ros file.

Cells that the ward's own roster has filled in stay, and its earlier days are the history. With
--mend, a published roster is changed as little as possible. Ctrl-C writes the best roster so far.
"""

import logging
from argparse import ArgumentParser, Namespace
from collections import defaultdict
from typing import TYPE_CHECKING

from inrc2_hh.cli import arguments
from inrc2_hh.cli.clock import stoppable_clock
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.cli.progress import Progress
from inrc2_hh.cli.terminal import say
from inrc2_hh.cli.wards import open_ward
from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import described, title
from inrc2_hh.wards.ward_file import is_workbook_name

if TYPE_CHECKING:
    from inrc2_hh.solve.jobs import PlanResult

log = logging.getLogger(__name__)

EXAMPLE = "ward.xlsx --out planned.xlsx --timeout 3"
# Seconds kept back for leaving, and for saving a workbook.
_LEAVING = 0.2
_SAVING = 0.5
_RULES_SHOWN = 4
_VIOLATIONS_SHOWN = 3


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ward", type=arguments.path, help="the ward's file")
    summary = "a .csv grid, or the workbook as .xlsx, which may be the ward's own"
    parser.add_argument("--out", type=arguments.path, required=True, metavar="FILE", help=summary)
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="cores to use (default: 1)"
    )
    summary = "give a quarter of the time to a lower bound, and do not look ahead"
    parser.add_argument("--bound", action="store_true", help=summary)
    summary = "change the published roster from this date on, as little as possible"
    parser.add_argument("--mend", metavar="DATE", help=summary)
    summary = "what a change must save in mending (default: only a broken must is worth one)"
    parser.add_argument("--change-cost", type=int, metavar="N", help=summary)
    arguments.add_repeating(parser)
    arguments.add_force(parser)
    arguments.add_period(parser)
    arguments.add_search(parser, "seconds (default: 10, and up to 600 for a very large ward)")


def run(args: Namespace) -> int:
    clock = stoppable_clock(_LEAVING)
    if args.change_cost is not None and not args.mend:
        raise InputError("--change-cost needs --mend")
    if args.bound and args.mend:
        raise InputError("--bound is for planning, and not for --mend")
    file = open_ward(args.ward, args, around=args.mend)
    if is_workbook_name(args.out):
        clock.saving = _SAVING
    elif args.out.resolve() in [checkpoint.resolve() for checkpoint in args.checkpoint]:
        raise InputError("would be overwritten: it is given twice", file=str(args.out))
    file.check_output(args.out, force=args.force)
    clock.skip(compile_or_quit(period_kernels(), args.heuristic, clock.is_stopped))

    progress = Progress()
    search = {
        "seed": args.rand,
        "timeout": args.timeout,
        "work": args.work,
        "cuts": dict(args.cuts),
        "settings": arguments.settings_of(args),
        "jobs": args.jobs,
        "on_progress": progress.show,
        "clock": clock,
    }
    if args.mend:
        result = file.mend(args.mend, change_cost=args.change_cost, **search)
    else:
        result = file.plan(bound=args.bound, **search)
    progress.close()

    verdict = file.save(result, args.out, force=args.force)
    _tell(args, file.ward, result, verdict)
    if clock.is_stopped():
        log.warning("Stopped by a signal: the best roster so far was written.")
    return int(not verdict.feasible)


def _tell(args: Namespace, ward: Ward, result: "PlanResult", verdict: WardScore) -> None:
    if result.changes is not None:
        for change in result.changes:
            say(change.in_words(ward))
        say(f"{counted(len(result.changes), 'change')}.")
    period = f"{ward.day_name(0)} to {ward.day_name(ward.days - 1)}"
    say(f"Wrote {args.out}, {period}: cost {verdict.cost}, {verdict.hard} hard violations.")
    if result.lower_bound is not None and verdict.feasible:
        gap = (verdict.cost - result.lower_bound) / max(verdict.cost, 1)
        proof = " The roster is proven best." if gap <= 0 else ""
        say(f"Lower bound {result.lower_bound}: the gap is {gap:.2%}.{proof}")
    elif result.is_optimal and result.changes is None:
        say("It is proven best for this period and the days after it, planned together.")
    repeating = arguments.how_to_repeat(result.seed, result.work, result.cuts)
    print(f"{repeating} --jobs 1" if args.jobs > 1 else repeating)
    _tell_of_musts(ward, verdict)
    if result.explanation:
        say(f"Beyond the period: {result.explanation}" if verdict.feasible else result.explanation)


def _tell_of_musts(ward: Ward, verdict: WardScore) -> None:
    """The first few times that each must is broken."""
    by_rule = defaultdict(list)
    for breach in verdict.violations:
        if breach.rule.hard:
            by_rule[title(ward, breach.rule)].append(breach)
    for breaches in list(by_rule.values())[:_RULES_SHOWN]:
        for breach in breaches[:_VIOLATIONS_SHOWN]:
            say(f"{breach.nurse or 'Cover'}, {described(ward, breach)}")
        if len(breaches) > _VIOLATIONS_SHOWN:
            say(f"  and {len(breaches) - _VIOLATIONS_SHOWN} more like it, which `validate` lists.")
    if len(by_rule) > _RULES_SHOWN:
        say(f"{len(by_rule) - _RULES_SHOWN} more musts are broken, which `validate` lists.")
