"""How commands read a ward that is one file, and its roster."""

from argparse import Namespace

from inrc2_hh.formats.disk import FilePath
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.scorer import WardScore
from inrc2_hh.model.ward import Ward
from inrc2_hh.wards.ward_file import WardFile


def open_ward(
    path: FilePath,
    args: Namespace,
    around: str | None = None,
    last_planned: bool = False,
    latest: bool = False,
) -> WardFile:
    """For the period that the flags name, if they name one."""
    period = {"month": args.month, "first": args.first, "last": args.last}
    return WardFile(path, **period, around=around, last_planned=last_planned, latest=latest)


def ward_and_rota(args: Namespace) -> tuple[Ward, Rota, WardScore]:
    """The roster is the one that `--sols` names, or else the ward's own."""
    if len(args.sols) > 1:
        raise InputError("a ward's roster is one file, and --sols names more")
    file = open_ward(args.instance, args, last_planned=not args.sols)
    rota = file.read_rota(*args.sols)
    return file.ward, rota, file.score(rota)
