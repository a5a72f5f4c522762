"""What a sheet's cells hold, as openpyxl reads it.

It is given the cells alone, with their strings and number formats. So it cannot trip over a chart,
a pivot table or a font of some other program's, none of which a value depends on.
"""

import io
import warnings
import zipfile
from collections.abc import Hashable, Iterable
from copy import deepcopy
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from inrc2_hh.formats.xlsx import markup, styles
from inrc2_hh.formats.xlsx.book import Book
from inrc2_hh.formats.xlsx.markup import add, new, tag
from inrc2_hh.formats.xlsx.package import zipped
from inrc2_hh.formats.xlsx.sheet import Place, Sheet

_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_ROW_LENGTH = 1000


def read_values(
    book: Book, titles: Iterable[str], with_formulas: bool = True
) -> dict[str, dict[Place, Any]]:
    """By sheet, the cells that hold something. A formula gives the result that it last had."""
    sheets = [book.sheet(title) for title in titles]
    filled = []
    for sheet in sheets:
        places = sheet.cells if with_formulas else sheet.cells.keys() - sheet.formulas
        filled += [(sheet, place) for place in sorted(places) if sheet.has_result(place)]
    # openpyxl is slow, and most of a roster's cells are alike, so it reads one of each.
    contents = [_content(sheet.cells[place]) for sheet, place in filled]
    samples = dict(zip(contents, filled, strict=True))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # A date out of range becomes an error value.
        data = io.BytesIO(_bare_workbook(book, list(samples.values())))
        bare = openpyxl.load_workbook(data, read_only=True, data_only=True)
        read = [value for row in bare.worksheets[0].iter_rows(values_only=True) for value in row]
    read = [_unescaped(value) if isinstance(value, str) else value for value in read]
    by_content = dict(zip(samples, read, strict=True))
    values: dict[str, dict[Place, Any]] = {sheet.title: {} for sheet in sheets}
    for (sheet, place), content in zip(filled, contents, strict=True):
        value = by_content[content]
        if value is not None and value != "":
            values[sheet.title][place] = value
    return values


def _content(cell: markup.Element) -> Hashable:
    """All that its value depends on."""
    return cell.get("t"), cell.get("s"), *((each.tag, each.text) for each in cell.iter())


def _unescaped(text: str) -> str:
    """A character beyond the first 65,536 is escaped as two halves."""
    return str(unescape(text)).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _bare_workbook(book: Book, filled: list[tuple[Sheet, Place]]) -> bytes:
    """Its one sheet has these cells one after another, however far apart they lie."""
    worksheet = new("worksheet")
    data = add(worksheet, "sheetData")
    for first in range(0, len(filled), _ROW_LENGTH):
        row = add(data, "row")
        for sheet, place in filled[first : first + _ROW_LENGTH]:
            cell = deepcopy(sheet.cells[place])
            del cell.attrib["r"]
            markup.remove(cell, "f")
            row.append(cell)
    strings = book.package.related(book.part, "sharedStrings")
    parts = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_PACKAGE}/content-types">'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
            f'<Override PartName="/xl/strings.xml" ContentType="{_TYPE}.sharedStrings+xml"/>'
            "</Types>"
        ).encode(),
        "xl/workbook.xml": (
            f'<workbook xmlns="{markup.MAIN}" xmlns:r="{markup.RELATION}">'
            f'<workbookPr date1904="{int(book.counts_from_1904)}"/>'
            '<sheets><sheet name="cells" sheetId="1" r:id="cells"/></sheets></workbook>'
        ).encode(),
        "xl/_rels/workbook.xml.rels": (
            f'<Relationships xmlns="{_PACKAGE}/relationships">'
            f'<Relationship Id="cells" Type="{markup.RELATION}/worksheet" Target="cells.xml"/>'
            "</Relationships>"
        ).encode(),
        "xl/cells.xml": markup.serialised(_without_fonts(worksheet)),
        "xl/strings.xml": markup.serialised(
            _without_fonts(book.package.read(strings) if strings else new("sst"))
        ),
        "xl/styles.xml": _number_formats(book),
    }
    return zipped(parts, zipfile.ZIP_STORED)


def _without_fonts(root: markup.Element) -> markup.Element:
    for element in list(root.iter(tag("rPr"), tag("rPh"), tag("phoneticPr"))):
        element.getparent().remove(element)
    return root


def _number_formats(book: Book) -> bytes:
    """Styles that have the workbook's number formats, by which a date is told from a number."""
    root = markup.parsed(styles.BARE)
    root.insert(0, new("numFmts"))
    cell_formats = root.find(tag("cellXfs"))
    cell_formats.clear()
    numbers: dict[str, int] = {}
    for style in range(len(book.styles)):
        code = book.styles.number_format(style)
        if code not in numbers:
            numbers[code] = 200 + len(numbers)
            add(root[0], "numFmt", numFmtId=numbers[code], formatCode=code)
        add(cell_formats, "xf", numFmtId=numbers[code])
    return markup.serialised(root)
