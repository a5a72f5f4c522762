"""Which form of rule a reading's phrases call for."""

from collections.abc import Callable

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import WardRule
from inrc2_hh.wards.files.sentences import cells, counts, pairs, rests, runs, sequences, times
from inrc2_hh.wards.files.sentences.said import Said, fitting
from inrc2_hh.wards.files.sentences.vocabulary import WORDS

Form = Callable[[Said], list[WardRule]]


def rules_of(said: Said) -> list[WardRule]:
    """Raises `Misfit` if the phrases make no rule, and `InputError` if they make a faulty one."""
    subjects = _take_subjects(said)
    try:
        if _is_between_nurses(said):
            return pairs.pair(said, subjects)
        who = said.terms["who"]
        said.terms["who"] = subjects or who
        rules = _form_of(said)(said)
    except times.NoDays:
        return []
    if subjects and who and set(subjects) != set(who):
        # Under another's name, "Max 3 nights a week" is not about Max.
        fitting(not all(name.lower() in WORDS for name in subjects))
        raise InputError("the sentence and Who name different nurses: leave Who empty")
    return rules


def _take_subjects(said: Said) -> tuple[str, ...]:
    """They come before the rule, or after `for`: in `at least 2 Seniors` they are no subject."""
    subject = said.take("subject")
    if subject is None:
        return ()
    earlier = said.words[: subject.start]
    is_first = all(word.kind in ("NOT", "MUST", "SOFT", "PREFER", "MAY") for word in earlier)
    is_last = subject.stop == len(said.words) and earlier[-1:] and earlier[-1].text == "for"
    fitting(is_first or is_last)
    return next(iter(subject.values("NAME")), ())


def _is_between_nurses(said: Said) -> bool:
    if said.has("partner", "OVERLAP"):
        return True
    if said.has("limit", "block", "NEITHER") or _is_of_both_days(said):
        return False
    is_about_several = len(said.terms["who"]) > 1 or any(
        word.kind == "NAME" and len(word.value) > 1 for word in said.words
    )
    if said.has("NOT", "APART"):
        return said.has("TOGETHER", "APART", "BOTH") or (said.has("same") and not said.has("days"))
    things = said.peek("thing")
    if said.has("days") or (things and things[0].has("DAY_OFF")):
        # "Days off together" and "the same shift at weekends" may be about one nurse's own.
        fitting(not (is_about_several and said.has("TOGETHER", "same")))
        return False
    return said.has("TOGETHER", "same")


def _is_of_both_days(said: Said) -> bool:
    """`both Saturday and Sunday`, as against `both on Saturday`."""
    starts = {days.start for days in said.peek("days")}
    return any(both.stop in starts for both in said.peek("BOTH"))


def _form_of(said: Said) -> Form:
    is_off = any(thing.has("OFF") for thing in said.peek("thing"))
    is_run = said.has("ROW", "block", "NO_BREAK", "LONE", "PAIRS", "TOGETHER", "SPLIT")
    if said.has("FAIR"):
        return counts.fair_share
    if said.has("hours") and (is_off or said.has("between", "after", "GAP", "APART")):
        return rests.rest
    if said.has("then", "to"):
        return sequences.followed
    if said.has("after", "before"):
        return sequences.beside
    if said.has("between"):
        return sequences.gap
    if said.has("same"):
        return sequences.same_shift
    if said.has("nth"):
        return runs.every_nth_weekend
    is_halved = said.has("WHOLE", "SPLIT", "BOTH", "TOGETHER") and not said.has("limit", "span")
    if is_halved and said.has("days"):
        return sequences.whole_weekends
    if is_run:
        return rests.days_off_in_span if said.has("span") else runs.run
    return counts.count if said.has("limit", "span") else cells.cell
