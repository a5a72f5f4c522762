"""A workbook's cell styles. New ones are added at the end, so those in use keep their numbers."""

from copy import deepcopy
from dataclasses import dataclass

from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE

from inrc2_hh.formats.xlsx import markup
from inrc2_hh.formats.xlsx.markup import Element, add, children, new, tag
from inrc2_hh.formats.xlsx.package import Package

_ORDER = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
_SIDES = "left", "right", "top", "bottom"
# What `Styles.colour` gives for a fill that is not one plain colour, such as a theme's.
OTHER_FILL = "theme"
BARE = (
    f'<styleSheet xmlns="{markup.MAIN}">'
    '<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>'
    '<fills count="2"><fill><patternFill patternType="none"/></fill>'
    '<fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border/></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>'
    "</styleSheet>"
).encode()


@dataclass(frozen=True)
class Font:
    size: float = 11
    bold: bool = False
    italic: bool = False
    colour: str = "000000"


@dataclass(frozen=True)
class Look:
    """Changes to a style. What is None stays as it is.

    Attributes
    ----------
    fill
        A colour as six hexadecimal digits, or empty for no fill.
    border
        The line's style on the left, right, top and bottom, such as `thin`.
    alignment
        The attributes of an `alignment` element.
    is_text
        What is typed stays text when it is edited, even if it begins with `=`.
    """

    font: Font | None = None
    fill: str | None = None
    border: tuple[str, str, str, str] | None = None
    alignment: tuple[tuple[str, str], ...] | None = None
    number_format: str | None = None
    is_text: bool = False


class Styles:
    """A style is its number among the workbook's cell formats."""

    def __init__(self, package: Package, part: str) -> None:
        self._package = package
        self._part = part
        self._root = package.read(part)
        self._is_changed = False
        self._lists: dict[str, list[Element]] = {}
        self._numbers: dict[str, dict[object, int]] = {}
        self._derived: dict[tuple[int, Look], int] = {}
        self._formats = {
            int(each.get("numFmtId")): each.get("formatCode", "")
            for each in children(self._root, "numFmts", "numFmt")
        }

    def __len__(self) -> int:
        return len(self._list("cellXfs"))

    def number_format(self, style: int) -> str:
        number = int(self._format(style).get("numFmtId", 0))
        if number in self._formats:
            return str(self._formats[number])
        # The numbers of East Asian dates, which openpyxl does not know.
        if 27 <= number <= 31 or number == 36 or 50 <= number <= 58:
            return "yyyy-mm-dd"
        return str(BUILTIN_FORMATS.get(number, "General"))

    def colour(self, style: int) -> str:
        """Six hexadecimal digits, `OTHER_FILL`, or empty if there is no fill."""
        fill = self._part_of(style, "fills", "fillId")
        if fill.find(tag("gradientFill")) is not None:
            return OTHER_FILL
        pattern = fill.find(tag("patternFill"))
        if pattern is None or pattern.get("patternType", "none") == "none":
            return ""
        colour = pattern.find(tag("fgColor"))
        if colour is None or colour.get("rgb") is None:
            return OTHER_FILL
        return str(colour.get("rgb"))[-6:].upper()

    def fill_number(self, style: int) -> int:
        return int(self._format(style).get("fillId", 0))

    def has_border(self, style: int) -> bool:
        sides = self._part_of(style, "borders", "borderId").iterchildren("{*}*")
        return any(side.get("style", "none") != "none" for side in sides)

    def is_aligned(self, style: int) -> bool:
        alignment = self._format(style).find(tag("alignment"))
        return alignment is not None and alignment.get("horizontal", "general") != "general"

    def is_centred_across(self, style: int) -> bool:
        alignment = self._format(style).find(tag("alignment"))
        return alignment is not None and alignment.get("horizontal") == "centerContinuous"

    def derived(self, style: int, look: Look) -> int:
        """The style that is this one but for the look."""
        if look == Look():
            return style
        if (style, look) not in self._derived:
            changed = self._with_look(deepcopy(self._format(style)), look)
            self._derived[style, look] = self._number("cellXfs", changed)
        return self._derived[style, look]

    def conditional(self, look: Look) -> int:
        """The number of a look's font and fill, for a conditional format."""
        change = new("dxf")
        if look.font:
            change.append(_font(look.font, is_whole=False))
        if look.fill:
            pattern = add(add(change, "fill"), "patternFill", patternType="solid")
            add(pattern, "fgColor", rgb=f"FF{look.fill}")
            add(pattern, "bgColor", rgb=f"FF{look.fill}")
        return self._number("dxfs", change)

    def flush(self) -> None:
        if self._is_changed:
            self._package.replace(self._part, markup.serialised(self._root))

    def _with_look(self, cell_format: Element, look: Look) -> Element:
        def refer(kind: str, name: str, number: int) -> None:
            cell_format.set(name, str(number))
            cell_format.set(f"apply{kind}", "1")

        if look.font:
            refer("Font", "fontId", self._number("fonts", _font(look.font)))
        if look.fill is not None:
            refer("Fill", "fillId", self._number("fills", _fill(look.fill)) if look.fill else 0)
        if look.border:
            refer("Border", "borderId", self._number("borders", _border(look.border)))
        if look.number_format:
            refer("NumberFormat", "numFmtId", self._format_number(look.number_format))
        if look.alignment:
            markup.remove(cell_format, "alignment")
            cell_format.insert(0, new("alignment", **dict(look.alignment)))
            cell_format.set("applyAlignment", "1")
        if look.is_text:
            cell_format.set("quotePrefix", "1")
        return cell_format

    def _format_number(self, code: str) -> int:
        for number, known in {**BUILTIN_FORMATS, **self._formats}.items():
            if known == code:
                return int(number)
        used = [int(each.get("numFmtId")) for each in self._root.iter(tag("numFmt"))]
        number = max([BUILTIN_FORMATS_MAX_SIZE - 1, *used]) + 1
        self._formats[number] = code
        self._number("numFmts", new("numFmt", numFmtId=number, formatCode=code))
        return number

    def _list(self, name: str) -> list[Element]:
        if name not in self._lists:
            self._lists[name] = self._root.findall(f"{tag(name)}/{{*}}*")
        return self._lists[name]

    def _format(self, style: int) -> Element:
        formats = self._list("cellXfs")
        return formats[style if style < len(formats) else 0]

    def _part_of(self, style: int, name: str, attribute: str) -> Element:
        number = int(self._format(style).get(attribute, 0))
        items = self._list(name)
        return items[number] if number < len(items) else new(name)

    def _number(self, name: str, item: Element) -> int:
        """Its place in a list. It is added unless its like is there, so lists do not grow idly."""
        items = self._list(name)
        if name not in self._numbers:
            self._numbers[name] = {_key(known): at for at, known in enumerate(items)}
        number = self._numbers[name].setdefault(_key(item), len(items))
        if number == len(items):
            parent = markup.child(self._root, name, _ORDER)
            parent.append(item)
            items.append(item)
            parent.set("count", str(len(items)))
            self._is_changed = True
        return number


def _key(element: Element) -> object:
    inner = tuple(_key(each) for each in element.iterchildren("{*}*"))
    return etree.QName(element).localname, tuple(sorted(element.items())), inner


def _font(font: Font, is_whole: bool = True) -> Element:
    element = new("font")
    if font.bold:
        add(element, "b")
    if font.italic:
        add(element, "i")
    if is_whole:
        add(element, "sz", val=f"{font.size:g}")
    add(element, "color", rgb=f"FF{font.colour}")
    if is_whole:
        add(element, "name", val="Calibri")
        add(element, "family", val=2)
    return element


def _fill(colour: str) -> Element:
    element = new("fill")
    add(add(element, "patternFill", patternType="solid"), "fgColor", rgb=f"FF{colour}")
    return element


def _border(lines: tuple[str, ...]) -> Element:
    element = new("border")
    for side, line in zip(_SIDES, lines, strict=True):
        colour = "FF999999" if line == "thin" else "FF000000"
        add(add(element, side, style=line), "color", rgb=colour)
    add(element, "diagonal")
    return element
