"""The XML of a workbook's parts."""

import re
from collections.abc import Sequence
from typing import Any

from lxml import etree

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

Element = Any

# What XML cannot hold, and text that would be taken for the way a workbook writes that.
_UNWRITABLE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def tag(name: str) -> str:
    return f"{{{MAIN}}}{name}"


def parsed(content: bytes) -> Element:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))


def serialised(root: Element) -> bytes:
    tree = root.getroottree()
    return bytes(etree.tostring(tree, xml_declaration=True, encoding="UTF-8", standalone=True))


def new(element_name: str, /, **attributes: object) -> Element:
    texts = {key: str(value) for key, value in attributes.items()}
    return etree.Element(tag(element_name), texts, nsmap={None: MAIN})


def add(parent: Element, element_name: str, /, **attributes: object) -> Element:
    element = new(element_name, **attributes)
    parent.append(element)
    return element


def children(parent: Element, *path: str) -> list[Element]:
    return list(parent.iterfind("/".join(map(tag, path))))


def insert_in_order(parent: Element, element: Element, order: Sequence[str]) -> Element:
    """The schema fixes the order of an element's children, and Excel refuses any other."""
    earlier = order[: order.index(etree.QName(element).localname) + 1]
    position = 0
    for index, sibling in enumerate(parent.iterchildren()):
        if isinstance(sibling.tag, str) and etree.QName(sibling).localname in earlier:
            position = index + 1
    parent.insert(position, element)
    return element


def child(parent: Element, name: str, order: Sequence[str]) -> Element:
    """The child of that name, which is added if there is none."""
    found = parent.find(tag(name))
    if found is None:
        return insert_in_order(parent, new(name), order)
    return found


def remove(parent: Element, *names: str) -> None:
    for name in names:
        for element in children(parent, name):
            parent.remove(element)


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


def escaped(text: str) -> str:
    """A workbook writes a character that XML cannot hold as `_x0007_`."""
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
