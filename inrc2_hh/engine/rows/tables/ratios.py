"""Each nurse's rules on percentages, as counts that guide and automata that charge the rest."""

from collections import defaultdict
from dataclasses import replace

from inrc2_hh.engine.primitives.layers import Layers
from inrc2_hh.engine.primitives.ratios import guides_of, ratio_layers, ratios_among
from inrc2_hh.model.counts import Count
from inrc2_hh.model.errors import InputError
from inrc2_hh.model.ward import Ward

_MOST_TRANSITIONS = 20_000_000


def guiding_counts(ward: Ward, nurse: int) -> list[list[Count]]:
    """Each as a rule with one span."""
    days = ward.employed(ward.staff[nurse])
    rules = ratios_among(ward.rules_of[nurse])
    return [[guide] for rule in rules for guide in guides_of(rule, days)]


def remainders(ward: Ward) -> list[tuple[Layers, list[int]]]:
    """Each automaton, and its nurses. It joins no product, so all of them can share it."""
    holders = defaultdict(list)
    for nurse, rules in enumerate(ward.rules_of):
        days = ward.employed(ward.staff[nurse])
        for rule in ratios_among(rules) if days else ():
            holders[replace(rule, who=()), len(days)].append(nurse)
    automata = []
    transitions = 0
    for (rule, length), nurses in holders.items():
        layers = ratio_layers(ward, rule, length, guides_of(rule, range(length)))
        transitions += layers.size * len(ward.duties)
        if transitions > _MOST_TRANSITIONS:
            raise InputError("there are too many rules on percentages to search", record=rule)
        automata.append((layers, nurses))
    return automata
