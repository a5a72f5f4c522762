"""A plan's rows as text and as a picture."""

import colorsys
from collections.abc import Sequence

import numpy as np

_PIXELS = 12  # the side of a cell
_GOLDEN_TURN = 0.382  # of the colour wheel, which keeps any number of hues apart


def as_text(nurses: Sequence[str], shifts: Sequence[str], rows: np.ndarray) -> str:
    """A line for each nurse, with each shift's initial and a bar between weeks."""
    letters = ["-", *(shift[0] for shift in shifts)]
    width = max(map(len, nurses))
    lines = []
    for name, row in zip(nurses, rows.tolist(), strict=True):
        days = "".join(letters[duty] for duty in row)
        lines.append(
            "|".join([name.ljust(width), *(days[d : d + 7] for d in range(0, len(days), 7))])
        )
    return "\n".join(lines) + "\n"


def as_picture(shifts: Sequence[str], rows: np.ndarray) -> np.ndarray:
    """A coloured square for each nurse and day, white for a day off, with a line between weeks."""
    hues = [(0.14 + _GOLDEN_TURN * number) % 1 for number in range(len(shifts))]
    colours = np.array([(1, 1, 1), *(colorsys.hsv_to_rgb(hue, 0.55, 0.9) for hue in hues)])
    picture = (255 * colours[rows]).astype(np.uint8).repeat(_PIXELS, 0).repeat(_PIXELS, 1)
    picture[::_PIXELS] = picture[:, ::_PIXELS] = 220
    picture[:, :: 7 * _PIXELS] = 60
    return picture
