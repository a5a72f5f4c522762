// A table's rows as they are shown: the server's, with the edits that are on their way.

import { store } from "../core/store.js";
import { tableNamed } from "./guide.js";

/** Each has its `row` on the sheet and its `cells`, a Map. The last one is empty, to type in. */
export function rowsOf(name) {
  const table = tableNamed(name);
  const rows = new Map();
  for (const row of table.rows) {
    rows.set(row.row, { ...row, cells: new Map(Object.entries(row.cells)) });
  }
  for (const cell of store.pending.flatMap((step) => step.cells ?? [])) {
    if (cell.table !== name) continue;
    if (!rows.has(cell.row)) rows.set(cell.row, emptyRow(cell.row));
    rows.get(cell.row).cells.set(cell.column, cell.text);
  }
  const isFilled = (row) => row.formulas.length || [...row.cells.values()].some(Boolean);
  const filled = [...rows.values()].filter(isFilled).sort((one, other) => one.row - other.row);
  return [...filled, emptyRow(Math.max(table.next_row, (filled.at(-1)?.row ?? 0) + 1))];
}

function emptyRow(row) {
  return { row, cells: new Map(), formulas: [], reading: "" };
}

/** The edits that empty a row. */
export function clearing(table, row) {
  return [...row.cells.keys()].map((column) => ({ table, row: row.row, column, text: "" }));
}
