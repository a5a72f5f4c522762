"""Someone calls in sick: list who could step in, best first, and why the others cannot.

Where nobody can simply step in, the shortest chains of changes are offered. --apply enters a choice
in the workbook, marks the nurse as sick, and changes no other cell.
"""

from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import add_force, path
from inrc2_hh.formats.tree import spelt_as_known, tidy
from inrc2_hh.model.errors import InputError, require_known, shown
from inrc2_hh.model.scorer import Breach
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import breach_in_words, when
from inrc2_hh.wards.files.build import WardPeriod
from inrc2_hh.wards.files.files import WardSource
from inrc2_hh.wards.files.roster_table import rota_of
from inrc2_hh.wards.files.values import Calendar
from inrc2_hh.wards.stand_ins import Advice, Choice, advise

EXAMPLE = "planned.xlsx Ben 2027-02-04"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("ward", type=path, help="the workbook with the roster")
    parser.add_argument("name", help="who is away")
    parser.add_argument("date")
    summary = "a choice's number, or the name of who steps in; 0 only marks the nurse as sick"
    parser.add_argument("--apply", metavar="CHOICE", help=summary)
    parser.add_argument("--out", type=path, metavar="FILE", help="default: the workbook itself")
    add_force(parser)


def run(args: Namespace) -> int:
    if args.out and args.apply is None:
        raise InputError("--out needs --apply")
    source = WardSource(args.ward)
    file = source.around(args.date)
    proper = file
    if any(day >= file.days for _, day in file.entries):  # The next period is published too.
        file = source.extended(file)
    ward, nurse = file.ward, spelt_as_known(tidy(args.name), file.ward.nurse_index)
    require_known("nurse", nurse, ward.nurse_index)
    day = Calendar(ward.start, file.days).day(args.date)
    entry = file.entries.get((nurse, day))
    if not 0 <= day < file.days or not (entry and entry.duties):
        raise InputError(f"{nurse} has no shift on {ward.day_name(day)}", file=source.path)
    advice = advise(ward, rota_of(ward, file.entries), nurse, day)
    if args.apply is not None:
        return _apply(args, source, proper, _chosen(args.apply, advice), (nurse, day))
    print(f"{nurse} is away from {entry.duties[0][0]} on {ward.day_name(day)}.")
    _tell(ward, advice)
    return int(bool(advice.without.hard) and not advice.choices)


def _tell(ward: Ward, advice: Advice) -> None:
    if not advice.choices:
        print("Nobody can step in, and no short chain of changes was found. Try plan --mend.")
    elif len(advice.choices[0].changes) > 1:
        print("Nobody can simply step in. The shortest chains of changes, best first:")
    else:
        print("Who could step in, best first:")
    for number, choice in [*enumerate(advice.choices, 1), (0, advice.without)]:
        changes = "; ".join(change.in_words(ward) for change in choice.changes) or "Nobody steps in"
        print(f"{number:3}. {changes} (cost {choice.cost:+d})")
        for breach in choice.breaches:
            price = "must" if breach.rule.hard else f"cost {breach.cost}"
            print(f"       {_in_words(ward, breach)} ({price})")
    if advice.others:
        print("Who cannot simply step in:")
    for other in advice.others:
        reasons = dict.fromkeys(_in_words(ward, b, other.changes[0].nurse) for b in other.hard)
        print(f"     {other.changes[0].nurse}: {'; '.join(reasons)}")


def _in_words(ward: Ward, breach: Breach, known: str = "") -> str:
    if getattr(breach.rule, "leave", False):
        return "is on leave"
    who = f"{breach.nurse}, " if breach.nurse not in (None, known) else ""
    return f"{who}{when(ward, breach)}: {breach_in_words(ward, breach)}"


def _chosen(word: str, advice: Advice) -> Choice:
    numbered = {str(at): choice for at, choice in enumerate([advice.without, *advice.choices])}
    named = {c.changes[0].nurse: c for c in reversed(advice.choices)}
    if choice := numbered.get(word) or named.get(spelt_as_known(tidy(word), named)):
        return choice
    raise InputError(f"{shown(word)} is not among the choices: leave out --apply to see them")


def _apply(
    args: Namespace, source: WardSource, file: WardPeriod, choice: Choice, away: tuple[str, int]
) -> int:
    from inrc2_hh.wards.workbook.saving import with_roster
    from inrc2_hh.wards.workbook.target import Target

    if not source.is_workbook and not args.out:
        raise InputError("a choice is entered in a workbook: name one with --out")
    target = Target(source, args.out or args.ward, args.force)
    words = {away: "sick"} | {(c.nurse, c.day): c.new or "off" for c in choice.changes}
    target.write(with_roster(*source.as_workbook(file), words, is_planned=False)[0])
    print(f"{away[0]}, {file.ward.day_name(away[1])}: sick")
    for change in choice.changes:
        print(change.in_words(file.ward))
    print(f"Wrote {target.path}.")
    return int(bool(choice.hard))
