"""What a table's text is saved as: a number wherever the planner's formulas would expect one."""

import re
from datetime import date, time
from decimal import Decimal
from typing import NamedTuple

from inrc2_hh.wards.files.document import COLUMNS
from inrc2_hh.wards.workbook.layout import Value
from inrc2_hh.wards.workbook.writing import NAME_COLUMNS, typed_value

_NUMBER_COLUMNS = "Share", "Hours", "At least", "At most", "Weight"
# Only what reads back as the very same text, which `007` and `7.30` would not.
_NUMBER = re.compile(r"(0|[1-9][0-9]{0,5})(?:\.([0-9]{0,3}[1-9]))?(%?)")
_NUMBER_FORMATS = {date: "yyyy-mm-dd", time: "hh:mm", int: "General"}


class Typed(NamedTuple):
    value: Value
    number_format: str | None = None


def typed(table: str, column: str, text: str) -> Typed:
    if column in NAME_COLUMNS:
        return Typed(text)
    is_own = column not in COLUMNS[table]
    number = _NUMBER.fullmatch(text)
    if number and (is_own or column in _NUMBER_COLUMNS):
        return _number(number)
    value = typed_value(text)
    return Typed(value, _NUMBER_FORMATS.get(type(value)))


def _number(number: re.Match[str]) -> Typed:
    _, decimals, percent = number.groups()
    if not percent:
        return Typed(float(number[0]) if decimals else int(number[0]), "General")
    share = float(Decimal(number[0].removesuffix("%")) / 100)
    return Typed(share, f"0.{'0' * len(decimals)}%" if decimals else "0%")
