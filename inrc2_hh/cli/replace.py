"""Someone calls in sick: list who could step in, best first, and why the others cannot.

Where nobody can simply step in, the shortest chains of changes are offered. --apply enters a choice
in the workbook, marks the nurse as sick, and changes no other cell.
"""

from argparse import ArgumentParser, Namespace

from inrc2_hh.cli.arguments import add_force, path
from inrc2_hh.cli.terminal import say
from inrc2_hh.formats.tree import spelt_as_known, tidy
from inrc2_hh.model.breach import Breach
from inrc2_hh.model.errors import InputError, shown
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import breach_in_words, when
from inrc2_hh.wards.stand_ins import Advice, Choice
from inrc2_hh.wards.ward_file import WardFile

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
    file = WardFile(args.ward, around=args.date)
    ward = file.ward
    advice = file.stand_ins(args.name, args.date)
    if args.apply is not None:
        return _apply(args, file, _chosen(args.apply, advice))
    absence = advice.without.absence
    say(f"{absence.nurse} is away from {absence.old} on {ward.day_name(absence.day)}.")
    _tell(ward, advice)
    return int(bool(advice.without.hard) and not advice.choices)


def _tell(ward: Ward, advice: Advice) -> None:
    if not advice.choices:
        say("Nobody can step in, and no short chain of changes was found. Try plan --mend.")
    elif len(advice.choices[0].changes) > 1:
        say("Nobody can simply step in. The shortest chains of changes, best first:")
    else:
        say("Who could step in, best first:")
    for number, choice in [*enumerate(advice.choices, 1), (0, advice.without)]:
        changes = "; ".join(change.in_words(ward) for change in choice.changes) or "Nobody steps in"
        verdict = "BREAKS A MUST; " if _musts(choice) else ""
        say(f"{number:3}. {changes} ({verdict}cost {choice.cost:+d})")
        for breach in (*choice.breaches, *choice.inevitable):
            say(f"       {_priced(ward, breach)}")
    if advice.others:
        say("Who cannot simply step in:")
    for other in advice.others:
        reasons = dict.fromkeys(_in_words(ward, b, other.changes[0].nurse) for b in other.hard)
        say(f"     {other.changes[0].nurse}: {'; '.join(reasons)}")


def _musts(choice: Choice) -> list[Breach]:
    return [breach for breach in (*choice.breaches, *choice.inevitable) if breach.rule.hard]


def _priced(ward: Ward, breach: Breach) -> str:
    price = "must" if breach.rule.hard else f"cost {breach.cost}"
    return f"{_in_words(ward, breach)} ({price})"


def _in_words(ward: Ward, breach: Breach, known: str = "") -> str:
    if getattr(breach.rule, "leave", False):
        return "is sick" if getattr(breach.rule, "sick", False) else "is on leave"
    who = f"{breach.nurse}, " if breach.nurse not in (None, known) else ""
    return f"{who}{when(ward, breach)}: {breach_in_words(ward, breach)}"


def _chosen(word: str, advice: Advice) -> Choice:
    numbered = {str(at): choice for at, choice in enumerate([advice.without, *advice.choices])}
    named = {c.changes[0].nurse: c for c in reversed(advice.choices)}
    choice = numbered.get(word) or named.get(spelt_as_known(tidy(word), named))
    if choice:
        return choice
    raise InputError(f"{shown(word)} is not among the choices: leave out --apply to see them")


def _apply(args: Namespace, file: WardFile, choice: Choice) -> int:
    file.apply(choice, args.out, force=args.force)
    say(f"{choice.absence.nurse}, {file.ward.day_name(choice.absence.day)}: sick")
    for change in choice.changes:
        say(change.in_words(file.ward))
    say(f"Wrote {args.out or args.ward}.")
    for breach in _musts(choice):
        say(f"Now broken: {_priced(file.ward, breach)}")
    return int(bool(_musts(choice)))
