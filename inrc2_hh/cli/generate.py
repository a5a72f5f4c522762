"""Make a seeded dataset like the competition's: a ward, 3 histories and 10 weeks.

With --varied, make one ward in our own format, with any mix of rules. It is known to be feasible.
With --hard, it has exact cover, many patterns and weights in tiers, as real wards do.
"""

import shlex
from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import path
from inrc2_hh.formats.outputs import write_new
from inrc2_hh.inrc2.files.dataset import write_dataset
from inrc2_hh.inrc2.files.files import FORMATS
from inrc2_hh.model.errors import InputError

EXAMPLE = "--nurses 30 --weeks 4 --seed 0 --out example"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--varied", action="store_true", help="sizes that are not given are drawn")
    parser.add_argument("--hard", action="store_true", help="as --varied, but hard to solve")
    parser.add_argument("--nurses", type=int, help="default: 30")
    parser.add_argument("--weeks", type=int, help="the horizon (default: 4)")
    parser.add_argument("--shifts", type=int, help="with --varied: the number of shift types")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    parser.add_argument("--format", choices=FORMATS, help="of a dataset (default: txt)")
    summary = "the dataset's folder, or the ward's file"
    parser.add_argument("--out", type=path, required=True, metavar="PATH", help=summary)
    parser.add_argument("--force", action="store_true", help="replace files that differ")


def run(args: Namespace) -> int:
    command = _ward(args) if args.varied or args.hard else _dataset(args)
    print(f"Wrote {args.out}. Roster it with:\n  inrc2-hh {shlex.join(command)}")
    return 0


def _dataset(args: Namespace) -> list[str]:
    from inrc2_hh.inrc2.generator import generate

    if args.shifts is not None:
        raise InputError("--shifts needs --varied: the competition's wards have four")
    nurses = 30 if args.nurses is None else args.nurses
    horizon = 4 if args.weeks is None else args.weeks
    dataset = generate(nurses, horizon, args.seed)
    write_dataset(args.out, dataset, args.format or "txt", args.force)
    weeks = "-".join(str(week % len(dataset.weeks)) for week in range(horizon))
    return ["simulate", f"{dataset.scenario.name}_0_{weeks}", "--data", str(args.out)]


def _ward(args: Namespace) -> list[str]:
    from inrc2_hh.model.generator import generate_ward
    from inrc2_hh.wards.files.files import spelt_for
    from inrc2_hh.wards.files.tables import document_of

    if args.format:
        raise InputError("--format is for a dataset: a ward's is told by the name, .txt or .xlsx")
    ward = generate_ward(args.seed, args.nurses, args.weeks, args.shifts, hard=args.hard)
    write_new({args.out: spelt_for(args.out, document_of(ward))}, args.force)
    return ["plan", str(args.out), "--out", "roster.csv"]
