"""Write one iCalendar file for each nurse. A second import updates the first.

Write to the same folder each time, so that a shift that has been taken away is cancelled.
"""

import logging
from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

from inrc2_hh.cli.arguments import add_force, add_period, path
from inrc2_hh.cli.terminal import say
from inrc2_hh.model.errors import InputError, counted
from inrc2_hh.wards.calendars.folder import write_calendars
from inrc2_hh.wards.files.dates import period_of
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.rota_grid import read_grid

log = logging.getLogger(__name__)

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
    source = WardSource(args.ward)
    file = source.build(period) if period or args.sols else source.as_last_planned()
    ward = file.ward
    if not ward.is_dated:
        raise InputError(
            "calendars need the period's dates: give its From and To", file=source.path
        )
    duties = {cell: entry.duties[0][0] for cell, entry in file.entries.items() if entry.duties}
    days = {day for _, day in file.entries}
    if days:
        columns = {day for block in file.blocks for day in block.days.values()}
        days = {day for day in columns if min(days) <= day <= max(days)}
    if args.sols:
        duties = {duty[:2]: duty.shift for duty in read_grid(args.sols, ward, file.codes).duties}
        days = set(range(ward.days))
    if period:
        days &= set(range(ward.days))
    if not days:
        raise InputError("holds no roster for those days: plan one first", file=source.path)
    shifts = {n: {ward.date(d): duties.get((n, d)) for d in sorted(days)} for n in ward.nurse_index}
    history_ends = max(date.today(), ward.date(0))
    handout = write_calendars(args.out, ward, shifts, file.zone, history_ends, args.force)
    dates = f"{ward.date(min(days))} to {ward.date(max(days))}"
    say(f"Wrote {counted(len(handout.paths), 'calendar')} to {args.out}, {dates}.")
    if handout.kept:
        say(f"{counted(handout.kept, 'shift')} before {history_ends} kept the times handed out.")
    if handout.unclaimed:
        names = ", ".join(path.name for path in handout.unclaimed[:5])
        log.warning("note: %s: nobody on the staff has these shifts now.", names)
    return 0
