"""Give a cost that no feasible roster is below: of a ward, or of an instance with all weeks known.

The bound is proven however early it is stopped, by --timeout or by Ctrl-C.
"""

import json
from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import add_instance, add_period, files_of, names_a_ward, seconds
from inrc2_hh.cli.clock import stoppable_clock
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.cli.wards import open_ward
from inrc2_hh.engine.compiling import period_kernels
from inrc2_hh.inrc2.records.as_ward import as_ward

EXAMPLE = "ward.xlsx --timeout 3"
_LEAVING_SECONDS = 0.5


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_period(parser)
    parser.add_argument("--timeout", type=seconds, default=60.0, metavar="S", help="default: 60")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(args: Namespace) -> int:
    clock = stoppable_clock(_LEAVING_SECONDS)
    ward = (
        open_ward(args.instance, args).ward
        if names_a_ward(args)
        else as_ward(*files_of(args).read(whole=False))
    )
    clock.skip(compile_or_quit(period_kernels(), (), clock.is_stopped))

    from inrc2_hh.solve.proofs import bounds_of

    lower, best = bounds_of(ward, args.timeout, clock)
    if args.json:
        print(json.dumps({"version": 1, "lower_bound": lower, "best_found": best}))
    else:
        found = f" The search found one of {best}." if best is not None else ""
        print(f"Lower bound: {lower}. No feasible roster costs less.{found}")
    return 0
