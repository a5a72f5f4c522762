"""Write one iCalendar file for each nurse. A second import updates the first.

Write to the same folder each time, so that a shift that has been taken away is cancelled.
"""

import logging
from argparse import ArgumentParser, Namespace
from pathlib import Path

from inrc2_hh.cli.arguments import add_force, add_period, path
from inrc2_hh.cli.terminal import say
from inrc2_hh.cli.wards import open_ward
from inrc2_hh.model.errors import counted

log = logging.getLogger(__name__)

EXAMPLE = "planned.xlsx --out calendars"
_FILES_SHOWN = 5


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
    file = open_ward(args.ward, args, last_planned=not args.sols)
    rota = file.read_rota(args.sols) if args.sols else None
    period_only = bool(args.month or args.first)
    handout = file.write_calendars(args.out, rota, period_only=period_only, force=args.force)
    files = counted(len(handout.paths), "calendar")
    say(f"Wrote {files} to {args.out}, {handout.first} to {handout.last}.")
    if handout.kept:
        past = counted(handout.kept, "shift")
        say(f"{past} before today or {file.ward.date(0)} kept the times that were handed out.")
    if handout.unclaimed:
        names = ", ".join(path.name for path in handout.unclaimed[:_FILES_SHOWN])
        log.warning(
            "note: hand out %s too: those shifts are cancelled, as nobody has that name.", names
        )
    return 0
