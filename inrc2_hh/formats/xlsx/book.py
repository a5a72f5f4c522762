"""A workbook: its sheets, styles, defined names and properties."""

import posixpath
from functools import cached_property

from lxml import etree

from inrc2_hh.formats.xlsx import markup, styles
from inrc2_hh.formats.xlsx.markup import Element, add, children, is_true, tag
from inrc2_hh.formats.xlsx.package import Package, TooLarge
from inrc2_hh.formats.xlsx.sheet import Sheet
from inrc2_hh.formats.xlsx.styles import Styles
from inrc2_hh.model.errors import InputError

_ORDER = (
    *("fileVersion", "fileSharing", "workbookPr", "AlternateContent", "revisionPtr"),
    *("workbookProtection", "bookViews", "sheets", "functionGroups", "externalReferences"),
    *("definedNames", "calcPr"),
)
_TYPE = "application/vnd.openxmlformats-officedocument"
_PROPERTIES = "http://schemas.openxmlformats.org/officeDocument/2006/custom-properties"
_VARIANTS = "http://schemas.openxmlformats.org/officeDocument/2006/docPropsVTypes"
# The set that all of a user's own properties belong to.
_USER_DEFINED = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"
_ID = f"{{{markup.RELATION}}}id"
_SAVE_AS = "Save it as an ordinary Excel workbook (.xlsx)"


def open_book(data: bytes) -> "Book":
    try:
        return Book(Package(data))
    except TooLarge as error:
        largest = f"Its largest part is {error.part}"
        if error.package.related("", "officeDocument"):
            for title, part in Book(error.package).parts.items():
                if part == error.part:
                    largest = f"Delete the unused rows and columns of the sheet {title}"
        raise InputError(f"{error.cause}, which is beyond the limits. {largest}") from None


class Book:
    """`parts` are those of the worksheets, by title. A chart's own sheet is not among them."""

    def __init__(self, package: Package) -> None:
        self.package = package
        part = package.related("", "officeDocument")
        if part is None or part.endswith(".bin"):
            raise InputError(f"is a binary or incomplete workbook. {_SAVE_AS}")
        self.part = part
        self._root = package.read(part)
        if self._root.tag != tag("workbook"):
            raise InputError(f"is saved as Strict Open XML, or is no workbook. {_SAVE_AS}")
        relationships = {each.id: each for each in package.relationships(part)}
        self.parts: dict[str, str] = {}
        for entry in children(self._root, "sheets", "sheet"):
            relationship = relationships.get(entry.get(_ID))
            if relationship and relationship.kind == "worksheet":
                self.parts[entry.get("name")] = relationship.part
        self.opened: dict[str, Sheet] = {}

    @property
    def titles(self) -> list[str]:
        """Of all sheets, in their order."""
        return [entry.get("name") for entry in children(self._root, "sheets", "sheet")]

    @property
    def counts_from_1904(self) -> bool:
        return any(is_true(each.get("date1904")) for each in children(self._root, "workbookPr"))

    @property
    def extension(self) -> str:
        """The one that Excel insists on for this content."""
        content_type = self.package.content_type(self.part)
        kind = "xlt" if "template" in content_type else "xls"
        return kind + ("m" if "macroEnabled" in content_type else "x")

    @cached_property
    def styles(self) -> Styles:
        part = self.package.related(self.part, "styles")
        if part is None:
            part = self._unused_part("styles{}.xml")
            content_type = f"{_TYPE}.spreadsheetml.styles+xml"
            self.package.add(part, styles.BARE, content_type, self.part, "styles")
        return Styles(self.package, part)

    def sheet(self, title: str) -> Sheet:
        if title not in self.opened:
            self.opened[title] = Sheet(self.package, self.parts[title], title)
        return self.opened[title]

    def add_sheet(self, title: str) -> Sheet:
        """It comes last, since names and views refer to the other sheets by their place."""
        part = self._unused_part("worksheets/sheet{}.xml")
        empty = f'<worksheet xmlns="{markup.MAIN}"><dimension ref="A1"/><sheetData/></worksheet>'
        content_type = f"{_TYPE}.spreadsheetml.worksheet+xml"
        new_id = self.package.add(part, empty.encode(), content_type, self.part, "worksheet")
        sheets = self._edit("sheets")
        number = max(int(entry.get("sheetId")) for entry in children(sheets, "sheet")) + 1
        entry = etree.SubElement(sheets, tag("sheet"), nsmap={"r": markup.RELATION})
        entry.attrib.update({"name": title, "sheetId": str(number), _ID: new_id})
        self.parts[title] = part
        return self.sheet(title)

    def names(self) -> list[tuple[str, str]]:
        """Each defined name, and what it stands for."""
        elements = children(self._root, "definedNames", "definedName")
        return [(element.get("name"), element.text or "") for element in elements]

    def sheet_name(self, sheet: Sheet, name: str) -> str | None:
        """What a name that is defined for one sheet stands for, such as its print area."""
        element = self._sheet_name(sheet, name)
        return None if element is None else str(element.text)

    def set_sheet_name(self, sheet: Sheet, name: str, text: str) -> None:
        names = self._edit("definedNames")
        element = self._sheet_name(sheet, name)
        if element is None:
            place = self.titles.index(sheet.title)
            element = add(names, "definedName", name=name, localSheetId=place)
        element.text = text

    def own_property(self, name: str) -> str | None:
        part = self.package.related("", "custom-properties")
        if part is None:
            return None
        for element in self.package.read(part):
            if element.get("name") == name:
                return "".join(element.itertext()).strip()
        return None

    def set_own_property(self, name: str, text: str) -> None:
        if self.own_property(name) == text:
            return
        part = self.package.related("", "custom-properties")
        if part is None:
            part = "docProps/custom.xml"
            empty = f'<Properties xmlns="{_PROPERTIES}" xmlns:vt="{_VARIANTS}"/>'
            content_type = f"{_TYPE}.custom-properties+xml"
            self.package.add(part, empty.encode(), content_type, "", "custom-properties")
        properties = self.package.edit(part)
        for element in list(properties):
            if element.get("name") == name:
                properties.remove(element)
        number = max((int(element.get("pid", 1)) for element in properties), default=1) + 1
        attributes = {"fmtid": _USER_DEFINED, "pid": str(number), "name": name}
        element = etree.SubElement(properties, f"{{{_PROPERTIES}}}property", attributes)
        etree.SubElement(element, f"{{{_VARIANTS}}}lpwstr").text = text

    def open_on(self, sheet: Sheet) -> None:
        """Unless the user left the workbook on some sheet, which is then theirs to come back to."""
        for part in self.parts.values():
            head = self.package.content(part)[:5000]
            if b'tabSelected="1"' in head or b'tabSelected="true"' in head:
                return
        place = self.titles.index(sheet.title)
        if children(self._root, "sheets", "sheet")[place].get("state", "visible") == "visible":
            views = self._edit("bookViews")
            markup.child(views, "workbookView", ["workbookView"]).set("activeTab", str(place))

    def saved(self) -> bytes:
        self._edit("calcPr").set("fullCalcOnLoad", "1")
        # Excel takes an entry for a formula that is gone for damage, and makes a new list itself.
        chain = self.package.related(self.part, "calcChain")
        if chain and any(sheet.has_lost_formulas for sheet in self.opened.values()):
            self.package.remove(chain, self.part)
        for sheet in self.opened.values():
            sheet.flush()
        self.styles.flush()
        self.package.replace(self.part, markup.serialised(self._root))
        return self.package.saved()

    def _edit(self, name: str) -> Element:
        return markup.child(self._root, name, _ORDER)

    def _unused_part(self, pattern: str) -> str:
        return self.package.unused_name(posixpath.join(posixpath.dirname(self.part), pattern))

    def _sheet_name(self, sheet: Sheet, name: str) -> Element | None:
        place = str(self.titles.index(sheet.title))
        for element in children(self._root, "definedNames", "definedName"):
            if element.get("name") == name and element.get("localSheetId") == place:
                return element
        return None


def quoted(title: str) -> str:
    """A sheet's title as a formula gives it."""
    return "'" + title.replace("'", "''") + "'"
