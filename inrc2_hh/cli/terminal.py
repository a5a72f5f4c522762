"""Messages broken into lines that fit a terminal, where a reader would pause."""

import logging
import re
import shutil
import sys
from typing import TextIO

_USUAL_WIDTH = 80
# The best places first. A date, a sheet's cell and a file's line are never parted.
_BREAKS = (
    r"(?<=[.?]) (?=[A-Z])|(?<=[:;]) ",
    r"(?<=,) (?!line \d)",
    r" (?=\()",
    r"(?<!\d) (?!wishes!)",
)
# A line is not broken so early that it would hold less than this share of the width.
_SHORTEST = 0.25


def fitted(text: str, stream: TextIO) -> str:
    width = _USUAL_WIDTH
    if stream.isatty():
        width = max(shutil.get_terminal_size().columns, 40)
    return "\n".join(part for line in text.split("\n") for part in _broken(line, width - 1))


def say(text: str) -> None:
    """Print a result. Off a terminal its lines stay whole, for the programs that read them."""
    print(fitted(text, sys.stdout) if sys.stdout.isatty() else text)


class FittingFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return fitted(record.getMessage(), sys.stderr)


def _broken(line: str, width: int) -> list[str]:
    indent = " " * min(len(line) - len(line.lstrip()) + 2, 12)
    lines = []
    while len(line) > width:
        place = _best_break(line, width, len(indent))
        if place is None:
            break
        lines.append(line[:place])
        line = indent + line[place + 1 :]
    return [*lines, line]


def _best_break(line: str, width: int, indent: int) -> int | None:
    earliest = max(int(_SHORTEST * width), indent + 1)
    for pattern in _BREAKS:
        places = [m.start() for m in re.finditer(pattern, line[: width + 20])]
        fitting = [place for place in places if earliest <= place <= width]
        if fitting:
            return fitting[-1]
    # A word that is longer than a line, such as a path, stays whole.
    place = line.rfind(" ", indent + 1, width + 1)
    if place < 0:
        place = line.find(" ", width)
    return place if place > 0 else None
