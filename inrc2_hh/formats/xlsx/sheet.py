"""One worksheet: its cells, rows, columns and merged ranges. Rows and columns count from 1."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from copy import deepcopy
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from openpyxl.formula.translate import Translator
from openpyxl.utils import get_column_letter, range_boundaries
from openpyxl.utils.cell import coordinate_to_tuple

from inrc2_hh.formats.xlsx import markup
from inrc2_hh.formats.xlsx.markup import Element, add, children, is_true, new, tag
from inrc2_hh.formats.xlsx.package import Package
from inrc2_hh.model.errors import InputError

Place = tuple[int, int]  # a row and a column

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384
ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState"),
    *("dataConsolidate", "customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting"),
    *("dataValidations", "hyperlinks", "printOptions", "pageMargins", "pageSetup", "headerFooter"),
    *("rowBreaks", "colBreaks"),
)
_MOST_CELLS = 1_000_000
# Empty rows may be formatted down to the sheet's end. Past so many, they are copied unread.
_EMPTY_ROWS_READ = 2500
_UNREAD_ROWS = b"<!--unread rows-->"
_DEFAULT_WIDTH = 9.14


class Range(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, reference: str) -> "Range":
        left, top, right, bottom = range_boundaries(reference)
        return cls(top or 1, left or 1, bottom or LAST_ROW, right or LAST_COLUMN)

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def holds(self, place: Place) -> bool:
        return self.top <= place[0] <= self.bottom and self.left <= place[1] <= self.right

    def places(self) -> Iterator[Place]:
        for row in range(self.top, self.bottom + 1):
            for column in range(self.left, self.right + 1):
                yield row, column

    def __str__(self) -> str:
        return f"{address((self.top, self.left))}:{address((self.bottom, self.right))}"


def address(place: Place) -> str:
    return f"{get_column_letter(place[1])}{place[0]}"


class Sheet:
    """`changed` holds the cells whose value was written."""

    def __init__(self, package: Package, part: str, title: str) -> None:
        self.title = title
        self.part = part
        self.changed: set[Place] = set()
        self.has_lost_formulas = False
        self._package = package
        self._is_edited = False
        content, self._unread = _without_empty_tail(package.content(part))
        if len(re.findall(rb"<(?:\w+:)?(?:c|row)[\s>/]", content)) > _MOST_CELLS:
            raise InputError(
                f"the sheet {title} has over {_MOST_CELLS:,} cells, which is beyond the limits. "
                "Delete the rows and columns that it does not need"
            )
        self.root = markup.parsed(content)
        self.cells: dict[Place, Element] = {}
        self._rows: dict[int, Element] = {}
        self._columns: dict[int, Element | None] = {}  # those that were looked up
        self._index()

    def edit(self, name: str) -> Element:
        """A child of the sheet's XML, to change. It is added if there is none."""
        self._is_edited = True
        return markup.child(self.root, name, ORDER)

    def remove(self, *names: str) -> None:
        self._is_edited = True
        markup.remove(self.root, *names)

    def flush(self) -> None:
        if not self._is_edited:
            return
        dimension = self.root.find(tag("dimension"))
        if dimension is not None and self.changed:
            old = Range.of(dimension.get("ref", "A1"))
            rows = [old.top, old.bottom, *(row for row, _ in self.cells)]
            columns = [old.left, old.right, *(column for _, column in self.cells)]
            dimension.set("ref", str(Range(min(rows), min(columns), max(rows), max(columns))))
        content = markup.serialised(self.root).replace(_UNREAD_ROWS, self._unread)
        self._package.replace(self.part, content)

    @cached_property
    def merged(self) -> list[Range]:
        return [
            Range.of(each.get("ref")) for each in children(self.root, "mergeCells", "mergeCell")
        ]

    @cached_property
    def comments(self) -> dict[Place, str]:
        part = self._package.related(self.part, "comments")
        if part is None:
            return {}
        found = {}
        for comment in self._package.read(part).iter(tag("comment")):
            cells = Range.of(comment.get("ref"))
            found[cells.top, cells.left] = "".join(t.text or "" for t in comment.iter(tag("t")))
        return found

    def text_boxes(self) -> list[str]:
        part = self._package.related(self.part, "drawing")
        if part is None:
            return []
        boxes = self._package.read(part).iter("{*}txBody")
        return [" ".join(text.text or "" for text in box.iter("{*}t")) for box in boxes]

    @cached_property
    def formulas(self) -> dict[Place, str]:
        """Each without its `=`. One that several cells share is given as it holds for each."""
        elements = {place: cell.find(tag("f")) for place, cell in self.cells.items()}
        elements = {place: each for place, each in elements.items() if each is not None}
        shared = {}
        for place, element in elements.items():
            if element.get("t") == "shared" and element.text:
                shared[element.get("si")] = Translator(f"={element.text}", address(place))
        formulas = {}
        for place, element in elements.items():
            formulas[place] = element.text or ""
            if not element.text and element.get("si") in shared:
                formulas[place] = shared[element.get("si")].translate_formula(address(place))[1:]
        return formulas

    def results_of(self, place: Place) -> list[Place]:
        """The cells that hold the result of a formula: several, if it gives an array."""
        formula = self.cells[place].find(tag("f"))
        if formula.get("t") not in ("array", "dataTable") or not formula.get("ref"):
            return [place]
        cells = Range.of(formula.get("ref"))
        if cells.size > len(self.cells):
            return [each for each in self.cells if cells.holds(each)]
        return [each for each in cells.places() if each in self.cells]

    def has_result(self, place: Place) -> bool:
        cell = self.cells[place]
        value = cell.find(tag("v"))
        if value is None:
            return cell.find(tag("is")) is not None
        return bool(value.text) or cell.get("t") == "str"

    def forget_result(self, place: Place) -> None:
        self._is_edited = True
        markup.remove(self.cells[place], "v", "is")
        for name in ("t", "vm"):
            self.cells[place].attrib.pop(name, None)

    def style(self, place: Place) -> int:
        """A cell that was never written has the style of its row, or else of its column."""
        if place in self.cells:
            return int(self.cells[place].get("s", 0))
        row = self._rows.get(place[0])
        if row is not None and is_true(row.get("customFormat")):
            return int(row.get("s", 0))
        column = self._column(place[1])
        return 0 if column is None else int(column.get("style", 0))

    def set_style(self, place: Place, style: int) -> None:
        if style != self.style(place):
            self._cell(place).set("s", str(style))

    def put(self, place: Place, value: str | float | None, formula: str | None = None) -> None:
        """Text stays text, whatever it begins with. With a formula, the value is its result."""
        self._release(place)
        cell = self._cell(place)
        markup.remove(cell, "f")
        self.forget_result(place)
        cell.attrib.pop("cm", None)
        self.changed.add(place)
        content = []
        if formula:
            content.append(_holding("f", formula))
            self.formulas[place] = formula
        if isinstance(value, str) and not formula:
            cell.set("t", "inlineStr")
            content.append(new("is"))
            content[0].append(_holding("t", value))
        elif value is not None:
            if isinstance(value, str):
                cell.set("t", "str")
            content.append(_holding("v", str(value)))
        cell[:0] = content

    def clear(self) -> None:
        """Take away all cells, with their rows' heights, columns' widths and merged ranges."""
        self.changed.update(self.cells)
        self.has_lost_formulas |= bool(self.formulas)
        self.edit("sheetData").clear()
        self.remove("cols", "mergeCells")
        self._unread = b""
        for known in (self.cells, self._rows, self._columns, self.formulas, self.merged):
            known.clear()

    def merge(self, cells: Range) -> None:
        self.merged.append(cells)
        self._write_merged()

    def unmerge(self, place: Place) -> Range | None:
        """Part the range that holds this cell, if one does. Its cells all get its style."""
        for cells in self.merged:
            if cells.holds(place):
                self.merged.remove(cells)
                self._write_merged()
                for each in cells.places():
                    self.set_style(each, self.style((cells.top, cells.left)))
                return cells
        return None

    def width(self, column: int) -> float:
        """In characters. A hidden column has none."""
        element = self._column(column)
        if element is not None and is_true(element.get("hidden")):
            return 0.0
        if element is not None and element.get("width"):
            return float(element.get("width"))
        defaults = self.root.find(tag("sheetFormatPr"))
        if defaults is None:
            return _DEFAULT_WIDTH
        return float(defaults.get("defaultColWidth", _DEFAULT_WIDTH))

    def set_width(self, column: int, width: float) -> None:
        """The column is shown. One element may stand for a range of columns, which is split."""
        columns = self.edit("cols")
        own = self._column(column)
        if own is None:
            own = new("col", min=column, max=column)
            columns.insert(sum(int(each.get("min")) < column for each in columns), own)
        if int(own.get("min")) < column:
            own.addprevious(deepcopy(own))
            own.getprevious().set("max", str(column - 1))
        if int(own.get("max")) > column:
            own.addnext(deepcopy(own))
            own.getnext().set("min", str(column + 1))
        self._columns.clear()
        own.attrib.pop("hidden", None)
        own.attrib.update(
            {"min": str(column), "max": str(column), "width": f"{width:g}", "customWidth": "1"}
        )

    def extend_tables(self, place: Place) -> None:
        """A table that ends just above this cell takes in its row, as it does in typing."""
        for relationship in self._package.relationships(self.part):
            if relationship.kind != "table":
                continue
            table = self._package.read(relationship.part)
            cells = Range.of(table.get("ref"))
            longer = cells._replace(bottom=cells.bottom + 1)
            has_totals = table.get("totalsRowCount", "0") != "0"
            if has_totals or cells.holds(place) or not longer.holds(place):
                continue
            table = self._package.edit(relationship.part)
            for element in (table, *children(table, "autoFilter")):
                element.set("ref", str(longer))

    def set_height(self, row: int, points: float) -> None:
        self._row(row).attrib.update({"ht": f"{points:g}", "customHeight": "1"})

    def _index(self) -> None:
        """A row or a cell need not say where it is, and then follows the one before it."""
        number = 0
        for row in children(self.root, "sheetData", "row"):
            number = int(row.get("r", number + 1))
            row.set("r", str(number))
            self._rows[number] = row
            column = 0
            for cell in row.iterfind(tag("c")):
                if cell.get("r") is None:
                    cell.set("r", address((number, column + 1)))
                column = coordinate_to_tuple(cell.get("r"))[1]
                self.cells[number, column] = cell

    def _row(self, number: int) -> Element:
        data = self.edit("sheetData")
        if number not in self._rows:
            row = new("row", r=number)
            above = max((other for other in self._rows if other < number), default=None)
            if above is None:
                data.insert(0, row)
            else:
                self._rows[above].addnext(row)
            self._rows[number] = row
        return self._rows[number]

    def _cell(self, place: Place) -> Element:
        self._is_edited = True
        if place not in self.cells:
            if place[1] > LAST_COLUMN:
                raise InputError(f"the sheet {self.title} has no column left for more days")
            cell = new("c", r=address(place), s=self.style(place))
            row = self._row(place[0])
            row.attrib.pop("spans", None)  # It says which columns the row's cells lie in.
            row.insert(bisect_right(row, place[1], key=_column_of), cell)
            self.cells[place] = cell
        return self.cells[place]

    def _column(self, column: int) -> Element | None:
        if column not in self._columns:
            self._columns[column] = None
            for element in children(self.root, "cols", "col"):
                if int(element.get("min")) <= column <= int(element.get("max")):
                    self._columns[column] = element
                    break
        return self._columns[column]

    @cached_property
    def _in_arrays(self) -> set[Place]:
        results = map(self.results_of, self.formulas)
        return {place for places in results if len(places) > 1 for place in places}

    def _release(self, place: Place) -> None:
        """Before a formula is written over, the cells that share it get their own."""
        if place in self._in_arrays:
            raise InputError(
                f"{self.title}!{address(place)} is part of an array formula, so it cannot be "
                "filled in. Copy those cells, and paste them back as values"
            )
        if self.formulas.pop(place, None) is None:
            return
        self.has_lost_formulas = True
        group = self.cells[place].find(tag("f")).get("si")
        if group is None:
            return
        for other, text in self.formulas.items():
            formula = self.cells[other].find(tag("f"))
            if formula.get("si") == group:
                formula.attrib.clear()
                formula.text = text

    def _write_merged(self) -> None:
        self.remove("mergeCells")
        if self.merged:
            parent = self.edit("mergeCells")
            parent.set("count", str(len(self.merged)))
            for cells in self.merged:
                add(parent, "mergeCell", ref=cells)


def _column_of(element: Element) -> int:
    if element.tag != tag("c"):
        return LAST_COLUMN + 1
    return int(coordinate_to_tuple(element.get("r"))[1])


def _holding(name: str, text: str) -> Element:
    element = new(name)
    element.text = markup.escaped(text)
    if name == "t" and text != text.strip():
        element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
    return element


def _without_empty_tail(content: bytes) -> tuple[bytes, bytes]:
    """A sheet's XML with a mark in the place of its last empty rows, and those rows."""
    end = content.rfind(b"</sheetData>")
    last_value = max(content.rfind(mark, 0, end) for mark in (b"</v>", b"</is>", b"</f>", b"<f "))
    rows = re.compile(rb"<row ").finditer(content, max(last_value, 0), max(end, 0))
    first_unread = next(islice(rows, _EMPTY_ROWS_READ, None), None)
    if first_unread is None:
        return content, b""
    start = first_unread.start()
    return content[:start] + _UNREAD_ROWS + content[end:], content[start:end]
