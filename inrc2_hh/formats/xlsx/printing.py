"""How a sheet is printed and scrolled."""

from collections.abc import Sequence

from openpyxl.utils import get_column_letter

from inrc2_hh.formats.xlsx import markup
from inrc2_hh.formats.xlsx.book import Book, quoted
from inrc2_hh.formats.xlsx.markup import add, children
from inrc2_hh.formats.xlsx.sheet import Place, Range, Sheet, address

_AREA = "_xlnm.Print_Area"
_TITLES = "_xlnm.Print_Titles"
_A4 = 9
_MARGIN_INCHES = 0.4
# The characters that fit between those margins in landscape, on A4 and on Letter, even where the
# spreadsheet has to take a wider font than the workbook's.
PAGE_WIDTH = 112


def set_page(sheet: Sheet, percent: int | None) -> None:
    """Landscape at this scale, or as wide as the page. The size of the paper stays."""
    order = "tabColor", "outlinePr", "pageSetUpPr"
    fitting = markup.child(sheet.edit("sheetPr"), "pageSetUpPr", order)
    fitting.set("fitToPage", "1" if percent is None else "0")
    page = sheet.edit("pageSetup")
    page.set("paperSize", page.get("paperSize", str(_A4)))
    page.set("orientation", "landscape")
    page.attrib.update({"scale": str(percent or 100), "fitToWidth": "1", "fitToHeight": "0"})
    margins = sheet.edit("pageMargins")
    for side in ("left", "right", "top", "bottom"):
        margins.set(side, str(_MARGIN_INCHES))
    for side in ("header", "footer"):
        margins.set(side, str(_MARGIN_INCHES / 2))


def print_area(book: Book, sheet: Sheet) -> str | None:
    """Such as `A3:AC15`."""
    text = book.sheet_name(sheet, _AREA)
    return None if text is None else text.rpartition("!")[2].replace("$", "")


def set_print_area(book: Book, sheet: Sheet, cells: Range) -> None:
    first = f"${get_column_letter(cells.left)}${cells.top}"
    last = f"${get_column_letter(cells.right)}${cells.bottom}"
    book.set_sheet_name(sheet, _AREA, f"{quoted(sheet.title)}!{first}:{last}")


def repeat_on_each_page(book: Book, sheet: Sheet, rows: range, column: int | None = None) -> None:
    title = quoted(sheet.title)
    text = f"{title}!${rows[0]}:${rows[-1]}"
    if column is not None:
        letter = get_column_letter(column)
        text = f"{title}!${letter}:${letter},{text}"
    book.set_sheet_name(sheet, _TITLES, text)


def break_before(sheet: Sheet, name: str, numbers: Sequence[int]) -> None:
    """Start new pages at these rows or columns. `name` is `rowBreaks` or `colBreaks`."""
    sheet.remove(name)
    if not numbers:
        return
    breaks = sheet.edit(name)
    breaks.attrib.update({"count": str(len(numbers)), "manualBreakCount": str(len(numbers))})
    across = 16_383 if name == "rowBreaks" else 1_048_575
    for number in numbers:
        add(breaks, "brk", id=number - 1, max=across, man=1)


def freeze(sheet: Sheet, first_to_scroll: Place) -> None:
    """Keep the rows above a cell, and the columns before it, in view. An existing view stays."""
    if children(sheet.root, "sheetViews", "sheetView"):
        return
    row, column = first_to_scroll
    view = add(sheet.edit("sheetViews"), "sheetView", workbookViewId=0)
    pane = add(view, "pane", ySplit=row - 1, topLeftCell=address(first_to_scroll), state="frozen")
    pane.set("activePane", "bottomLeft")
    if column > 1:
        pane.attrib.update({"xSplit": str(column - 1), "activePane": "bottomRight"})
