"""Rules between nurses: `never on the same shift as Bo`, `only works with a Senior`."""

from inrc2_hh.model.errors import InputError
from inrc2_hh.model.kinds import Duties, PairRule, WardRule
from inrc2_hh.wards.files.sentences import times
from inrc2_hh.wards.files.sentences.said import ANY_SHIFT, OFF, Phrase, Said, fitting


def pair(said: Said, subjects: tuple[str, ...]) -> list[WardRule]:
    """`subjects` are the nurses that the sentence begins with."""
    partner = said.take("partner")
    same = said.take("same")
    thing = said.take("thing")
    overlap = said.take("OVERLAP")
    relation = _take_relation(said, partner, same, bool(overlap))
    days = said.take("days")
    said.done()
    duties = said.duties(thing) if thing else ANY_SHIFT
    if same and same.has("DUTY", "DAY_OFF", "OFF"):
        fitting(duties == ANY_SHIFT)
        duties = said.duties(same)
    match = "hours" if overlap else _match(said, same, duties, thing)
    if partner and partner.has("WHEN", "UNLESS") and not same:
        raise InputError("say whether that is 'on the same shift' or 'on the same day'")
    # Only one of the two is asked to be off, as in "off when Bo works".
    fitting(None not in duties or not (partner and partner.has("WHEN", "UNLESS", "WITHOUT")))
    who, others = _sides(said.terms["who"], subjects, partner)
    said.undated_pair = PairRule(others, relation, duties, match)
    terms = said.terms | times.days_terms(said, days)
    terms["who"] = who
    return [PairRule(others, relation, duties, match, **terms)]


def _take_relation(said: Said, partner: Phrase | None, same: Phrase | None, overlap: bool) -> str:
    is_negated = said.is_negated()
    only = said.take("ONLY")
    if only:
        said.take_all("MAY")
    said.take("ALWAYS")
    together = said.take("TOGETHER") or said.take("BOTH")
    is_apart = bool(said.take("APART") or (same and same.has("DIFFERENT")))
    if is_apart:
        fitting(not (is_negated or together) and not (partner and partner.has("WITHOUT", "UNLESS")))
        return "apart"
    fitting(same or together or overlap or (partner and not partner.has("AS", "FROM")))
    if partner and partner.has("WITHOUT", "UNLESS"):
        fitting(is_negated and not only)
        return "with"
    if is_negated:
        fitting(not only and not (partner and partner.has("SUPERVISED")))
        return "apart"
    fitting(not overlap)
    if partner is None:
        return "together"
    # To work with somebody binds only her who must. To have the same shifts binds both.
    fitting(only or not partner.has("WHEN"))
    is_mutual = partner.has("AS") and not partner.has("A") and not only
    return "together" if is_mutual else "with"


def _match(said: Said, same: Phrase | None, duties: Duties, thing: Phrase | None) -> str:
    if None in duties or (same and same.has("DAY")):
        fitting(duties == OFF or not (same and same.has("SHIFT", "TIME")))
        return "day"
    if same and same.has("TIME"):
        return "hours"
    if same and same.has("SHIFT"):
        fitting("day" not in same.words[-1].text.lower() or not thing)
        return "day" if "day" in same.words[-1].text.lower() else "shift"
    if duties == ANY_SHIFT and any(word.kind == "BOTH" for word in said.words):
        return "day"  # Those who cannot both work on a Saturday cannot on different shifts either.
    # Two nurses on different night shifts are still on nights together.
    return "day" if len(duties) > 1 and said.are_nights(duties) else "shift"


def _sides(
    who: tuple[str, ...], subjects: tuple[str, ...], partner: Phrase | None
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """With no partner, the rule is among those who are named."""
    others = partner.values("NAME")[0] if partner else ()
    if subjects and who and not set(who) <= {*subjects, *others}:
        raise InputError("the sentence and Who name different nurses: leave Who empty")
    named = subjects or who
    if partner:
        return named, others
    if not named:
        raise InputError("name the nurses that this is about, under Who or in the sentence")
    if len(named) == 2 and subjects:
        return named[:1], named[1:]
    return named, named
