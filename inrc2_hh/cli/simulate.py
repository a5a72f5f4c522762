"""Roster a horizon week by week with any solver, as the competition's simulator does."""

import logging
import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from inrc2_hh.cli.arguments import (
    EXAMPLE_INSTANCE,
    add_force,
    add_instance,
    add_search,
    files_of,
    path,
    seconds,
    settings_of,
)
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.formats.disk import make_folder, write_whole
from inrc2_hh.inrc2.files.files import format_of, write
from inrc2_hh.inrc2.out_folder import OutFolder
from inrc2_hh.inrc2.records.history import next_history
from inrc2_hh.inrc2.records.instance import Instance
from inrc2_hh.inrc2.records.roster import Roster
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.seeds import seeds_for
from inrc2_hh.inrc2.simulator import Simulator
from inrc2_hh.inrc2.task import week_kernels
from inrc2_hh.inrc2.validator import report_text
from inrc2_hh.model.errors import InputError
from inrc2_hh.solve.budget import allowance

log = logging.getLogger(__name__)

EXAMPLE = f"{EXAMPLE_INSTANCE} --timeout 2 --outDir runs/example"
_COMPILING_SECONDS = 180


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument(
        "--solver", type=lambda text: text.strip('"'), metavar="EXE", help="default: ours"
    )
    parser.add_argument("--runDir", type=path, metavar="DIR", help="where the solver is run")
    parser.add_argument(
        "--outDir", type=path, metavar="DIR", help="default: runs/ and the instance's name"
    )
    parser.add_argument(
        "--cus", action="store_true", help="pass custom files; on with an instance name"
    )
    parser.add_argument(
        "--rand", type=int, nargs="+", metavar="SEED", help="one seed, or one for each week"
    )
    parser.add_argument(
        "--resume", action="store_true", help="keep the weeks that --outDir has finished"
    )
    summary = (
        "seconds after which the solver counts as hung (default: 1.5 times the timeout, plus 10)"
    )
    parser.add_argument("--patience", type=seconds, metavar="S", help=summary)
    parser.add_argument(
        "--hindsight", action="store_true", help="plan with all weeks known, against the rules"
    )
    add_force(parser)
    add_search(parser)


def run(args: Namespace) -> int:
    from tqdm import tqdm

    from inrc2_hh.report.page import write_report

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the solver is stopped too
    files = files_of(args)
    instance = files.read()
    scenario, history, weeks = instance
    seeds = seeds_for(args.rand, len(weeks)) if args.rand else None
    if args.solver and (
        args.hindsight or args.work or args.selector or args.checkpoint or args.heuristic
    ):
        raise InputError(
            "--hindsight, --work, --selector, --checkpoint and --heuristic are for our solver only"
        )
    if args.runDir and not args.runDir.is_dir():
        raise InputError("is not a folder", file=str(args.runDir))
    out_dir = make_folder(
        args.outDir or Path("runs", Path(args.instance or files.scenario.stem).name)
    )
    folder = OutFolder(out_dir, format_of(files.scenario))
    folder.require_nothing_lost(files, instance, args.force)
    if not args.solver:
        compile_or_quit(week_kernels(), args.heuristic)
    if args.hindsight:
        solved = _with_hindsight(args, instance, folder)
    else:
        custom_file = args.cus or bool(args.instance)
        patience = _patience(args, instance)
        solver = _solver(args, instance)
        simulator = Simulator(
            files,
            instance,
            solver,
            folder,
            args.runDir,
            custom_file,
            seeds,
            args.timeout,
            patience,
        )
        solved = simulator.run(args.resume)
    rosters = list(tqdm(solved, "Rostering", len(weeks), unit="week", mininterval=0, disable=None))

    verdict = score(scenario, history, weeks, rosters)
    report = report_text(scenario, rosters, verdict)
    write_whole(out_dir / "Validator-results.txt", report + "\n")
    folder.write_grid(scenario, rosters)
    write_report(out_dir / "report.html", instance, rosters, force=True)  # It has been checked.
    print(report, flush=True)
    print(f"\nThe roster is in {out_dir}: open report.html or roster.csv.", file=sys.stderr)
    return 0 if verdict.feasible else 1


def _patience(args: Namespace, instance: Instance) -> float:
    """The seconds after which a solver counts as hung."""
    if args.patience:
        return float(args.patience)
    # Plug-ins are compiled for each week, and so are the kernels if there is no cache.
    compiling = 0 if args.solver else _COMPILING_SECONDS
    if args.work and not args.timeout:  # Work that is set outright takes as long as it takes.
        return float(args.work / 1e7 + 60 + compiling)
    return 1.5 * (args.timeout or allowance(len(instance.scenario.nurses))) + 10 + compiling


def _solver(args: Namespace, instance: Instance) -> list[str]:
    if args.solver:
        # The rules take a relative path from the running directory; ours is the second guess.
        for folder in (args.runDir or Path(), Path()):
            if (folder / args.solver).is_file() and os.access(folder / args.solver, os.X_OK):
                return [str((folder / args.solver).absolute())]
        return [args.solver]

    from inrc2_hh.inrc2.solving import solve_week

    settings = settings_of(args)
    # A wrong selector or checkpoint is bad usage, not a solver that crashed.
    solve_week(
        instance.scenario,
        instance.history,
        Week(instance.scenario.name, ()),
        work=1,
        settings=settings,
    )
    flags = ["--selector", settings.selector]
    checkpoint = settings.checkpoint or settings.tactics_checkpoint
    if checkpoint:
        flags += ["--checkpoint", checkpoint]
    if args.work:
        flags += ["--work", str(args.work)]
    for heuristic in settings.extra_heuristics:
        flags += ["--heuristic", heuristic]
    return [sys.executable, "-P", "-m", "inrc2_hh", "solve", "--force", *flags]


def _with_hindsight(args: Namespace, instance: Instance, folder: OutFolder) -> Iterable[Roster]:
    from inrc2_hh.inrc2.simulation import simulate

    if args.resume:
        raise InputError("--hindsight plans the weeks together, so it cannot --resume")
    for flag in ("patience", "runDir", "cus"):
        if getattr(args, flag):
            log.warning("warning: --%s has no effect with --hindsight, which runs no solver.", flag)
    simulation = simulate(
        *instance,
        seed=args.rand or 0,
        timeout=args.timeout,
        work=args.work,
        settings=settings_of(args),
        hindsight=True,
    )
    folder.note_finished("hindsight", 0)  # An earlier run's weeks are replaced.
    history = instance.history
    for week, roster in enumerate(simulation.rosters):
        history = next_history(instance.scenario, history, roster)
        write(folder.solution(week), roster)
        write(folder.history(week), history)
        yield roster
