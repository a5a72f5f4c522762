"""A rule that a roster breaks."""

from typing import NamedTuple

from inrc2_hh.model.kinds import WardRule

# The hard rules that every ward has.
ONE_SHIFT = WardRule(label="one shift a day")
HELD_SKILL = WardRule(label="only skills that the nurse holds")
EMPLOYED = WardRule(label="only while employed")


class Breach(NamedTuple):
    """A rule broken by `amount`. `found` is the length, sum, rest or cover past its `limit`."""

    rule: WardRule
    amount: int
    days: tuple[int, ...]
    nurse: str | None = None
    found: int = 0
    limit: int = 0
    shift: str | None = None
    skill: str | None = None

    @property
    def cost(self) -> int:
        return self.rule.cost_of(self.amount)


def limit_passed(found: int, least: int | None, most: int | None) -> int | None:
    """The limit that a number is on the wrong side of, if any."""
    if least is not None and found < least:
        return least
    return most if most is not None and found > most else None
