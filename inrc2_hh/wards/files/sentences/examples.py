"""Ways to say a rule: for the workbook's list, and for a refusal to offer."""

import difflib
import re

from inrc2_hh.wards.files.sentences.vocabulary import WORDS

EXAMPLES = (
    "at most 5 working days in a row",
    "at least 2 days off in a row",
    "at most 3 nights in a row",
    "nights in blocks of 2 to 4",
    "no lone night",
    "2 days off after nights",
    "2 days off after 3 nights in a row",
    "at least 7 days between blocks of nights",
    "no Early after Late",
    "never Night then off then Early",
    "at least 11 hours between shifts",
    "at least 48 hours off after a block of nights",
    "at least 35 hours of unbroken rest a week",
    "2 days off in a row every week",
    "whole weekends",
    "the same shift on Saturday and Sunday",
    "every other weekend off",
    "at most 2 weekends in a row",
    "at most 2 weekends in any 4 weeks",
    "at most 2 weekends a month, including Friday nights",
    "at least 1 weekend off a month",
    "no night before a weekend off",
    "140 to 160 hours a month, pro rata",
    "at most 48 hours a week",
    "at most 60 hours in any 7 days",
    "at most 48 hours a week on average over 4 weeks",
    "at most 4 nights a fortnight",
    "at least 1 day off in any 7 days",
    "at most 2 Sundays a month",
    "a fair share of nights",
    "a fair share of weekends",
    "a fair share of public holidays",
    "never Night",
    "only Early or Late",
    "no nights on Fridays",
    "never on the same shift as Ann",
    "only works with a Senior",
    "the same days off as Ann",
)
_OFFERED = 3


def nearest_examples(sentence: str) -> list[str]:
    """Synonyms count as the same word, and so do all numbers."""
    words = _gist(sentence[:200])

    def likeness(example: str) -> float:
        other = _gist(example)
        in_order = difflib.SequenceMatcher(None, words, other).ratio()
        return in_order + len(set(words) & set(other)) / len({*words, *other})

    return sorted(EXAMPLES, key=likeness, reverse=True)[:_OFFERED]


def _gist(sentence: str) -> list[str]:
    words = re.findall(r"in a row|at most|at least|no more than|\d+|[^\W\d]+", sentence.lower())
    kinds = ["NUMBER" if word.isdigit() else WORDS.get(word, (word,))[0] for word in words]
    return [kind for kind in kinds if kind not in ("FILLER", "A", "MUST", "OF", "ON")]
