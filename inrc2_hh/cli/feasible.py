"""Decide exactly whether any roster meets the hard rules H1 to H4, for one week or more.

Exit status: 0 if one does, 1 if none does, 3 if the time runs out.
"""

from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import EXAMPLE_INSTANCE, add_instance, files_of, seconds

EXAMPLE = EXAMPLE_INSTANCE
_ANSWERS = {
    True: (0, "Feasible: a roster meets H1 to H4."),
    False: (1, "Infeasible."),
    None: (3, "Undecided."),
}


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("--timeout", type=seconds, default=60.0, metavar="S", help="default: 60")


def run(args: Namespace) -> int:
    instance = files_of(args).read(whole=False)

    from inrc2_hh.exact.feasibility import decide

    verdict = decide(*instance, args.timeout)
    status, answer = _ANSWERS[verdict.feasible]
    print(f"{answer} {verdict.explanation}".strip())
    return status
