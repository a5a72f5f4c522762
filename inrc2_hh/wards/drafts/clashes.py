"""Which rows of the tables have a part in a clash of musts, and how to soften each."""

from dataclasses import replace

from inrc2_hh.model.kinds import CoverRule, WardRule
from inrc2_hh.model.rota import Rota
from inrc2_hh.model.rule_words import sentence
from inrc2_hh.model.ward import Ward
from inrc2_hh.model.wording import rule_in_words
from inrc2_hh.wards.drafts.opened import Opened
from inrc2_hh.wards.drafts.results import Clash, TableCell
from inrc2_hh.wards.drafts.tables import EditedTables
from inrc2_hh.wards.files.document import COLUMNS, Cell, Table, is_comment

_SOFTENED = "very much"
_TABLES = "cover", "rules", "wishes"


def clashes_of(tables: EditedTables, file: Opened, rota: Rota, explanation: str) -> list[Clash]:
    """The musts that the least bad roster breaks, and then those that the explanation names.

    A rule does not know its row. So the ward is read again with each row's place as its label.
    """
    document = file.document
    marked = {name: _marked(tables, name) for name in _TABLES if tables.rows[name]}
    twin = file.with_document(replace(document, tables=document.tables | marked))
    rules = [breach.rule for breach in twin.score(rota).violations]
    searched = file.searched().ward
    for rule, labelled in zip(searched.rules, twin.searched().ward.rules, strict=True):
        if rule.hard and _is_named(searched, rule, explanation):
            rules.append(labelled)
    places = {_label(name, row): (name, row) for name in _TABLES for row in tables.rows[name]}
    # Nobody can be asked to be less sick.
    musts = (rule for rule in rules if rule.hard and not getattr(rule, "sick", False))
    found = dict.fromkeys(places[rule.label] for rule in musts if rule.label in places)
    return [_clash(tables, name, row) for name, row in found]


def _label(table: str, row: int) -> str:
    return f"row {row} of the table of {table}"


def _marked(tables: EditedTables, name: str) -> Table:
    present = tables.frames[name].columns
    columns = [column for column in COLUMNS[name] if column in present and column != "Label"]
    marked = Table([Cell(column) for column in [*columns, "Label"]])
    for row, cells in tables.rows[name].items():
        texts = [cells[column] for column in columns]
        if any(cell.text for cell in texts) and not is_comment(list(cells.values())):
            marked.rows.append([*texts, Cell(_label(name, row))])
    return marked


def _is_named(ward: Ward, rule: WardRule, explanation: str) -> bool:
    if isinstance(rule, CoverRule):
        lines = {line.strip() for line in explanation.splitlines()}
        words = sentence(ward, rule)
        return any(f"{ward.day_name(day)}: {words}" in lines for day in ward.days_of(rule))
    names = [*rule.who, *(ward.staff[index].name for index in ward.bound_by(rule))]
    is_theirs = not rule.who or any(name in explanation for name in names)
    return is_theirs and rule_in_words(ward, rule) in explanation


def _clash(tables: EditedTables, name: str, row: int) -> Clash:
    def text(column: str) -> str:
        return tables.text((name, row, column))

    days = " to ".join(filter(None, [text("Days"), text("To")]))
    if name == "cover":
        limits = [f"{side.lower()} {text(side)}" for side in ("At least", "At most") if text(side)]
        subject = "Cover"
        parts = [text("Shift"), text("Skill") or text("Group"), *limits, days]
    else:
        subject = text("Who") if text("Who") not in ("", "all") else "Everyone"
        parts = [text("Rule") or text("Wish"), days]
    weight = f"{_SOFTENED}, squared" if "squared" in text("Weight").lower() else _SOFTENED
    softened = [TableCell(name, row, "Weight", weight)]
    if text("Must or should"):
        softened.append(TableCell(name, row, "Must or should", "should"))
    return Clash(f"{subject}: {', '.join(filter(None, parts))}", name, row, softened)
