"""A week of the competition, with its lookahead, laid out for the engine."""

from inrc2_hh.engine.compiling import Kernels


def week_kernels() -> Kernels:
    """What solving a week of the competition needs."""
    return "inrc2_hh.engine.warm_up:bit_entries", "inrc2_hh.inrc2.lookahead.tail:entries"
