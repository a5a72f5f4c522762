"""Reading the text format: sections under a keyword, one entry a line."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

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
from inrc2_hh.inrc2.files import keys
from inrc2_hh.model.errors import InputError, nearest, shown

_SUCCESSIONS = "FORBIDDEN_SHIFT_TYPES_SUCCESSIONS"
_BARE = f"WEEK_DATA|REQUIREMENTS|HISTORY|NURSE_HISTORY|SOLUTION|{_SUCCESSIONS}"
_VALUED = "SCENARIO|WEEKS|SKILLS|SHIFT_TYPES|CONTRACTS|NURSES|SHIFT_OFF_REQUESTS|ASSIGNMENTS"
_HEADER = re.compile(rf"({_BARE})|({_VALUED})\s*=\s*(.*)", re.IGNORECASE | re.ASCII)
_TRAILER = re.compile(r"(viol|cost|time)\s*:", re.IGNORECASE)
_MAX_LINE = 10_000
# What a section that we do not know would start with: `NAME = 3`, `[name]`, `NAME:` or `SOME_NAME`.
_ANY_HEADER = re.compile(r"([\w-]+) ?=.*|\[([\w -]+)\]|([\w-]+) ?:|([A-Z]{2,}(?:_[A-Z]+)*)")


class _Line(NamedTuple):
    number: int
    text: str

    def words(self, names: int | None = None) -> list[Node]:
        """The words; after the first `names` of them, brackets and commas part words too."""
        words = self.text.split(None, -1 if names is None else names)
        if names is not None and len(words) > names:
            words[names:] = re.sub(r"[(),]", " ", words[names]).split()
        return [Node(word, self.number) for word in words]


class _Section(NamedTuple):
    keyword: str
    value: Node
    lines: list[_Line]


class _Sections:
    """A file's sections, each to be taken once."""

    def __init__(self, text: str) -> None:
        require_room(len(text) // 50, 1)
        self.left: dict[str, _Section] = {}
        self.last_line = 1
        lines: list[_Line] = []  # What comes above the first header is a title.
        for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
            require_room(number, number)
            if len(match[0]) > _MAX_LINE:
                raise InputError(f"the line is over {_MAX_LINE} characters long", line=number)
            line = " ".join(match[0].split())
            if not line:
                continue
            self.last_line = number
            header = _HEADER.fullmatch(line)
            keyword = (header[1] or header[2]).upper() if header else ""
            # A skill, or a week's scenario, stands alone on its line, and may be called "History".
            section = next(reversed(self.left), "")
            is_skill = section == "SKILLS" and keyword != _SUCCESSIONS
            is_scenario = section == "WEEK_DATA" and not lines
            if not header or (header[1] and (is_skill or is_scenario)):
                lines.append(_Line(number, line))
            elif keyword in self.left:
                raise InputError(f"{keyword} is given twice", line=number)
            else:
                lines = []
                self.left[keyword] = _Section(keyword, Node(header[3] or "", number), lines)

    def take(self, keyword: str) -> _Section:
        if keyword not in self.left:
            cause = f"the section {keyword} is missing: the file is cut short or misspells it"
            raise InputError(cause, line=self.last_line)
        return self.left.pop(keyword)

    def value(self, keyword: str) -> Node:
        section = self.take(keyword)
        _refuse_lines(section.lines, f"after {keyword}")
        return section.value

    def heading(self, keyword: str, fields: Sequence[str]) -> list[tuple[str, Node]]:
        section = self.take(keyword)
        if not section.lines:
            raise section.value.fail(f"the line after {keyword} is missing: the file is cut short")
        _refuse_lines(section.lines[1:], f"after {keyword}")
        return _paired(section.lines[0], fields, section.lines[0].words())

    def entries(self, keyword: str, entry: Callable[[_Line], Node], counted: bool = True) -> Node:
        section = self.take(keyword)
        if counted and section.value.number() != len(section.lines):
            count = section.value.number()
            found = len(section.lines)
            last = section.lines[-1].number if section.lines else section.value.line
            cause = f"the count {keyword} = {count} disagrees with its list of {found}"
            if found > count:
                cause += f", which goes on with {shown(section.lines[count].text)}"
            elif last == self.last_line:
                cause += ": the file may be cut short"
            raise section.value.fail(cause)
        return Node([entry(line) for line in section.lines], section.value.line)


def _refuse_lines(lines: list[_Line], where: str) -> None:
    if lines:
        raise InputError(f"unexpected {shown(lines[0].text)} {where}", line=lines[0].number)


def _paired(line: _Line, fields: Sequence[str], words: list[Node]) -> list[tuple[str, Node]]:
    if len(words) != len(fields):
        cause = f"expected {len(fields)} values ({', '.join(fields)}) "
        cause += f"but found {len(words)} in {shown(line.text)}"
        if len(words) < len(fields):
            cause += ": the line is cut short"
        raise InputError(cause, line=line.number)
    return list(zip(fields, words, strict=True))


def _plain(fields: Sequence[str], names: int | None = None) -> Callable[[_Line], Node]:
    return lambda line: record(line.number, _paired(line, fields, line.words(names)))


def _with_list(fields: Sequence[str]) -> Callable[[_Line], Node]:
    """An entry whose last field is a count followed by that many names."""

    def entry(line: _Line) -> Node:
        words = line.words()
        *pairs, (key, count) = _paired(line, fields, words[: len(fields)])
        listed = words[len(fields) :]
        if count.number() != len(listed):
            raise count.fail(f"the count {count.number()} disagrees with its list of {len(listed)}")
        return record(line.number, [*pairs, (key, Node(listed, line.number))])

    return entry


def _skill(line: _Line) -> Node:
    return _paired(line, ["skill"], line.words())[0][1]


def _requirement(line: _Line) -> Node:
    words = line.words(2)
    if len(words) != 16:
        cause = "expected a shift, a skill and 7 pairs (minimum,optimum), but the line is"
        cause += f" {'cut short' if len(words) < 16 else 'longer'}: {shown(line.text)}"
        raise InputError(cause, line=line.number)
    days = [
        record(line.number, _paired(line, keys.COVER, words[at : at + 2])) for at in range(2, 16, 2)
    ]
    return record(line.number, _paired(line, keys.REQUIREMENT, words[:2] + days))


def _scenario(file: _Sections) -> list[tuple[str, Node]]:
    return [
        ("id", file.value("SCENARIO")),
        ("numberOfWeeks", file.value("WEEKS")),
        ("skills", file.entries("SKILLS", _skill)),
        ("shiftTypes", file.entries("SHIFT_TYPES", _plain(keys.SHIFT, names=1))),
        (
            "forbiddenShiftTypeSuccessions",
            file.entries(_SUCCESSIONS, _with_list(keys.SUCCESSION), counted=False),
        ),
        ("contracts", file.entries("CONTRACTS", _plain(keys.CONTRACT, names=1))),
        ("nurses", file.entries("NURSES", _with_list(keys.NURSE))),
    ]


def _week(file: _Sections) -> list[tuple[str, Node]]:
    return [
        *file.heading("WEEK_DATA", ["scenario"]),
        ("requirements", file.entries("REQUIREMENTS", _requirement, counted=False)),
        ("shiftOffRequests", file.entries("SHIFT_OFF_REQUESTS", _plain(keys.REQUEST))),
    ]


def _history(file: _Sections) -> list[tuple[str, Node]]:
    return [
        *file.heading("HISTORY", ["week", "scenario"]),
        ("nurseHistory", file.entries("NURSE_HISTORY", _plain(keys.NURSE_HISTORY), counted=False)),
    ]


def _roster(file: _Sections) -> list[tuple[str, Node]]:
    # The organisers' sample solutions end in their solver's statistics.
    lines = file.left["ASSIGNMENTS"].lines if "ASSIGNMENTS" in file.left else []
    while lines and _TRAILER.match(lines[-1].text) and len(lines[-1].words()) != 4:
        lines.pop()
    return [
        *file.heading("SOLUTION", ["week", "scenario"]),
        ("assignments", file.entries("ASSIGNMENTS", _plain(keys.ASSIGNMENT))),
    ]


_KINDS = {
    "SCENARIO": (SCENARIO, _scenario),
    "WEEK_DATA": (WEEK, _week),
    "HISTORY": (HISTORY, _history),
    "SOLUTION": (ROSTER, _roster),
}


def parse(text: str) -> Parsed:
    file = _Sections(text)
    sections = list(file.left.values())
    for keyword, (kind, fields) in _KINDS.items():
        if keyword in file.left:
            try:
                root = record(file.left[keyword].value.line, fields(file))
            except InputError:
                _refuse_unknown_section(sections)
                raise
            for section in file.left.values():
                raise section.value.fail(f"{section.keyword} does not belong in a {kind} file")
            return Parsed(kind, root)
    raise InputError(f"none of the headers {', '.join(_KINDS)} was found", line=1)


def _refuse_unknown_section(sections: Sequence[_Section]) -> None:
    """Its lines were taken for more entries of the section above, which is the lesser fault."""
    for section in sections:
        # Skills, and a week's scenario, are lone words too.
        names = section.keyword in ("SKILLS", "WEEK_DATA")
        for line in section.lines:
            header = _ANY_HEADER.fullmatch(line.text)
            if header and not (header[4] and (names or line is section.lines[-1])):
                name = header[header.lastindex or 0]
                like = nearest(name, f"{_BARE}|{_VALUED}".split("|"))
                hint = f" (is {like} misspelt?)" if like else ""
                cause = f"the section {shown(name)} is not understood{hint}"
                raise InputError(cause, line=line.number)


def sections_in(title: str) -> Iterator[Node]:
    """The lines above a file's header that look like a section, and not like a title."""
    for number, line in enumerate(title.split("\n"), 1):
        header = _ANY_HEADER.fullmatch(" ".join(line.split()))
        if header and (header[1] or "_" in header[0]):
            yield Node("", number, header[header.lastindex or 0])
