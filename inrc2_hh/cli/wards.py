"""How commands read a ward that is one file, and its roster."""

from argparse import Namespace

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.dates import period_of
from inrc2_hh.wards.files.files import WardSource, is_ward_file
from inrc2_hh.wards.files.roster_table import rota_of
from inrc2_hh.wards.files.rota_grid import read_grid


def ward_of(args: Namespace) -> WardPeriod:
    return WardSource(args.instance).build(period_of(args.month, args.first, args.last))


def ward_and_rota(args: Namespace) -> tuple[Ward, Rota]:
    """The roster is the one that `--sols` names, or else the ward's own."""
    source, period = WardSource(args.instance), period_of(args.month, args.first, args.last)
    file = source.build(period) if period or args.sols else source.as_last_planned()
    if len(args.sols) > 1:
        raise InputError("a ward's roster is one file, and --sols names more")
    if args.sols and not is_ward_file(args.sols[0]):
        return file.ward, read_grid(args.sols[0], file.ward, file.codes)
    holder = args.sols[0] if args.sols else args.instance
    entries = WardSource(holder).build(file.period).entries if args.sols else file.entries
    if not any(0 <= day < file.ward.days for _, day in entries):
        span = f"from {file.ward.day_name(0)} to {file.ward.day_name(file.ward.days - 1)}"
        raise InputError(
            f"holds no roster {span}: plan one, or give it with --sols", file=str(holder)
        )
    return file.ward, rota_of(file.ward, entries)
