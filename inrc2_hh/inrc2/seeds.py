"""The simulator's rule on seeds."""

from collections.abc import Sequence

from inrc2_hh.model.errors import InputError


def seeds_for(seeds: Sequence[int], weeks: int) -> list[int]:
    """A seed for each week, from one for all or one for each."""
    if len(seeds) not in (1, weeks):
        raise InputError(f"{len(seeds)} seeds were given for {weeks} weeks: give 1 or {weeks}")
    return list(seeds) * (weeks // len(seeds))
