"""A nurse's rules as automata."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from inrc2_hh.engine.primitives import rest, runs, sequences, weekends
from inrc2_hh.engine.primitives.automaton import Automaton
from inrc2_hh.model.counts import Count
from inrc2_hh.model.kinds import RestRule, RunRule, SequenceRule, WardRule
from inrc2_hh.model.ward import Ward


def automata_of(
    ward: Ward, nurse: int, rules: Sequence[WardRule], counts: Sequence[Sequence[Count]]
) -> list[Automaton]:
    """For those of these rules and counts that are neither cells nor sums."""
    past = ward.known_past(nurse)
    employed = ward.employed(ward.staff[nurse])
    automata = []
    dated = defaultdict(list)
    for rule in rules:
        if not isinstance(rule, RunRule | SequenceRule | RestRule) or rule.weight == 0:
            continue
        # Whom else it holds for must not keep two nurses from sharing it.
        rule = replace(rule, who=()) if rule.who else rule
        if isinstance(rule, RestRule) and rule.per is None:
            automata.append(rest.rest_after(ward, rule, past, employed))
        elif isinstance(rule, RestRule):
            if rule.least:
                automata.append(rest.rest_in_spans(ward, rule, nurse, past, employed))
        elif isinstance(rule, SequenceRule) and rule.days:
            dated[rule.hard, rule.label].append(rule)
        elif isinstance(rule, SequenceRule):
            automata.append(sequences.sequence(ward, rule, past, employed))
        elif rule.lengths is not None:
            automata.append(runs.run_of_listed_lengths(rule, past, employed))
        elif rule.unit == "weekends":
            automata.append(runs.run_of_weekends(ward, rule, past, employed))
        else:
            automata.append(runs.run_of_days(ward, rule, past))
    for alike in dated.values():
        automata.append(sequences.dated_sequences(ward, alike, past, employed))
    for spans in counts:
        if spans and not weekends.is_a_sum(spans[0].rule):
            automata.append(weekends.count_of_weekends(ward, spans, past, employed))
    return automata
