"""Roster a horizon week by week with any solver, as the competition's simulator does."""

import os
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from pathlib import Path

from inrc2_hh.cli.arguments import (
    EXAMPLE_INSTANCE,
    add_instance,
    add_search,
    files_of,
    path,
    seconds,
    settings_of,
)
from inrc2_hh.competition.seeds import seeds_for
from inrc2_hh.competition.simulator import Simulator
from inrc2_hh.competition.validator import report_text
from inrc2_hh.formats.dataset import InstanceFiles
from inrc2_hh.formats.disk import make_folder, require_writable, write_whole
from inrc2_hh.formats.files import format_of, write
from inrc2_hh.formats.grid import write_grid
from inrc2_hh.problem.errors import InputError
from inrc2_hh.problem.history import next_history
from inrc2_hh.problem.instance import Instance
from inrc2_hh.problem.roster import Roster
from inrc2_hh.problem.scorer import score
from inrc2_hh.problem.week import Week

EXAMPLE = f"{EXAMPLE_INSTANCE} --timeout 2 --outDir runs/example"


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
    add_search(parser)


def run(args: Namespace) -> int:
    from tqdm import tqdm

    from inrc2_hh.report.page import write_page

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the solver is stopped too
    files = files_of(args)
    scenario, history, weeks = instance = files.read()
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
    require_writable(out_dir / "Validator-results.txt")
    if args.hindsight:
        solved = _with_hindsight(args, files, instance, out_dir)
    else:
        custom_file = args.cus or bool(args.instance)
        # Work that is set outright takes as long as it takes.
        patience = args.patience or (
            args.work / 1e7 + 60 if args.work and not args.timeout else None
        )
        solver = _solver(args, instance)
        simulator = Simulator(
            files,
            instance,
            solver,
            out_dir,
            args.runDir,
            custom_file,
            seeds,
            args.timeout,
            patience,
        )
        solved = simulator.run(args.resume)
    rosters = list(tqdm(solved, desc="Rostering", total=len(weeks), unit="week", mininterval=0))

    verdict = score(scenario, history, weeks, rosters)
    report = report_text(scenario, rosters, verdict)
    write_whole(out_dir / "Validator-results.txt", report + "\n")
    write_grid(out_dir / "roster.csv", scenario, rosters)
    write_page(out_dir / "report.html", instance, rosters)
    print(report, flush=True)
    print(f"\nThe roster is in {out_dir}: open report.html or roster.csv.", file=sys.stderr)
    return int(not verdict.feasible)


def _solver(args: Namespace, instance: Instance) -> list[str]:
    if args.solver:
        # The rules take a relative path from the running directory; ours is the second guess.
        for folder in (args.runDir or Path(), Path()):
            if (folder / args.solver).is_file() and os.access(folder / args.solver, os.X_OK):
                return [str((folder / args.solver).absolute())]
        return [args.solver]

    from inrc2_hh.search.warm_up import compile_kernels
    from inrc2_hh.solver import solve_week

    compile_kernels()
    settings = settings_of(args)
    # A wrong selector or checkpoint is bad usage, not a solver that crashed.
    solve_week(
        instance.scenario,
        instance.history,
        Week(instance.scenario.name, ()),
        work=1,
        settings=settings,
    )
    options = [
        ("--selector", settings.selector),
        ("--checkpoint", settings.checkpoint),
        ("--work", args.work),
    ]
    options += [("--heuristic", heuristic) for heuristic in settings.extra_heuristics]
    flags = [str(word) for option in options if option[1] for word in option]
    return [sys.executable, "-P", "-m", "inrc2_hh", "solve", *flags]


def _with_hindsight(
    args: Namespace, files: InstanceFiles, instance: Instance, out_dir: Path
) -> Iterable[Roster]:
    from inrc2_hh.competition.simulation import simulate

    if args.resume:
        raise InputError("--hindsight plans the weeks together, so it cannot --resume")
    budget = {"timeout": args.timeout, "work": args.work}
    simulation = simulate(
        *instance, seed=args.rand or 0, **budget, settings=settings_of(args), hindsight=True
    )
    (out_dir / "progress.json").unlink(missing_ok=True)  # An earlier run's weeks are replaced.
    format, history = format_of(files.scenario), instance.history
    for week, roster in enumerate(simulation.rosters):
        history = next_history(instance.scenario, history, roster)
        write(out_dir / f"sol-week{week}.{format}", roster)
        write(out_dir / f"history-week{week}.{format}", history)
        yield roster
