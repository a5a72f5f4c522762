from datetime import date, timedelta
from pathlib import Path

import pytest

from inrc2_hh import WardFile

FIRST = date(2027, 3, 1)
_TOP = """inrc2-hh ward 1
From: {first}
To: {last}
{settings}
[shifts]
Name | Starts | Ends | Until
Early | 07:00 | 15:00
Middle | 10:00 | 18:00 | {until}
Late | 14:00 | 22:00
Night | 21:00 | 07:30
[staff]
Name | Skills | Groups | Share | From | Until
"""
_WORDS = {"E": "Early", "M": "Middle", "L": "Late", "N": "Night", "T": "Twilight"}
_WORDS |= {".": "off", "v": "leave", "s": "sick", "_": ""}


def day(number):
    return FIRST + timedelta(number)


@pytest.fixture
def written(cli):
    """Writes w.txt, whose roster begins on Monday 1 March 2027 with a letter for each day."""

    def write(rows, tables="", period=None, staff=None, settings="", until=""):
        length = max(map(len, rows.values()))
        period = period or range(length)
        top = _TOP.format(
            first=day(period[0]), last=day(period[-1]), settings=settings, until=until
        )
        lines = [" | ".join(["Nurse", *(str(day(number)) for number in range(length))])]
        lines += [" | ".join([name, *map(_WORDS.get, row)]) for name, row in rows.items()]
        Path("w.txt").write_text("\n".join([top, *(staff or rows), tables, "[roster]", *lines]))
        return WardFile("w.txt")

    return write
