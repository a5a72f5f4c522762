"""XML. Its elements are the JSON's keys with a capital, but for the exceptions listed here."""

from typing import Any
from xml.etree import ElementTree

from inrc2_hh.formats.tree import (
    HISTORY,
    ROSTER,
    SCENARIO,
    WEEK,
    Node,
    Parsed,
    record,
)
from inrc2_hh.formats.xml_elements import Element, root_element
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


def parse(text: str) -> Parsed:
    root = root_element(text)
    for kind, tag in _ROOTS.items():
        if root.tag.lower() == tag.lower():
            unknown: list[Node] = []
            return Parsed(kind, _node(root, unknown), unknown)
    cause = f"the root element {shown(root.tag)} is none of {', '.join(_ROOTS.values())}"
    raise InputError(cause, line=root.line)


def _node(element: Element, unknown: list[Node]) -> Node:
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
