"""XML as elements that know their lines, within limits on size and depth, and with no entities."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat

from inrc2_hh.formats.tree import require_room
from inrc2_hh.model.errors import InputError

_MAX_DEPTH = 20
# Attributes that say how the XML is written, and nothing about the ward.
_PLUMBING = re.compile(r"xmlns(:.*)?|xml:.*|(\w+:)?(noNamespace)?schemaLocation", re.IGNORECASE)


@dataclass(slots=True)
class Element:
    tag: str
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    text: str = ""
    children: list["Element"] = field(default_factory=list)


def root_element(text: str) -> Element:
    require_room(text.count("<") // 2, 1)
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    open_elements = [Element("", 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition(":")[2], parser.CurrentLineNumber + skipped)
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
