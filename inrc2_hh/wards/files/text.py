"""Our text format: a first line with its version, then tables under `[names]`."""

import re

from inrc2_hh.formats.tree import require_room, tidy
from inrc2_hh.model.errors import InputError, nearest, shown
from inrc2_hh.wards.files.document import (
    COLUMNS,
    FORMAT,
    VERSION,
    Cell,
    Document,
    Table,
    is_comment,
    table_named,
)

_OPENING = re.compile(r"^[^\S\n]*inrc2-hh[^\S\n]+ward\b(.*)$", re.IGNORECASE | re.MULTILINE)
_SECTION = re.compile(r"\[([^\[\]|]*)\]")
_RULER = re.compile(r"[-:| ]*---[-:| ]*")
_FIELD = re.compile(r"((?:[^|\\]|\\.?)*)(?:\||$)")
_WIDEST_PADDING = 32


def is_ward_text(text: str) -> bool:
    return bool(_OPENING.search(text[:20_000]))


def parse(text: str) -> Document:
    require_room(max(text.count("\n"), text.count("|") // 5), 1)
    opening = _OPENING.search(text)
    assert opening
    first = text.count("\n", 0, opening.start()) + 1
    require_version(tidy(opening[1]), first)
    table: Table | None = Table([Cell(name, first) for name in COLUMNS["ward"]])
    assert table
    document = Document({"ward": table})
    name = "ward"
    is_fenced = False
    for number, line in enumerate(text.split("\n"), 1):
        words = tidy(line)
        if number == first or not words or _RULER.fullmatch(words):
            continue
        if number < first or words.startswith("#"):  # What is above the first line is a title.
            if number < first and (_SECTION.fullmatch(words) or "|" in words):
                document.faults.append((number, f"this stands above the line '{FORMAT} {VERSION}'"))
            if table:
                table.rows.append([Cell(tidy(f"# {words.lstrip('#')}"), number)])
        elif section := _SECTION.fullmatch(words):
            name = table_named(section[1]) or ""
            table = None
            if not name:
                like = nearest(section[1], COLUMNS)
                hint = f" (is [{like}] misspelt?)" if like else ""
                document.faults.append(
                    (number, f"the section {shown(words)} is not understood{hint}")
                )
            elif name in document.tables and name != "ward":
                document.faults.append((number, f"[{name}] is given twice"))
            else:
                table = document.tables.setdefault(name, Table([]))
        elif table and name == "ward":
            key, *value = re.split(r"[:=|]", words, maxsplit=1)
            table.rows.append([Cell(tidy(key), number), Cell(tidy("".join(value)), number)])
        elif table:
            is_fenced = is_fenced if table.header else words.startswith("|")
            cells = _cells(line.lstrip().removeprefix("|") if is_fenced else line, number)
            if table.header:
                table.rows.append(cells)
            else:
                table.header = cells
    return document


def require_version(version: str, line: int | None = None) -> None:
    if version not in [str(number) for number in range(1, VERSION + 1)]:
        cause = f"the format's version is {shown(version)}, and {VERSION} is the newest known"
        raise InputError(cause, line=line)


def _cells(line: str, number: int) -> list[Cell]:
    """Tabs part cells too, so that a table can be pasted from a spreadsheet."""
    if "|" not in line:
        fields = line.split("\t")
    else:
        fields = _FIELD.findall(line) if "\\" in line else line.split("|")
    cells = [Cell(tidy(re.sub(r"\\([|\\#\[-])", r"\1", field)), number) for field in fields]
    while cells and not cells[-1].text:
        cells.pop()
    return cells


def spell(document: Document) -> str:
    lines = [f"{FORMAT} {VERSION}"]
    for name, table in document.tables.items():
        if name == "ward":
            rows = ([cell.text for cell in row] for row in table.rows)
            lines += [row[0] if row[0].startswith("#") else ": ".join(row) for row in rows]
        else:
            lines += ["", f"[{name}]", *_lines(table)]
    return "\n".join(line.rstrip() for line in lines) + "\n"


def _lines(table: Table) -> list[str]:
    texts = [[_escaped(cell.text) for cell in row] for row in [table.header, *table.rows]]
    comments = [False, *map(is_comment, table.rows)]
    widths = [0] * max(map(len, texts))
    for row, is_skipped in zip(texts, comments, strict=True):
        for column, text in enumerate([] if is_skipped else row):
            widths[column] = max(widths[column], min(len(text), _WIDEST_PADDING))
    return [
        " ".join(filter(None, (cell.text for cell in cells)))
        if is_skipped
        else " | ".join(map(str.ljust, row, widths))
        for cells, row, is_skipped in zip([table.header, *table.rows], texts, comments, strict=True)
    ]


def _escaped(text: str) -> str:
    return re.sub(r"([|\\]|^[#\[]|^-(?=--))", r"\\\1", text)
