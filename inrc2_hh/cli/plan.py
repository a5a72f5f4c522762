"""Roster a ward's whole period: from a workbook, our text format, or the shift benchmark.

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
from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.formats.disk import reading
from inrc2_hh.formats.outputs import GRID, extension, require_outputs
from inrc2_hh.model.errors import InputError, counted, require_count
from inrc2_hh.model.kinds import MAX_WEIGHT
from inrc2_hh.model.rota import Change, Rota
from inrc2_hh.model.scorer import WardScore, score_ward
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import described, title
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.dates import period_of
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.rota_grid import require_replaceable_rota, write_rota
from inrc2_hh.wards.files.values import Calendar

if TYPE_CHECKING:
    from inrc2_hh.solve.jobs import PlanResult
    from inrc2_hh.wards.workbook.target import Target

log = logging.getLogger(__name__)

EXAMPLE = "ward.xlsx --out planned.xlsx --timeout 3"
# Seconds kept back for leaving, and for saving a workbook.
_LEAVING, _SAVING = 0.2, 0.5
_RULES_SHOWN = 4
_VIOLATIONS_SHOWN = 3


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ward", type=arguments.path, help="the ward's file")
    summary = "a .csv grid, or the workbook as .xlsx, which may be the ward's own"
    parser.add_argument("--out", type=arguments.path, required=True, metavar="FILE", help=summary)
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="cores to use (default: 1)"
    )
    summary = "also prove a lower bound, print the gap, and stop once there is none"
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
    source, period = WardSource(args.ward), period_of(args.month, args.first, args.last)
    file = source.build(period)
    if args.mend and not period:
        file = source.around(args.mend)
    # A bound is for the period proper, so nothing beyond it may add to the cost.
    extended = file if args.bound else source.extended(file)
    first_loose = _first_loose_day(args, file)
    target = _target(args, source, file)
    clock.skip(compile_or_quit(period_kernels(args.bound), args.heuristic, clock.is_stopped))

    from inrc2_hh.wards.months import mend_file, plan_file

    if target:
        clock.saving = _SAVING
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
    if first_loose is None:
        result = plan_file(extended, bound=args.bound, **search)
    else:
        result = mend_file(extended, first_day=first_loose, change_cost=args.change_cost, **search)
    progress.close()

    changes = None if first_loose is None else list(result.changes)
    if target:
        verdict = _write_workbook(target, source, file, result.rota, changes)
    else:
        verdict = (
            result.score
            if not file.entries and extended is file
            else score_ward(file.ward, result.rota)
        )
        write_rota(args.out, file.ward, result.rota)
    _tell(args, file, result, verdict, changes)
    if clock.is_stopped():
        log.warning("Stopped by a signal: the best roster so far was written.")
    return int(not verdict.feasible)


def _first_loose_day(args: Namespace, file: WardPeriod) -> int | None:
    if not args.mend:
        if args.change_cost is not None:
            raise InputError("--change-cost needs --mend")
        return None
    if args.bound:
        raise InputError("--bound is for planning, and not for --mend")
    require_count("the cost of a change", args.change_cost or 0, most=MAX_WEIGHT)
    first = Calendar(file.ward.start, file.days).day(args.mend)
    if first >= file.days or not any(max(first, 0) <= day < file.days for _, day in file.entries):
        raise InputError(f"holds no roster to mend from {args.mend} on", file=str(args.ward))
    return max(first, 0)


def _target(args: Namespace, source: WardSource, file: WardPeriod) -> "Target | None":
    """Fails now if the result could not be written, or would destroy something."""
    if extension(args.out) in ("xlsx", "xlsm", "xltx", "xltm"):
        from inrc2_hh.wards.workbook.target import Target

        return Target(source, args.out, args.force)
    kind = GRID._replace(name="a roster", extensions=("csv", "tsv", "txt", "xlsx"))
    require_outputs([(args.out, kind)], [args.ward, args.checkpoint], args.force)
    if not args.force:
        require_replaceable_rota(args.out, file.ward)
    return None


def _write_workbook(
    target: "Target", source: WardSource, file: WardPeriod, rota: Rota, changes: list[Change] | None
) -> WardScore:
    from inrc2_hh.wards.workbook.saving import with_roster, words_to_enter

    with reading(target.path):
        workbook, file = source.as_workbook(file)
        data, verdict = with_roster(workbook, file, words_to_enter(file, rota, changes), changes)
    target.write(data)
    return verdict


def _tell(
    args: Namespace,
    file: WardPeriod,
    result: "PlanResult",
    verdict: WardScore,
    changes: list[Change] | None,
) -> None:
    ward = file.ward
    if changes is not None:
        print(
            "\n".join([*(c.in_words(ward) for c in changes), f"{counted(len(changes), 'change')}."])
        )
    period = f"{ward.day_name(0)} to {ward.day_name(ward.days - 1)}"
    print(f"Wrote {args.out}, {period}: cost {verdict.cost}, {verdict.hard} hard violations.")
    if result.lower_bound is not None and verdict.feasible:
        gap = (verdict.cost - result.lower_bound) / max(verdict.cost, 1)
        proof = " The roster is proven best." * (gap <= 0)
        print(f"Lower bound {result.lower_bound}: the gap is {gap:.2%}.{proof}")
    print(
        arguments.how_to_repeat(result.seed, result.work, result.cuts)
        + " --jobs 1" * (args.jobs > 1)
    )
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
