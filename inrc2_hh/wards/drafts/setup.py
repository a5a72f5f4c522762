"""The tables as the page shows them, and a rule tried out while it is typed."""

from collections.abc import Mapping

from inrc2_hh.formats.tree import tidy
from inrc2_hh.wards.drafts import results
from inrc2_hh.wards.drafts.reading import Reading, period_beside
from inrc2_hh.wards.drafts.results import Column, CommonRule, RuleReading, Span, TableRow
from inrc2_hh.wards.drafts.saved import TABLES
from inrc2_hh.wards.files.document import COLUMNS, Cell, Table
from inrc2_hh.wards.files.messages import SheetCell
from inrc2_hh.wards.files.sentences.examples import EXAMPLES, nearest_examples

# These name no shift and no nurse, so they suit any ward.
COMMON_RULES = [
    CommonRule("at least 11 hours between shifts", "must"),
    CommonRule("at most 5 working days in a row", "must"),
    CommonRule("at most 3 nights in a row", "must"),
    CommonRule("2 days off after nights", "must"),
    CommonRule("at most 48 hours a week", "must"),
    CommonRule("140 to 165 hours a month, pro rata", "medium"),
    CommonRule("at least 2 days off in a row", "medium"),
    CommonRule("no lone night", "medium"),
    CommonRule("whole weekends", "medium"),
    CommonRule("at most 2 weekends in a row", "medium"),
    CommonRule("a fair share of nights", "a lot"),
    CommonRule("a fair share of weekends", "a lot"),
]
# Few wards need these columns, so they show only where the workbook has them.
RARE_COLUMNS = "Label", "Before", "Carried", "Replaces"
_SUGGESTED = 6
_NOT_YET = "rules are read once the ward's dates, its staff and its shifts have no fault"


def setup_of(reading: Reading, notes: list[results.Finding]) -> results.Setup:
    tables = [_table(reading, name) for name in TABLES]
    findings = [*reading.findings, *notes]
    period = reading.period
    if period is None:
        return results.Setup(tables, findings, COMMON_RULES, None, None, None)
    before = Span(*period_beside(period, -1))
    after = Span(*period_beside(period, 1))
    return results.Setup(tables, findings, COMMON_RULES, Span(*period), before, after)


def _table(reading: Reading, name: str) -> results.Table:
    titles = dict(reading.tables.saved.frames[name].titles)
    for column in COLUMNS[name]:
        if column not in RARE_COLUMNS or column in reading.tables.frames[name].columns:
            titles.setdefault(column, column)
    readings = reading.readings if name == "rules" else {}
    rows = []
    for row, cells in reading.tables.rows[name].items():
        texts = {column: cell.text for column, cell in cells.items() if cell.text}
        formulas = [column for column, cell in cells.items() if cell.formula]
        rows.append(TableRow(row, texts, formulas, readings.get(row, "")))
    columns = [Column(column, title) for column, title in titles.items()]
    return results.Table(name, columns, rows, reading.tables.next_row(name))


def try_rule(reading: Reading, sentence: str, others: Mapping[str, str]) -> RuleReading:
    """`others` are the rest of its row. Only suggestions that this ward can read are offered."""
    sentence = tidy(sentence)
    candidates = _like(sentence)
    title = reading.tables.frames["rules"].title

    def row_of(row: int, texts: Mapping[str, str]) -> list[Cell]:
        columns = enumerate(COLUMNS["rules"], 1)
        return [Cell(tidy(texts.get(name, "")), SheetCell(title, row, at)) for at, name in columns]

    table = Table(row_of(1, {column: column for column in COLUMNS["rules"]}))
    if sentence:
        table.rows.append(row_of(2, {**others, "Rule": sentence}))
    table.rows += [row_of(row, {"Rule": text}) for row, text in enumerate(candidates, 3)]
    readings, faults = reading.rules_read(table)
    if not readings and not faults:
        return RuleReading("", _NOT_YET, [])
    suggestions = [text for row, text in enumerate(candidates, 3) if row in readings]
    return RuleReading(readings.get(2, ""), faults.get(2, ""), suggestions)


def _like(sentence: str) -> list[str]:
    """First the examples that hold every word typed so far, and then the nearest in meaning."""
    words = [word for word in sentence.lower().split() if not word.isdigit()]
    holding = [text for text in EXAMPLES if all(word in text.lower() for word in words)]
    nearest = nearest_examples(sentence) if sentence else []
    found = [text for text in dict.fromkeys([*holding, *nearest]) if text != sentence]
    return found[:_SUGGESTED]
