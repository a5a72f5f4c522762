"""Make a seeded dataset, with the statistics of the public ones: a ward, 3 histories, 10 weeks."""

from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import path
from inrc2_hh.formats.competition.dataset import write_dataset
from inrc2_hh.formats.competition.files import FORMATS

EXAMPLE = "--nurses 30 --weeks 4 --seed 0 --out example"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--nurses", type=int, default=30, help="default: 30")
    parser.add_argument("--weeks", type=int, default=4, help="the horizon (default: 4)")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    parser.add_argument("--format", choices=FORMATS, default="txt", help="default: txt")
    parser.add_argument(
        "--out", type=path, required=True, metavar="DIR", help="the dataset's folder"
    )
    parser.add_argument("--force", action="store_true", help="replace files that differ")


def run(args: Namespace) -> int:
    from inrc2_hh.generators.competition import generate

    dataset = generate(args.nurses, args.weeks, args.seed)
    write_dataset(args.out, dataset, args.format, args.force)
    weeks = "-".join(str(week % len(dataset.weeks)) for week in range(args.weeks))
    print(
        f"Wrote {args.out}. Roster it with:\n"
        f"  inrc2-hh simulate {dataset.scenario.name}_0_{weeks} --data {args.out}"
    )
    return 0
