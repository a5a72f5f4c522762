"""What a selector may steer at each step, besides the heuristic and the temperature.

Each lever is a factor on some of the tuning numbers, so 1 leaves them as they are.
"""

from collections.abc import Mapping

from inrc2_hh.model.errors import InputError, require_known, shown

Levers = Mapping[str, float]

HEAT = ("heat",)
PRICES = "stiffness", "drift", "interval", "polish", "usual"
# Which nurse and which days `best_row` plans, and with how much care.
ROWS = "focus", "leniency", "aim", "span", "band", "layers", "choices", "count_step"
LEVERS = HEAT + PRICES + ROWS

NEUTRAL: Levers = dict.fromkeys(LEVERS, 1.0)
WIDEST = 16.0

# The fields of the tally that a lever multiplies. The others act on the schedule.
FIELDS = {name: name for name in ROWS if name != "span"}
FIELDS |= {"shortest_span": "span", "longest_span": "span", "usual_price": "usual"}


def checked(levers: Levers) -> dict[str, float]:
    """With each factor brought to within `WIDEST` of 1."""
    for name, factor in levers.items():
        if name not in NEUTRAL:
            require_known("lever", name, LEVERS)
        if not factor > 0:
            raise InputError(f"the lever {name} must be a positive factor, not {shown(factor)}")
    return {name: min(max(factor, 1 / WIDEST), WIDEST) for name, factor in levers.items()}
