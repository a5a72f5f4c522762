"""The arguments of `solve --from`."""

from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import path
from inrc2_hh.formats.tree import day_number, spelt_as_known, tidy
from inrc2_hh.inrc2.files.weekly_grid import RosterFile
from inrc2_hh.inrc2.records.amendment import Amendment, Pin
from inrc2_hh.inrc2.records.history import History
from inrc2_hh.inrc2.records.scenario import Scenario
from inrc2_hh.inrc2.records.week import Week
from inrc2_hh.model.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("amending a roster (the timeout defaults to 10 s)")
    group.add_argument(
        "--from", dest="old", type=path, metavar="ROSTER", help="a solution or a CSV grid"
    )
    group.add_argument(
        "--absent",
        nargs="+",
        action="append",
        default=[],
        metavar=("NURSE", "DAY"),
        help="a nurse is away on these days, or on all that are not past",
    )
    group.add_argument(
        "--pin",
        nargs="+",
        action="append",
        default=[],
        metavar=("NURSE DAY SHIFT", "SKILL"),
        help="a nurse works this shift",
    )
    group.add_argument(
        "--past", metavar="DAY", help="the days up to and including this one stay as they are"
    )
    summary = (
        f"what a change must save if no hard rule forces it (default: {Amendment.change_cost})"
    )
    group.add_argument("--change-cost", type=int, metavar="N", help=summary)


def amendment_of(
    args: Namespace, old: RosterFile | None, scenario: Scenario, history: History, week: Week
) -> Amendment | None:
    if old is None:
        if args.absent or args.pin or args.past or args.change_cost is not None:
            raise InputError(
                "--absent, --pin, --past and --change-cost need the roster to amend: give --from"
            )
        return None
    [roster] = old.rosters(history.week, [week])
    past_days = day_number(args.past) + 1 if args.past else 0
    pins = []
    for nurse, *days in args.absent:
        name = spelt_as_known(tidy(nurse), scenario.nurse_index)
        away = map(day_number, days) if days else range(past_days, 7)
        pins += [Pin(name, day) for day in away]
    pins += [_pin(scenario, words) for words in args.pin]
    cost = Amendment.change_cost if args.change_cost is None else args.change_cost
    amendment = Amendment(roster, tuple(pins), past_days, cost, old.later_weeks(history.week))
    amendment.check(scenario, history)
    return amendment


def _pin(scenario: Scenario, words: list[str]) -> Pin:
    if len(words) not in (3, 4):
        raise InputError(f"--pin takes NURSE DAY SHIFT [SKILL], not {' '.join(words)!r}")
    nurse, day, shift, *skill = map(tidy, words)
    return Pin(
        spelt_as_known(nurse, scenario.nurse_index),
        day_number(day),
        spelt_as_known(shift, scenario.shift_index),
        spelt_as_known(skill[0], scenario.skills) if skill else None,
    )
