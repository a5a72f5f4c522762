"""Score rosters afresh and write them as one HTML page that works offline."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from inrc2_hh.cli.arguments import (
    EXAMPLE_INSTANCE,
    add_force,
    add_instance,
    add_period,
    add_rosters,
    files_of,
    names_a_ward,
    path,
)
from inrc2_hh.cli.wards import ward_and_rota
from inrc2_hh.formats.outputs import GRID, PAGE, require_outputs
from inrc2_hh.inrc2.files.weekly_grid import read_rosters, require_replaceable_grid, write_grid
from inrc2_hh.inrc2.records.rules import Score
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.report.page import write_report, write_ward_page
from inrc2_hh.wards.files.rota_grid import require_replaceable_rota, write_rota

EXAMPLE = f"{EXAMPLE_INSTANCE} --sols runs/example/roster.csv --out report.html"


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_period(parser)
    add_rosters(parser)
    add_force(parser)
    parser.add_argument(
        "--out", type=path, default=Path("report.html"), metavar="FILE", help="default: report.html"
    )
    parser.add_argument(
        "--csv", type=path, metavar="FILE", help="also write the roster as a CSV grid"
    )


def run(args: Namespace) -> int:
    verdict = _report_ward(args) if names_a_ward(args) else _report_instance(args)
    print(f"Wrote {args.out}: cost {verdict.cost}, {verdict.hard} hard violations.")
    return int(not verdict.feasible)


def _report_ward(args: Namespace) -> WardScore | Score:
    ward, rota, verdict = ward_and_rota(args)
    require_outputs([(args.out, PAGE), (args.csv, GRID)], [args.instance, *args.sols], args.force)
    if args.csv and not args.force:
        require_replaceable_rota(args.csv, ward)
    write_ward_page(args.out, ward, rota, verdict)
    if args.csv:
        write_rota(args.csv, ward, rota)
    return verdict


def _report_instance(args: Namespace) -> WardScore | Score:
    files = files_of(args)
    scenario, history, weeks = instance = files.read(whole=False)
    rosters = read_rosters(args.sols, scenario, history.week, weeks)
    inputs = [files.scenario, files.history, *files.weeks, *args.sols]
    require_outputs([(args.out, PAGE), (args.csv, GRID)], inputs, args.force)
    if args.csv and not args.force:
        require_replaceable_grid(args.csv, scenario, range(history.week, history.week + len(weeks)))
    verdict = write_report(args.out, instance, rosters, force=args.force)
    if args.csv:
        write_grid(args.csv, scenario, rosters)
    return verdict
