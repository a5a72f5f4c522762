"""Tables of costs: solvers' results, and reference costs of instances."""

import math
import re
import unicodedata
from collections.abc import Sequence

from inrc2_hh.formats.disk import FilePath, read_text, reading
from inrc2_hh.formats.grids.table import read_table
from inrc2_hh.formats.tree import Node
from inrc2_hh.model.errors import require_distinct, shown

# By solver, instance and trial. An infeasible run costs infinity.
Costs = dict[tuple[str, str, str], float]

_NO_COST = ("", "-", "inf", "infinity", "infeasible", "missing", "n/a", "na", "nan")


def read_costs(path: FilePath) -> Costs:
    """Columns: solver, instance, cost, and optionally trial and feasible. Others are ignored."""
    costs: Costs = {}
    known: dict[str, dict[str, str]] = {"solver": {}, "instance": {}, "trial": {}}
    with reading(path):
        for row in _records(path, ("solver", "instance", "cost")):
            solver = _name(row["solver"], known["solver"])
            instance = _name(row["instance"], known["instance"])
            trial = _name(row["trial"], known["trial"]) if "trial" in row else ""
            if (solver, instance, trial) in costs:
                cause = f"duplicate run of {solver!r} on {instance!r}"
                if trial:
                    cause += f", trial {trial}"
                raise row["cost"].fail(cause)
            cost = _cost(row["cost"])
            if "feasible" in row and not row["feasible"].flag():
                cost = math.inf
            costs[solver, instance, trial] = cost
    return costs


def read_references(path: FilePath, column: str) -> dict[str, float]:
    """One column of a table with a row for each instance, which it may call a ward."""
    with reading(path):
        rows = _records(path, ("instance", column.lower()))
        return {row["instance"].word(): _cost(row[column.lower()]) for row in rows}


def _records(path: FilePath, required: Sequence[str]) -> list[dict[str, Node]]:
    def is_header(titles: list[str]) -> bool:
        return set(required).issubset(_with_instance(titles))

    header, *rows = read_table(read_text(path), is_header, f"the columns {', '.join(required)}")
    titles = _with_instance([title.word().lower() for title in header])
    with header[0].blamed():
        require_distinct("column", [(title, None) for title in titles])
    if not rows:
        raise header[0].fail("the table has no rows")
    return [dict(zip(titles, row, strict=True)) for row in rows]


def _with_instance(titles: list[str]) -> list[str]:
    if "instance" in titles:
        return titles
    return ["instance" if title == "ward" else title for title in titles]


def _name(cell: Node, known: dict[str, str]) -> str:
    """The name as it was first spelt. `known` holds those spellings, by their lower case."""
    if not cell.word():
        raise cell.fail("a name is missing")
    # Spreadsheets turn the trial 1 into 1.0 or 1E+00.
    word = unicodedata.normalize("NFKC", cell.word())
    word = re.sub(r"^([0-9]+)([.,]0+)?([eE]\+?0+)?$", r"\1", word)
    return known.setdefault(word.casefold(), word)


def _cost(cell: Node) -> float:
    word = cell.word()
    if word.lower() in _NO_COST:
        return math.inf
    if re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", word):
        raise cell.fail(f"{word} is ambiguous: write costs with no thousands separator")
    if not re.fullmatch(r"\+?[0-9]{1,15}([.,][0-9]+)?([eE][-+]?[0-9]{1,2})?", word):
        raise cell.fail(
            f"expected a cost that is not negative, or 'infeasible', found {shown(word)}"
        )
    return float(word.replace(",", "."))
