"""A workbook's zip file: its parts, and the relationships between them."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from inrc2_hh.formats.xlsx import markup
from inrc2_hh.formats.xlsx.markup import Element
from inrc2_hh.model.errors import InputError

MOST_BYTES = 60_000_000
_MOST_PARTS = 2000
_TYPES = "[Content_Types].xml"
_RELATIONSHIPS = "http://schemas.openxmlformats.org/package/2006/relationships"


class Relationship(NamedTuple):
    id: str
    kind: str  # the last word of its type, such as `worksheet`
    part: str


class TooLarge(InputError):
    """`part` is the largest one, and `package` holds only the small ones, to find its name by."""

    def __init__(self, part: str, package: "Package") -> None:
        super().__init__(f"unpacks to more than {MOST_BYTES // 10**6} MB")
        self.part = part
        self.package = package


@contextmanager
def refusing_damage() -> Iterator[None]:
    """A damaged file shows as a missing part, a missing attribute or a number that is none."""
    try:
        yield
    except InputError:
        raise
    except (
        ArithmeticError,
        AttributeError,
        EOFError,
        LookupError,
        RuntimeError,
        SyntaxError,
        TypeError,
        ValueError,
        zipfile.BadZipFile,
        zlib.error,
    ) as error:
        detail = str(error)[:100]
        advice = "Open it in a spreadsheet and save it again, or go back to an earlier copy"
        raise InputError(f"is a damaged workbook ({detail}). {advice}") from None


class Package:
    """Parts are named without a leading slash. The package itself has the empty name."""

    def __init__(self, data: bytes) -> None:
        self._parts: dict[str, bytes] = {}
        self._edited: dict[str, Element] = {}
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
            if len(members) > _MOST_PARTS:
                raise InputError(f"has over {_MOST_PARTS:,} parts, which is beyond the limits")
            is_too_large = sum(member.file_size for member in members) > MOST_BYTES
            for member in members:
                if is_too_large and member.file_size > MOST_BYTES // _MOST_PARTS:
                    continue
                with archive.open(member) as file:  # Read no more than it owns up to.
                    self._parts[member.filename] = file.read(member.file_size)
        if is_too_large:
            raise TooLarge(max(members, key=lambda member: member.file_size).filename, self)

    def __contains__(self, name: str) -> bool:
        return name in self._parts

    def content(self, name: str) -> bytes:
        if name in self._edited:
            return markup.serialised(self._edited[name])
        content = self._parts[name]
        if b"<!ENTITY" in content[:100_000].replace(b"\0", b""):
            raise InputError("holds XML entity declarations, which are not allowed")
        return content

    def read(self, name: str) -> Element:
        """A part's XML, to look at. Changes to it are not saved."""
        if name in self._edited:
            return self._edited[name]
        return markup.parsed(self.content(name))

    def edit(self, name: str) -> Element:
        """A part's XML, to change."""
        self._edited[name] = self.read(name)
        return self._edited[name]

    def replace(self, name: str, content: bytes) -> None:
        self._edited.pop(name, None)
        self._parts[name] = content

    def relationships(self, owner: str) -> list[Relationship]:
        """Those that lead to a part of this package."""
        if _relationships_part(owner) not in self:
            return []
        spellings = {name.lower(): name for name in self._parts}  # Names ignore letter case.
        found = []
        for element in self.read(_relationships_part(owner)).iterfind("{*}Relationship"):
            path = posixpath.join("/", posixpath.dirname(owner), element.get("Target"))
            name = posixpath.normpath(path).lstrip("/")
            part = spellings.get(name.lower()) or spellings.get(unquote(name).lower(), name)
            if element.get("TargetMode") != "External":
                kind = element.get("Type").rpartition("/")[2]
                found.append(Relationship(element.get("Id"), kind, part))
        return found

    def related(self, owner: str, kind: str) -> str | None:
        for relationship in self.relationships(owner):
            if relationship.kind == kind and relationship.part in self:
                return relationship.part
        return None

    def content_type(self, name: str) -> str:
        for element in self.read(_TYPES).iterfind("{*}Override"):
            if element.get("PartName").lower() == f"/{name.lower()}":
                return str(element.get("ContentType"))
        return ""

    def unused_name(self, pattern: str) -> str:
        """`pattern` has `{}` in the place of a number."""
        taken = {name.lower() for name in self._parts}
        names = (pattern.format(number) for number in count(1))
        return next(name for name in names if name.lower() not in taken)

    def add(self, name: str, content: bytes, content_type: str, owner: str, kind: str) -> str:
        """Add a part, and return the id by which its owner knows it."""
        self.replace(name, content)
        if not self.content_type(name):
            types = self.edit(_TYPES)
            override = etree.QName(etree.QName(types).namespace, "Override")
            etree.SubElement(types, override, PartName=f"/{name}", ContentType=content_type)
        if _relationships_part(owner) not in self:
            empty = f'<Relationships xmlns="{_RELATIONSHIPS}"/>'
            self.replace(_relationships_part(owner), empty.encode())
        relationships = self.edit(_relationships_part(owner))
        taken = {element.get("Id") for element in relationships}
        new_id = next(f"rId{number}" for number in count(1) if f"rId{number}" not in taken)
        target = posixpath.relpath(f"/{name}", f"/{posixpath.dirname(owner)}")
        attributes = {"Id": new_id, "Type": f"{markup.RELATION}/{kind}", "Target": target}
        etree.SubElement(relationships, f"{{{_RELATIONSHIPS}}}Relationship", attributes)
        return new_id

    def remove(self, name: str, owner: str) -> None:
        ids = {each.id for each in self.relationships(owner) if each.part == name}
        relationships = self.edit(_relationships_part(owner))
        for element in list(relationships):
            if element.get("Id") in ids:
                relationships.remove(element)
        types = self.edit(_TYPES)
        for element in list(types):
            if element.get("PartName", "").lower() == f"/{name.lower()}":
                types.remove(element)
        del self._parts[name]

    def saved(self) -> bytes:
        for name in list(self._edited):
            self._parts[name] = self.content(name)
        return zipped(self._parts)


def zipped(parts: dict[str, bytes], method: int = zipfile.ZIP_DEFLATED) -> bytes:
    """The parts carry no time, so the same content gives the same bytes."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return out.getvalue()


def _relationships_part(owner: str) -> str:
    folder, name = posixpath.split(owner)
    return posixpath.join(folder, "_rels", f"{name}.rels")
