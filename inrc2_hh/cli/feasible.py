"""Decide exactly whether any roster meets a ward's hard rules, or the competition's H1 to H4.

Exit status: 0 if one does, 1 if none does, 3 if the time runs out.
"""

from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import (
    EXAMPLE_INSTANCE,
    add_instance,
    add_period,
    files_of,
    names_a_ward,
    seconds,
)
from inrc2_hh.cli.compiling import compile_or_quit
from inrc2_hh.engine.compiling import period_kernels

EXAMPLE = EXAMPLE_INSTANCE
_ANSWERS = {
    True: (0, "Feasible: a roster meets every hard rule."),
    False: (1, "Infeasible."),
    None: (3, "Undecided."),
}


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_period(parser)
    parser.add_argument("--timeout", type=seconds, default=60.0, metavar="S", help="default: 60")


def run(args: Namespace) -> int:
    period = ""
    if names_a_ward(args):
        from inrc2_hh.cli.wards import open_ward

        file = open_ward(args.instance, args, latest=True)
        compile_or_quit(period_kernels())
        verdict = file.check_feasible(args.timeout)
        ward = file.ward
        period = f"The period is {ward.day_name(0)} to {ward.day_name(ward.days - 1)}."
    else:
        instance = files_of(args).read(whole=False)
        from inrc2_hh.inrc2.feasibility import decide

        verdict = decide(*instance, args.timeout)
    status, answer = _ANSWERS[verdict.feasible]
    print(f"{answer} {verdict.explanation}".strip())
    if period:
        print(period)
    return status
