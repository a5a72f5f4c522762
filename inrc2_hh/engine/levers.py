"""What a selector may steer at each step, besides the heuristic and the temperature.

Each lever is a factor on some of the tuning numbers, so 1 leaves them as they are. Stored policies
know the levers by name, so the names stay.
"""

from collections.abc import Mapping, Sequence

from inrc2_hh.model.errors import InputError, require_known, shown

Levers = Mapping[str, float]

HEAT = ("heat",)
# The augmented Lagrangian's penalty, step size, interval between updates, polish, and reference
# multiplier.
PRICES = "stiffness", "drift", "interval", "polish", "usual"
# Which nurse and which days `best_row` plans, and with how much care.
ROWS = "focus", "leniency", "aim", "span", "band", "layers", "choices", "count_step"
LEVERS = HEAT + PRICES + ROWS

NEUTRAL: Levers = dict.fromkeys(LEVERS, 1.0)
WIDEST = 16.0

# Those of a method: on its work, on the point of a new round, and on the cells that are set free.
OF_METHODS = "effort", "tier", "size"

# The lever that multiplies each of the state's scalars, by owner and field. A row model may lack
# some of these. The other levers act on the schedule.
LEVER_OF_SCALAR = {
    ("lagrangian", "reference_multiplier"): "usual",
    ("best_row", "focus"): "focus",
    ("best_row", "leniency"): "leniency",
    ("rows", "aim"): "aim",
    ("rows", "shortest_span"): "span",
    ("rows", "longest_span"): "span",
    ("rows", "band"): "band",
    ("rows", "layers"): "layers",
    ("rows", "choices"): "choices",
    ("rows", "count_step"): "count_step",
}


def checked(levers: Levers, known: Sequence[str] = LEVERS) -> dict[str, float]:
    """With each factor brought to within `WIDEST` of 1."""
    for name, factor in levers.items():
        if name not in known:
            require_known("lever", name, known)
        if not factor > 0:
            raise InputError(f"the lever {name} must be a positive factor, not {shown(factor)}")
    return {name: min(max(factor, 1 / WIDEST), WIDEST) for name, factor in levers.items()}
