"""Arguments that several commands share."""

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from inrc2_hh.formats.competition.dataset import InstanceFiles, instance_files
from inrc2_hh.problem.errors import InputError
from inrc2_hh.settings.options import Settings

EXAMPLE_INSTANCE = "g030w4_0_0-1-2-3 --data example"


def path(text: str) -> Path:
    """The official simulator wraps each path in literal double quotes."""
    return Path(text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text)


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ArgumentTypeError(f"{text} is not a positive number of seconds")
    return float(text)


def work(text: str) -> int:
    if not 1 <= float(text) < 2**62:
        raise ArgumentTypeError(f"{text} is not a positive amount of work")
    return int(text) if text.isdigit() else int(float(text))


def add_instance(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the instance: a name with --data, or its files")
    group.add_argument("instance", nargs="?", help="a name such as n030w4_1_6-2-9-1")
    group.add_argument(
        "--data", type=path, default=Path(), metavar="DIR", help="where its dataset is"
    )
    group.add_argument("--sce", type=path, metavar="FILE", help="the scenario")
    group.add_argument("--his", type=path, metavar="FILE", help="the first history")
    group.add_argument(
        "--weeks", type=path, nargs="+", metavar="FILE", help="the week data, in order"
    )


def files_of(args: Namespace) -> InstanceFiles:
    given = [args.sce, args.his, args.weeks]
    if args.instance and not any(given):
        return instance_files(args.instance, args.data)
    if all(given) and not args.instance:
        return InstanceFiles(*given)
    raise InputError("give either an instance name, or all of --sce, --his and --weeks")


def add_rosters(parser: ArgumentParser) -> None:
    summary = "each week's solution in order, or a CSV grid"
    parser.add_argument("--sols", type=path, nargs="+", required=True, metavar="FILE", help=summary)


def add_force(parser: ArgumentParser) -> None:
    summary = "replace an output even if it holds something that this command did not write"
    parser.add_argument("--force", action="store_true", help=summary)


def add_search(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the search")
    summary = "seconds for a week (default: the competition's allowance, 10 at least)"
    group.add_argument("--timeout", type=seconds, metavar="S", help=summary)
    group.add_argument(
        "--work", type=work, metavar="N", help="units of work for a week, in place of time"
    )
    summary = "policy (default), tuned, uniform, bandit, sequence, blind, or package.module:Class"
    group.add_argument("--selector", metavar="NAME", help=summary)
    group.add_argument("--checkpoint", type=path, metavar="FILE", help="your own trained policy")
    summary = "add the heuristic package.module:name; may be repeated"
    group.add_argument("--heuristic", action="append", default=[], metavar="PATH", help=summary)


def settings_of(args: Namespace) -> Settings:
    checkpoint = str(args.checkpoint.absolute()) if args.checkpoint else None
    return Settings(args.selector or Settings.selector, checkpoint, tuple(args.heuristic))
