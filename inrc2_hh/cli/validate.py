"""Score a roster afresh. For the competition, print the official validator's report."""

import json
from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import (
    EXAMPLE_INSTANCE,
    add_instance,
    add_period,
    add_rosters,
    files_of,
    names_a_ward,
)
from inrc2_hh.inrc2.files.weekly_grid import read_rosters
from inrc2_hh.inrc2.records.weekly_score import score
from inrc2_hh.inrc2.validator import report_data, report_text

EXAMPLE = f"{EXAMPLE_INSTANCE} --sols runs/example/roster.csv --verbose"


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_period(parser)
    add_rosters(parser)
    parser.add_argument("--verbose", action="store_true", help="list each nurse's violations")
    parser.add_argument(
        "--json", action="store_true", help="print the figures and violations as JSON"
    )


def run(args: Namespace) -> int:
    if names_a_ward(args):
        return _validate_ward(args)
    scenario, history, weeks = files_of(args).read()
    rosters = read_rosters(args.sols, scenario, history.week, weeks)
    verdict = score(scenario, history, weeks, rosters)
    if args.json:
        print(json.dumps(report_data(verdict), indent=2))
    else:
        print(report_text(scenario, rosters, verdict, args.verbose))
    return int(not verdict.feasible)


def _validate_ward(args: Namespace) -> int:
    from inrc2_hh.cli.wards import ward_and_rota
    from inrc2_hh.report.findings import verdict_data, verdict_text

    ward, _, verdict = ward_and_rota(args)
    if args.json:
        print(json.dumps(verdict_data(ward, verdict), indent=2))
    else:
        print(verdict_text(ward, verdict, args.verbose))
    return int(not verdict.feasible)
