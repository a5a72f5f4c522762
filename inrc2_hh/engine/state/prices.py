"""Prices on cover, which let the search through rosters that the rules would wall off.

Under the rules, a nurse who leaves a full cell loses 30 or more and gains nothing in another, so
hardly any row can change alone. Here each cell has a price, and its nurses are worth that price,
plus `stiffness` for each one short and minus it for each one over. The price drifts until the
cell holds what it is worth (the method of multipliers). Infinite stiffness is the rules again.

    a cell that wants 2 nurses        1st   2nd   3rd   4th
    worth under the rules              30    30     0     0
    at a price of 12, stiffness 4      18    14    10     6
"""

from inrc2_hh.engine.compiling.kernels import inlined, kernel, subroutine
from inrc2_hh.engine.state.arrays import Cover, Records, State
from inrc2_hh.engine.state.cover import NOBODY, pressing, restaff
from inrc2_hh.engine.state.rows import at

# Units of work.
_PER_CELL = 12
_PER_PLACE = 2


@inlined
def _hard_part(tally: Records, cover: Cover, day: int, duty: int, skill: int, place: int) -> int:
    return tally.hard_weight * pressing(cover, day, duty, skill, place)


@inlined
def _softened(
    tally: Records, cover: Cover, day: int, duty: int, skill: int, present: float, place: int
) -> tuple[float, int]:
    """The worth of a nurse at the margin, where `present` fill the skill.

    It is where a line through the price crosses the steps of the true worth. The crossing moves
    up with `present`, so the search for it starts at `place`, and returns where it ended.
    """
    worth = cover.true_worth[at(day), at(duty), at(skill)]
    price = cover.prices[at(day), at(duty), at(skill)]
    weight = tally.futures if day < tally.known_days else 1
    # A dear cell is stiffer, and so its price moves faster: a minimum may need a very high one.
    dearness = min(max(abs(price) / (tally.usual_price * weight), 1), tally.dearest)
    slope = tally.stiffness * weight * dearness**2
    line = price - slope * present
    while True:
        step = worth[at(place)] + _hard_part(tally, cover, day, duty, skill, place)
        if line + slope * (place + 1) >= step or place == len(worth) - 1:
            return max(step, line + slope * place), place
        place += 1


@inlined
def _drift(tally: Records, cover: Cover, day: int, duty: int, skill: int) -> None:
    present = cover.staffed[at(day), at(duty), at(skill)]
    is_short = present < cover.minimum[at(day), at(duty), at(skill)]
    is_short |= present > cover.maximum[at(day), at(duty), at(skill)]
    rate = min(tally.drift * (tally.urgency if is_short else 1) / tally.stiffness, 1)
    target = _softened(tally, cover, day, duty, skill, float(present), 0)[0]
    cover.prices[at(day), at(duty), at(skill)] *= 1 - rate
    cover.prices[at(day), at(duty), at(skill)] += rate * target


@subroutine
def _reprice(tallies: Records, cover: Cover, stiffness: float) -> None:
    tally = tallies[0]
    days, duties, skills, places = cover.worth.shape
    if tally.stiffness and tally.work >= tally.next_pricing:
        tally.next_pricing = tally.work + tally.pricing_interval
        for day in range(days):
            for duty in range(1, duties):
                for skill in range(skills):
                    _drift(tally, cover, day, duty, skill)
    tally.stiffness = stiffness
    for day in range(days):
        for duty in range(1, duties):
            for skill in range(skills):
                worths, crossing = cover.worth[at(day), at(duty), at(skill)], 0
                for place in range(places - 1):
                    worth = cover.true_worth[at(day), at(duty), at(skill), at(place)]
                    if stiffness:
                        soft, crossing = _softened(
                            tally, cover, day, duty, skill, place + 0.5, crossing
                        )
                        worth = int(soft) - _hard_part(tally, cover, day, duty, skill, place)
                    is_empty = place >= cover.staffed[at(day), at(duty), at(skill)]
                    tally.cost += is_empty * (worth - worths[at(place)])
                    worths[at(place)] = worth
            restaff(tallies, cover, day, duty, NOBODY, NOBODY)
    tally.work += days * (duties - 1) * skills * (_PER_CELL + _PER_PLACE * places)


@kernel
def set_stiffness(tallies: Records, cover: Cover, stiffness: float) -> None:
    """Soften cover around the prices. With 0, go back to the rules, and so to the true cost."""
    _reprice(tallies, cover, stiffness)


@inlined
def keep_going(state: State, until: int) -> bool:
    """Whether a heuristic has work left. It moves the prices when that is due."""
    tally = state.tally[0]
    if tally.work >= tally.next_pricing and tally.stiffness:
        _reprice(state.tally, state.cover, tally.stiffness)
    return bool(tally.work < until)
