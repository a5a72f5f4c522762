"""Start a ward: write a workbook, or a text file, with a small example that plans as it is."""

import os
import shlex
from argparse import ArgumentParser, Namespace
from zoneinfo import available_timezones

from inrc2_hh.cli.arguments import add_force, add_period, path
from inrc2_hh.wards.ward_file import WardFile

EXAMPLE = "ward.xlsx --month 2027-02"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ward", type=path, help="the .xlsx or .txt file to write, for next month")
    add_force(parser)
    add_period(parser)


def run(args: Namespace) -> int:
    period = {"month": args.month, "first": args.first, "last": args.last}
    WardFile.create(args.ward, **period, zone=_local_zone(), force=args.force)
    command = shlex.join(["plan", str(args.ward), "--out", "planned.xlsx"])
    print(f"Wrote {args.ward}. Put your own ward in it, and then:\n  inrc2-hh {command}")
    return 0


def _local_zone() -> str:
    """Empty if it is not known, or is only a server's UTC. Calendars then show local time."""
    name = os.environ.get("TZ") or os.path.realpath("/etc/localtime").rpartition("zoneinfo/")[2]
    return name if "/" in name and "Etc" not in name and name in available_timezones() else ""
