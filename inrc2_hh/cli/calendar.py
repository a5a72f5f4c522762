"""Write one iCalendar file for each nurse. A second import updates the first.

Write to the same folder each time, so that a shift that has been taken away is cancelled.
"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from inrc2_hh.cli.arguments import add_force, add_period, path
from inrc2_hh.formats.disk import make_folder, write_whole
from inrc2_hh.formats.outputs import require_outputs
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.wards.calendars import CALENDAR, calendar_of, file_names
from inrc2_hh.wards.files.build import period_of
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.rota_grid import read_rota

EXAMPLE = "planned.xlsx --out calendars"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "ward", type=path, help="the workbook; by default, all of its roster is written"
    )
    parser.add_argument(
        "--sols", type=path, metavar="FILE", help="a CSV grid, in place of its own roster"
    )
    summary = "default: calendars"
    parser.add_argument("--out", type=path, default=Path("calendars"), metavar="DIR", help=summary)
    add_force(parser)
    add_period(parser)


def run(args: Namespace) -> int:
    period = period_of(args.month, args.first, args.last)
    file = WardSource(args.ward).build(period)
    ward = file.ward
    if not ward.is_dated:
        raise InputError(
            "calendars need the period's dates: give its From and To", file=str(args.ward)
        )
    shifts = {cell: entry.duties[0][0] for cell, entry in file.entries.items() if entry.duties}
    if args.sols:
        shifts = {(duty.nurse, duty.day): duty.shift for duty in read_rota(args.sols, ward).duties}
    known = range(ward.days) if args.sols else {day for _, day in file.entries}
    days = sorted(day for day in known if not period or 0 <= day < ward.days)
    if not days:
        raise InputError("holds no roster for those days: plan one first", file=str(args.ward))
    paths = {nurse: make_folder(args.out) / name for nurse, name in file_names(ward).items()}
    require_outputs([(place, CALENDAR) for place in paths.values()], force=args.force)
    span = range(days[0], days[-1] + 1)
    dates = f"{ward.date(span[0])} to {ward.date(span[-1])}"
    contents = {
        place: calendar_of(ward, nurse, {d: shifts.get((nurse, d)) for d in span}, file.zone, place)
        for nurse, place in paths.items()
    }
    for place, content in contents.items():
        write_whole(place, content)
    print(f"Wrote {counted(len(paths), 'calendar')} to {args.out}, {dates}.")
    return 0
