"""XML. Its elements are the JSON's keys with a capital, but for the exceptions listed here."""

import re
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

from inrc2_hh.formats.tree import HISTORY, ROSTER, SCENARIO, WEEK, Node, record, require_room
from inrc2_hh.problem.errors import InputError, shown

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
_MAX_DEPTH = 20


@dataclass(slots=True)
class _Element:
    tag: str
    line: int
    name: str | None = None
    text: str = ""
    children: list["_Element"] = field(default_factory=list)


def parse(text: str) -> tuple[str, Node]:
    root = _elements(text)
    for kind, tag in _ROOTS.items():
        if root.tag.lower() == tag.lower():
            return kind, _node(root)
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
        name = next((value for key, value in attributes.items() if key.lower() == "id"), None)
        element = _Element(tag.rpartition(":")[2], parser.CurrentLineNumber + skipped, name)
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
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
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


def _node(element: _Element) -> Node:
    is_list = element.tag.lower() in _LIST_KEYS
    if element.text and (is_list or element.children):
        cause = f"stray text {shown(element.text.strip())} in <{element.tag}>"
        raise InputError(cause, line=element.line)
    if is_list:
        return Node([_node(child) for child in element.children], element.line)
    if not element.children:
        return Node(element.text, element.line)
    pairs = [] if element.name is None else [("id", Node(element.name, element.line))]
    for child in element.children:
        tag = child.tag.lower()
        if tag in _RANGE_KEYS and child.children:
            pairs += [(end.tag + _RANGE_KEYS[tag], _node(end)) for end in child.children]
        else:
            pairs.append((_LIST_KEYS.get(tag, tag), _node(child)))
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
