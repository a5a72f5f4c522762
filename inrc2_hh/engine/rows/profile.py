"""What a selector may know of the rules on rows, whichever model holds them."""

from typing import NamedTuple


class Profile(NamedTuple):
    resources: int = 0  # count rules that can bind, summed over the nurses
    hard_share: float = 0.0  # of their counts
    unevenness: float = 0.0  # the mean log of the most steps that one day adds to a resource
    has_soft_runs: bool = True  # whether runs or sequences can be broken at a cost
