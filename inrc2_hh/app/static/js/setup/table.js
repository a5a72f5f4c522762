// One of the ward's tables, edited as in a spreadsheet.

import { useClipboard } from "../core/clipboard.js";
import { Cursor } from "../core/cursor.js";
import { el } from "../core/dom.js";
import { edit, store } from "../core/store.js";
import { tell } from "../core/toasts.js";
import { sentence } from "../core/words.js";
import { Editor } from "./editor.js";
import { GUIDE, tableNamed } from "./guide.js";
import { pasted } from "./pasting.js";
import { clearing, rowsOf } from "./rows.js";

const WIDE_COLUMNS = ["Name", "Rule", "Value", "Setting", "Who"];

export class TableView {
  constructor() {
    this.grid = el("table.sheet", {
      role: "grid",
      tabindex: 0,
      "aria-multiselectable": "true",
      onkeydown: (event) => this.#takeKey(event),
      ondblclick: (event) => this.cursor.placeOf(event) && this.#type(true),
    });
    // After some Tabs, Enter goes back to the column in which they began, as in Excel.
    this.homeColumn = null;
    this.cursor = new Cursor(this.grid, () => (this.homeColumn = null));
    this.editor = new Editor((...ending) => this.#typed(...ending));
    this.element = el("div.sheet-frame", {}, this.grid, this.editor.element);
    this.pasteNote = el("div.loose", { role: "status", hidden: true });
    useClipboard(this.grid, {
      copy: () => this.cursor.rows.map((line) => line.map((place) => this.#text(place))),
      clear: () => this.#fill(""),
      paste: (lines) => this.#paste(lines),
    });
  }

  draw(name) {
    const isAnother = name !== this.table?.name;
    if (isAnother) {
      this.editor.cancel();
      this.pasteNote.hidden = true;
    }
    this.table = tableNamed(name);
    this.rows = rowsOf(name);
    const findings = store.ward.setup.findings.filter((finding) => finding.table === name);
    const lines = this.rows.map((row, at) => {
      return this.#lines(
        row,
        at,
        findings.filter((finding) => finding.row === row.row),
      );
    });
    this.grid.setAttribute("aria-label", GUIDE[name].title);
    this.grid.dataset.table = name;
    this.grid.replaceChildren(this.#head(), el("tbody", {}, lines));
    this.cursor.setCells(lines.map(([line]) => [...line.children]));
    if (isAnother) this.cursor.select({ row: 0, column: 0 });
    if (this.editor.target) this.editor.cover(this.cursor.cell);
    // A remark that has just appeared may have pushed the active cell out of view.
    if (document.activeElement === this.grid) this.cursor.cell.scrollIntoView({ block: "nearest" });
  }

  deleteRows() {
    const { top, bottom } = this.cursor.block;
    const cells = this.rows.slice(top, bottom + 1).flatMap((row) => clearing(this.table.name, row));
    if (cells.length) edit({ cells });
    this.cursor.select({ row: top, column: 0 });
    this.grid.focus();
  }

  #head() {
    const heading = ({ name, title }) => {
      const kind = WIDE_COLUMNS.includes(name) ? ".wide" : "";
      return el(`th${kind}`, { scope: "col", "data-column": name }, title);
    };
    return el("thead", {}, el("tr", {}, this.table.columns.map(heading)));
  }

  /** A row, and beneath it what there is to say about it. */
  #lines(row, index, findings) {
    const isSpare = index === this.rows.length - 1;
    const example = new Map(Object.entries(isSpare ? GUIDE[this.table.name].example : {}));
    const cells = this.table.columns.map(({ name }, at) => {
      const own = findings.filter((finding) => finding.column === name);
      const isFaulty = own.some(isMistake);
      const cell = el("td.cell", { id: `table-${index}-${at}` }, row.cells.get(name) ?? "");
      cell.classList.toggle("noted", own.length > 0 && !isFaulty);
      if (isFaulty) cell.setAttribute("aria-invalid", "true");
      if (own.length || row.reading) cell.setAttribute("aria-describedby", `remarks-${index}`);
      if (example.get(name) && index === 0) cell.dataset.example = example.get(name);
      if (isSpare && index > 0 && at === 0) cell.dataset.example = "Add a row";
      if (row.formulas.includes(name)) cell.title = "A formula gives this. Typing replaces it.";
      cell.classList.toggle("formula", row.formulas.includes(name));
      return cell;
    });
    const remarks = findings.map(remark);
    if (row.reading) remarks.push(el("p.read-as", {}, `Read as: ${row.reading}`));
    if (!remarks.length) return [el("tr", {}, cells)];
    const beneath = el("td.remarks", { id: `remarks-${index}`, colspan: cells.length }, remarks);
    return [el("tr.remarked", {}, cells), el("tr", {}, beneath)];
  }

  #text({ row, column }) {
    return this.rows[row].cells.get(this.table.columns[column].name) ?? "";
  }

  #takeKey(event) {
    if (this.cursor.takeKey(event)) return;
    const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
    if (event.key === "Tab") {
      if (this.#tab(event.shiftKey ? -1 : 1)) event.preventDefault();
    } else if (event.key === "Enter" && this.homeColumn !== null) {
      this.#enter();
    } else if (event.key === "Enter" || event.key === "F2") {
      event.preventDefault();
      this.#type(true);
    } else if (isCommand && event.key === "Delete") {
      this.deleteRows();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      this.#fill("");
    } else if (!isCommand && (event.key.length === 1 || ["Dead", "Process"].includes(event.key))) {
      this.#type(false); // The key's letter then lands in the field.
    }
  }

  /** Whether there was a cell to go to. If not, Tab leaves the table. */
  #tab(step) {
    const { column } = this.cursor.active;
    if (!this.table.columns[column + step]) return false;
    const home = this.homeColumn ?? column;
    this.cursor.moveBy(0, step);
    this.homeColumn = home;
    return true;
  }

  #enter() {
    const { row, column } = this.cursor.active;
    this.cursor.select({ row: row + 1, column: this.homeColumn ?? column });
  }

  #type(keepsText) {
    const place = this.cursor.active;
    const row = this.rows[place.row];
    const { name, title } = this.table.columns[place.column];
    const others = Object.fromEntries(row.cells);
    const target = { table: this.table.name, row: row.row, column: name, title, others };
    this.editor.open(target, this.cursor.cell, keepsText ? this.#text(place) : "");
  }

  #typed({ table, row, column, others }, text, event) {
    if (event) this.grid.focus({ preventScroll: true });
    const old = Object.hasOwn(others, column) ? others[column] : "";
    if (text !== null && text.trim() !== old) {
      edit({ cells: [{ table, row, column, text: text.trim() }] });
      if (column === "Name" && old && text.trim()) tell(`${old} is now called ${text.trim()}.`);
    }
    if (event?.key === "Tab") this.#tab(event.shiftKey ? -1 : 1);
    if (event?.key === "Enter") this.#enter();
    if (event?.key?.startsWith("Arrow")) this.cursor.takeKey(event);
  }

  #fill(text) {
    const differing = this.cursor.selected.filter((place) => this.#text(place) !== text);
    const cells = differing.map(({ row, column }) => ({
      table: this.table.name,
      row: this.rows[row].row,
      column: this.table.columns[column].name,
      text,
    }));
    if (cells.length) edit({ cells });
  }

  #paste(lines) {
    if (lines.length === 1 && lines[0].length === 1) {
      this.#fill(lines[0][0]);
      return;
    }
    const { cells, leftOut } = pasted(this.table, this.rows, this.cursor.block, lines);
    const text = `this table has no column for these, so they were not pasted: ${leftOut.join(", ")}`;
    this.pasteNote.replaceChildren(remark({ text, is_fault: false }));
    this.pasteNote.hidden = !leftOut.length;
    if (cells.length) edit({ cells });
  }
}

/** A row that is only half typed has a fault, but nothing in it is wrong. */
function isMistake(finding) {
  return finding.is_fault && !finding.text.endsWith(" is empty");
}

export function remark(finding) {
  let label = finding.is_fault ? "To do: " : "Note: ";
  if (isMistake(finding)) label = "Fault: ";
  const kind = isMistake(finding) ? "fault" : "note";
  return el(`p.${kind}`, {}, el("strong", {}, label), sentence(finding.text));
}
