"""The workbook that a new ward starts from: empty, or the example."""

from inrc2_hh.formats.tree import tidy
from inrc2_hh.wards.example import example
from inrc2_hh.wards.files.build import build
from inrc2_hh.wards.files.dates import Period
from inrc2_hh.wards.files.document import Cell, Document


def new_document(name: str, period: Period, zone: str, with_example: bool) -> Document:
    document = example(period.first, period.last, zone)
    build(document, None, period)  # which refuses a period that is too long, or an unknown zone
    for row in document.tables["ward"].rows:
        if row[0].text == "Name":
            row[1] = Cell(tidy(name))
    for table_name, table in document.tables.items():
        if table_name != "ward" and not with_example:
            table.rows.clear()
    return document
