"""What every rule compiles down to, for the search, the exact model and the bound.

- A *cell's cost*: one nurse's duty on one day. A `CellRule` is that already.
- An *automaton* that reads a nurse's row day by day: runs, sequences, rest and weekends.
- A *count*: limits on a weighted sum over a nurse's days. `model.counts` works those out.
- A *line*: limits on how many of certain cells, of any nurses, hold certain duties.

A limit on a percentage is an automaton and up to two counts, which share its cost.

Skills that are filled one at a time are a flow, in `engine.cover`. The plain scorer uses nothing
from here, so that each is a check on the other.
"""
