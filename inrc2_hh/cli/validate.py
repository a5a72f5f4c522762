"""Score a horizon's rosters, and print the official validator's report."""

import json
from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import EXAMPLE_INSTANCE, add_instance, add_rosters, files_of
from inrc2_hh.competition.validator import report_data, report_text
from inrc2_hh.formats.grids.weekly import read_rosters
from inrc2_hh.problem.weekly_score import score

EXAMPLE = f"{EXAMPLE_INSTANCE} --sols runs/example/roster.csv --verbose"


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_rosters(parser)
    parser.add_argument("--verbose", action="store_true", help="list each nurse's violations")
    parser.add_argument(
        "--json", action="store_true", help="print the figures and violations as JSON"
    )


def run(args: Namespace) -> int:
    scenario, history, weeks = files_of(args).read()
    rosters = read_rosters(args.sols, scenario, history.week, weeks)
    verdict = score(scenario, history, weeks, rosters)
    if args.json:
        print(json.dumps(report_data(verdict), indent=2))
    else:
        print(report_text(scenario, rosters, verdict, args.verbose))
    return int(not verdict.feasible)
