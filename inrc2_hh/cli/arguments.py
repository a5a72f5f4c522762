"""Arguments that several commands share."""

import logging
import math
import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from inrc2_hh.inrc2.files.dataset import InstanceFiles, instance_files
from inrc2_hh.model.errors import InputError
from inrc2_hh.settings.options import Settings

log = logging.getLogger(__name__)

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
    group = parser.add_argument_group(
        "the problem: a ward's file, an instance's name with --data, or its files"
    )
    group.add_argument("instance", nargs="?", help="such as ward.xlsx, or n030w4_1_6-2-9-1")
    group.add_argument(
        "--data", type=path, default=Path(), metavar="DIR", help="where its dataset is"
    )
    group.add_argument("--sce", type=path, metavar="FILE", help="the scenario")
    group.add_argument("--his", type=path, metavar="FILE", help="the first history")
    group.add_argument(
        "--weeks", type=path, nargs="+", metavar="FILE", help="the week data, in order"
    )


def names_a_ward(args: Namespace) -> bool:
    """Whether the problem is one file. What looks like a file's name is taken for one."""
    name = args.instance or ""
    is_file = os.path.isfile(name) or bool(re.search(r"\.[A-Za-z]+$", name))
    if is_file and any([args.sce, args.his, args.weeks]):
        raise InputError("give either a ward's file, or all of --sce, --his and --weeks")
    if is_file:
        _warn_of_data(args)
    return is_file


def _warn_of_data(args: Namespace) -> None:
    if args.data != Path():
        log.warning("warning: --data has no effect here: it is where an instance's name is found.")


def add_period(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("another period than the one that a ward's file names")
    group.add_argument("--month", metavar="YYYY-MM")
    group.add_argument("--from", dest="first", metavar="DATE")
    group.add_argument("--to", dest="last", metavar="DATE")


def cut(text: str) -> tuple[int, int]:
    step, work = text.split(":")
    return int(step), int(work)


def add_repeating(parser: ArgumentParser) -> None:
    parser.add_argument("--rand", type=int, default=0, metavar="SEED", help="default: 0")
    summary = "repeat a run that the clock shortened, as its log gives it"
    parser.add_argument(
        "--cuts", type=cut, nargs="+", default=[], metavar="STEP:WORK", help=summary
    )


def how_to_repeat(seed: int, work: int, cuts: dict[int, int]) -> str:
    flags = f"--rand {seed} --work {work}"
    if cuts:
        flags += " --cuts " + " ".join(f"{step}:{left}" for step, left in cuts.items())
    return f"To repeat it exactly, replace --timeout by: {flags}"


def files_of(args: Namespace) -> InstanceFiles:
    if any(getattr(args, name, None) for name in ("month", "first", "last")):
        raise InputError("--month, --from and --to are for a ward with dates")
    given = [args.sce, args.his, args.weeks]
    if args.instance and not any(given):
        return instance_files(args.instance, args.data)
    if all(given) and not args.instance:
        _warn_of_data(args)
        return InstanceFiles(args.sce, args.his, args.weeks)
    raise InputError("give either an instance name, or all of --sce, --his and --weeks")


def add_rosters(parser: ArgumentParser) -> None:
    summary = "each week's solution in order, or a CSV grid; a workbook may hold its own roster"
    parser.add_argument("--sols", type=path, nargs="+", default=[], metavar="FILE", help=summary)


def add_force(parser: ArgumentParser) -> None:
    summary = "replace an output even if it holds something that this command did not write"
    parser.add_argument("--force", action="store_true", help=summary)


def add_search(
    parser: ArgumentParser,
    timing: str = "seconds for a week (default: the competition's allowance, 10 at least)",
) -> None:
    group = parser.add_argument_group("the search")
    group.add_argument("--timeout", type=seconds, metavar="S", help=timing)
    group.add_argument("--work", type=work, metavar="N", help="units of work, in place of time")
    summary = (
        "for research: policy, tuned, uniform, bandit, sequence, blind, or package.module:Class "
        "(default: auto, which is tuned on a ward and policy in the competition)"
    )
    group.add_argument("--selector", metavar="NAME", help=summary)
    summary = (
        "your own policy of moves or, with --selector tuned, a tuned.json; "
        "on a ward, a policy of tactics may be given too, or alone"
    )
    group.add_argument(
        "--checkpoint", type=path, action="append", default=[], metavar="FILE", help=summary
    )
    summary = "add the heuristic package.module:name; may be repeated"
    group.add_argument("--heuristic", action="append", default=[], metavar="PATH", help=summary)


def settings_of(args: Namespace) -> Settings:
    """Of several checkpoints of one kind the last counts, as with any flag."""
    settings = Settings(args.selector or Settings.selector, extra_heuristics=tuple(args.heuristic))
    for checkpoint in args.checkpoint:
        from inrc2_hh.stored.tactics import holds_tactics

        file = str(checkpoint.absolute())
        if holds_tactics(file):
            replaced = settings.tactics_checkpoint
            settings.tactics_checkpoint = file
        else:
            replaced = settings.checkpoint
            settings.checkpoint = file
        if replaced and replaced != file:
            log.warning("warning: the checkpoint %s is used in place of %s.", file, replaced)
    return settings
