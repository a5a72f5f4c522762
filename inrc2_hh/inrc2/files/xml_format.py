"""XML. Its elements are the JSON's keys with a capital, but for the exceptions listed here."""

import re
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from inrc2_hh.formats.tree import (
    HISTORY,
    ROSTER,
    SCENARIO,
    WEEK,
    Node,
    Parsed,
    record,
    require_room,
)
from inrc2_hh.model.errors import InputError, shown

_ROOTS = {SCENARIO: "Scenario", WEEK: "WeekData", HISTORY: "History", ROSTER: "Solution"}
# A list's key: the element that holds it, and the element of an entry.
_LISTS = {
    "skills": ("Skills", "Skill"),
    "shiftTypes": ("ShiftTypes", "ShiftType"),
    "forbiddenShiftTypeSuccessions": ("ForbiddenShiftTypeSuccessions", "ShiftTypeSuccession"),
    "succeedingShiftTypes": ("SucceedingShiftTypes", "ShiftType"),
    "contracts": ("Contracts", "Contract"),
    "nurses": ("Nurses", "Nurse"),
    "requirements": ("Requirements", "Requirement"),
    "shiftOffRequests": ("ShiftOffRequests", "ShiftOffRequest"),
    "nurseHistory": ("NursesHistory", "NurseHistory"),
    "assignments": ("Assignments", "Assignment"),
}
# An element with a Minimum and a Maximum: what follows `minimum` and `maximum` in the two keys.
_RANGES = {
    "NumberOfConsecutiveAssignments": "NumberOfConsecutiveAssignments",
    "NumberOfAssignments": "NumberOfAssignments",
    "ConsecutiveWorkingDays": "NumberOfConsecutiveWorkingDays",
    "ConsecutiveDaysOff": "NumberOfConsecutiveDaysOff",
}
_LIST_KEYS = {holder.lower(): key for key, (holder, _) in _LISTS.items()}
_RANGE_KEYS = {tag.lower(): key for tag, key in _RANGES.items()}
_RANGE_TAGS = {key: tag for tag, key in _RANGES.items()}
_ENTRY_TAGS = {holder.lower(): entry for holder, entry in _LISTS.values()}
_MAX_DEPTH = 20
# Attributes that say how the XML is written, and nothing about the ward.
_PLUMBING = re.compile(r"xmlns(:.*)?|xml:.*|(\w+:)?(noNamespace)?schemaLocation", re.IGNORECASE)


@dataclass(slots=True)
class _Element:
    tag: str
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    text: str = ""
    children: list["_Element"] = field(default_factory=list)


def parse(text: str) -> Parsed:
    root = _elements(text)
    for kind, tag in _ROOTS.items():
        if root.tag.lower() == tag.lower():
            unknown: list[Node] = []
            return Parsed(kind, _node(root, unknown), unknown)
    cause = f"the root element {shown(root.tag)} is none of {', '.join(_ROOTS.values())}"
    raise InputError(cause, line=root.line)


def _elements(text: str) -> _Element:
    require_room(text.count("<") // 2, 1)
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    open_elements = [_Element("", 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = _Element(tag.rpartition(":")[2], parser.CurrentLineNumber + skipped)
        element.attributes = {k: v for k, v in attributes.items() if not _PLUMBING.fullmatch(k)}
        if len(open_elements) > _MAX_DEPTH:
            raise InputError("the XML is nested too deeply", line=element.line)
        open_elements[-1].children.append(element)
        open_elements.append(element)

    def characters(data: str) -> None:
        if open_elements[-1].text or data.strip():
            open_elements[-1].text += data

    def refuse_entity(*_: object) -> None:
        line = parser.CurrentLineNumber + skipped
        raise InputError("XML entity declarations and references are not allowed", line=line)

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: open_elements.pop()
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler = refuse_entity
    parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(re.sub(r"[^\S\n ]", " ", body).encode(errors="replace"), True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        ended = reason in (
            expat.errors.XML_ERROR_NO_ELEMENTS,
            expat.errors.XML_ERROR_UNCLOSED_TOKEN,
        )
        cause = f"{'the file is cut short' if ended else 'not valid XML'}: {reason}"
        raise InputError(cause, line=error.lineno + skipped) from None
    return open_elements[0].children[0]


def _node(element: _Element, unknown: list[Node]) -> Node:
    """The element as a tree. What has no place there is added to `unknown`."""
    entry_tag = _ENTRY_TAGS.get(element.tag.lower())
    if element.text and (entry_tag or element.children):
        cause = f"stray text {shown(element.text.strip())} in <{element.tag}>"
        if element.children:
            cause += f", beside <{element.children[0].tag}>"
        raise InputError(cause, line=element.line)
    pairs = []
    for name, value in element.attributes.items():
        attribute = Node(value, element.line, name)
        if name.lower() == "id" and element.children and not entry_tag:
            pairs.append((name, attribute))
        else:
            unknown.append(attribute)
    if entry_tag:
        for child in element.children:
            # A <ShiftOnRequest> must not be taken for the opposite wish.
            if child.tag.lower() != entry_tag.lower():
                unknown.append(Node("", child.line, child.tag))
        entries = [child for child in element.children if child.tag.lower() == entry_tag.lower()]
        return Node([_node(entry, unknown) for entry in entries], element.line)
    if not element.children:
        return Node(element.text, element.line)
    for child in element.children:
        tag = child.tag.lower()
        node = _node(child, unknown)
        node.key = child.tag
        if tag in _RANGE_KEYS and isinstance(node.value, dict):
            pairs += [(end + _RANGE_KEYS[tag], limit) for end, limit in node.value.items()]
        else:
            pairs.append((_LIST_KEYS.get(tag, tag), node))
    return record(element.line, pairs)


def spell(kind: str, document: dict[str, Any]) -> str:
    root = ElementTree.Element(_ROOTS[kind])
    _fill(root, document)
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'


def _fill(element: ElementTree.Element, value: Any) -> None:
    if not isinstance(value, dict):
        element.text = str(value)
        return
    for key, content in value.items():
        end, rest = key[:7], key[7:]
        if key == "id":
            element.set("Id", content)
        elif key in _LISTS:
            holder = ElementTree.SubElement(element, _LISTS[key][0])
            for entry in content:
                _fill(ElementTree.SubElement(holder, _LISTS[key][1]), entry)
        elif rest in _RANGE_TAGS:
            if end == "minimum":
                ElementTree.SubElement(element, _RANGE_TAGS[rest])
            _fill(ElementTree.SubElement(element[-1], end.title()), content)
        else:
            _fill(ElementTree.SubElement(element, key[0].upper() + key[1:]), content)
