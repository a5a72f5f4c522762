"""A list of days as people type it, brought into plain items: dates, weekdays and ranges."""

import re

from inrc2_hh.wards.files.dates import month_named, written_date

_DAY = r"\d\d?(?:st|nd|rd|th)?"
_DAYS = rf"{_DAY}(?: ?(?:-|–|to) ?{_DAY})?"
_ORDINAL = r"(?:first|second|third|fourth|last|1st|2nd|3rd|4th)"
NTH_OF_MONTH = re.compile(
    rf"(?i)(?P<places>{_ORDINAL}(?:\+{_ORDINAL})*) (?P<day>[a-z]+) "
    r"(?:of|in) (?:the|each|every) month"
)
EVERY_NTH = re.compile(
    r"(?i)(?:every (?P<nth>other|second|2nd|third|3rd|fourth|4th)|alternate) (?P<day>[a-z]+)"
    r"(?: (?:from|starting|beginning)(?: on| from)? (?P<first>.+?))?(?: (?:to|until) (?P<last>.+))?"
)
_ONWARDS = re.compile(r"(?i)(?:(?P<word>from|after) )?(?P<first>.+?)(?P<on> on(?:wards?)?)?")
WEEK_OF = re.compile(r"(?i)(?:week (?:of|beginning|commencing|starting)|w/c) (?P<first>.+)")
WEEKDAYS_WITHIN = re.compile(
    r"(?i)(?P<weekdays>\D{1,80}?[a-z]) (?:in |during |(?=from |after ))(?P<within>.{1,200})"
)
PLACES = {"first": 1, "other": 2, "second": 2, "third": 3, "fourth": 4, "last": -1}
PLACES |= {"1st": 1, "2nd": 2, "3rd": 3, "4th": 4}


def with_commas(text: str) -> str:
    """Only commas then part the items."""
    # The comma in "Feb 1, 2027" parts nothing.
    text = re.sub(r"([A-Za-z]{3} \d\d?(?:st|nd|rd|th)?), (\d{4}\b)(?!-)", r"\1 \2", text)
    text = re.sub(r"(?i), (?=from |starting |beginning |until )(?![^,]* to )", " ", text)
    text = re.sub(r"(?i)\bbetween ([^,;]{1,40}?) and ", r"\1 to ", text)
    text = re.sub(rf"(?i)\b({_ORDINAL})(?:,| and| &) (?={_ORDINAL}\b.* month)", r"\1+", text)
    return re.sub(
        r"(?i) (?:and|or) |[&]|(?<=[a-z]{2}) ?[/+] ?(?=(?!thi|sec|fou|las)[a-z]{3})", ",", text
    )


def bare(item: str) -> str:
    """Without the words that change nothing."""
    if EVERY_NTH.fullmatch(item) or item.lower() == "every day":
        return item
    plain = re.sub(r"(?i)^(?:(?:on|at|in|every|each|all of|all|the) )+", "", item)
    # With no end after it, `from` means every day from then on.
    return re.sub(r"(?i)^from (?:the )?", "" if _has_two_ends(plain) else "from ", plain)


def _has_two_ends(item: str) -> bool:
    return len(ends_of(re.sub(r"(?i)^from (?:the )?", "", item))) > 1


def is_month(text: str) -> bool:
    """`Feb` or `February 2027`."""
    found = re.fullmatch(r"([A-Za-z]+)(?: \d{4})?", text)
    return bool(found and month_named(found[1]))


def is_spelt_date(text: str) -> bool:
    """One date, with its month as a word."""
    written = written_date(text)
    return bool(written and written.parts > 1 and any(map(month_named, re.findall(r"\w+", text))))


def open_end(item: str) -> re.Match[str] | None:
    """`from 15 Feb`, `after 15 Feb` or `15 Feb onwards`."""
    found = _ONWARDS.fullmatch(item)
    return found if found and (found["word"] or found["on"]) else None


def with_months(items: list[str]) -> list[str]:
    """`5, 19 Feb` and `Feb 5, 19` are both days of February."""
    made = list(items)
    month = ""
    for at in reversed(range(len(made))):
        if month and re.fullmatch(_DAYS, made[at]):
            made[at] += f" {month}"
        found = re.fullmatch(rf"{_DAYS} (([A-Za-z]+)(?: \d{{4}})?)", made[at])
        month = found[1] if found and month_named(found[2]) else ""
    month = ""
    for at, item in enumerate(made):
        if month and re.fullmatch(_DAYS, item):
            made[at] = f"{month} {item}"
        found = re.fullmatch(rf"([A-Za-z]+) {_DAYS}", made[at])
        month = found[1] if found and month_named(found[1]) else ""
    return made


def ends_of(item: str) -> list[str]:
    """One, or the two of a range."""
    if found := re.fullmatch(rf"({_DAY}) ?(?:-|–|to) ?({_DAY}) ([A-Za-z]{{3}}.*)", item):
        return [f"{found[1]} {found[3]}", f"{found[2]} {found[3]}"]
    found = re.fullmatch(rf"([A-Za-z]+) ({_DAY}) ?(?:-|–|to) ?({_DAY})( \d{{4}})?", item)
    if found and month_named(found[1]):
        return [f"{found[1]} {day}{found[4] or ''}" for day in (found[2], found[3])]
    if re.fullmatch(r"[A-Za-z]+-[A-Za-z]+|\d+-\d+", item):
        return item.split("-")
    return re.split(r"(?i) (?:to|until|till|through|thru|-) |\s*(?:\.\.|–|—)\s*", item)
