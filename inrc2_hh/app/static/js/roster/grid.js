// The grid of nurses by days, with cover below and totals beside.
// It is built once for its nurses and days. After that only the cells that change are touched.

import { Cursor } from "../core/cursor.js";
import { button, el } from "../core/dom.js";
import { changed, store } from "../core/store.js";
import { dayName, dayOfMonth, isWeekend, weekday } from "../core/words.js";
import { looks, wordInFull } from "./duties.js";
import { gravity, inWords, marksOf } from "./marks.js";
import { cellReader, keyOf, view } from "./view.js";

const TOTALS = [
  ["hours", "Hours", "Paid hours"],
  ["shifts", "Shifts", "Shifts"],
  ["nights", "Nights", "Nights"],
  ["weekends", "W/E", "Weekends worked"],
];
// More rows of cover than this would crowd the nurses out, so they start folded.
const COVER_ROWS_SHOWN = 6;
const COVER_ROW_PIXELS = 22;

export const table = el("table.roster", {
  role: "grid",
  tabindex: 0,
  "aria-label": "Roster",
  "aria-multiselectable": "true",
});
export const frame = el("div.roster-frame", {}, table);
export const cursor = new Cursor(table, () => table.dispatchEvent(new Event("moved")));

let shape = "";
let parts = null;
let showsCover = null;
const painted = new WeakMap();

export function drawGrid() {
  const roster = store.ward.roster;
  const names = (rows) => rows.map((row) => row.name);
  const needed = JSON.stringify([
    roster.dates_before,
    roster.dates,
    names(roster.nurses),
    names(roster.cover),
    roster.duties,
  ]);
  if (needed !== shape) {
    shape = needed;
    build(roster);
  }
  // The marks and the sums are of the roster that is entered, and not of a preview.
  const marks = marksOf(view.preview ? [] : roster.broken);
  table.classList.toggle("previewing", Boolean(view.preview));
  paintNurses(roster, marks);
  paintCover(roster, marks);
}

/** Select a block, and give the grid the focus. */
export function goTo(active, anchor = active) {
  table.focus({ preventScroll: true });
  cursor.select(active, anchor);
}

function build(roster) {
  const isAnotherPeriod = parts?.first !== roster.dates[0];
  const lastColumn = roster.dates.length - 1;
  const lastRow = roster.nurses.length - 1;
  const dayHeading = (date, column) => {
    const onclick = () => column >= 0 && goTo({ row: 0, column }, { row: lastRow, column });
    const attributes = { scope: "col", "aria-label": dayName(date), title: dayName(date), onclick };
    const heading = el(
      "th",
      attributes,
      el("small", {}, weekday(date).slice(0, 2)),
      dayOfMonth(date),
    );
    heading.className = `day ${dayLook(date)} ${column < 0 ? "before" : ""}`;
    return heading;
  };
  const head = el(
    "tr",
    {},
    el("th.name", { scope: "col" }, "Nurse"),
    roster.dates_before.map((date) => dayHeading(date, -1)),
    roster.dates.map(dayHeading),
    TOTALS.map(([name, label, title]) => el(`th.total.${name}`, { scope: "col", title }, label)),
  );
  const nurses = roster.nurses.map((nurse, row) => {
    const onclick = () => goTo({ row, column: 0 }, { row, column: lastColumn });
    return {
      name: el("th", { scope: "row", onclick }),
      before: roster.dates_before.map(() => el("td")),
      cells: roster.dates.map((_, column) => el("td", { id: `cell-${row}-${column}` })),
      totals: TOTALS.map(() => el("td")),
    };
  });
  const coverLine = (name) => ({
    name,
    before: roster.dates_before.map(() => el("td.before")),
    cells: roster.dates.map(() => el("td")),
    totals: [el("td.rest", { colspan: TOTALS.length })],
  });
  const fold = button(
    "Cover",
    () => {
      showsCover = !isCoverShown();
      changed();
    },
    { kind: "fold" },
  );
  const summary = coverLine(el("th.name", { scope: "row" }, fold));
  const cover = roster.cover.map(({ name }) =>
    coverLine(el("th.name", { scope: "row", title: name }, name)),
  );
  const line = ({ name, before, cells, totals }) => el("tr", {}, name, before, cells, totals);
  const foot = el("tfoot", {}, [summary, ...cover].map(line));
  table.replaceChildren(el("thead", {}, head), el("tbody", {}, nurses.map(line)), foot);
  setWidths(roster);
  parts = { nurses, summary, cover, fold, foot, first: roster.dates[0] };
  cursor.setCells(nurses.map((nurse) => nurse.cells));
  if (isAnotherPeriod) cursor.select({ row: 0, column: 0 });
}

function setWidths(roster) {
  const ruler = document.createElement("canvas").getContext("2d");
  const family = getComputedStyle(table).fontFamily;
  const widest = (texts, font) => {
    ruler.font = `${font} ${family}`;
    return Math.ceil(Math.max(...texts.map((text) => ruler.measureText(text).width)));
  };
  const names = [...roster.nurses, ...roster.cover].map((row) => row.name);
  const codes = roster.duties.filter((duty) => duty.is_shift).map((duty) => duty.code);
  const widths = {
    "--name": `clamp(76px, ${widest(names, "13px") + 16}px, 170px)`,
    "--day": `max(21px, ${widest(codes, "600 12px") + 4}px)`,
    "--days": roster.dates.length,
    "--days-before": roster.dates_before.length,
  };
  for (const [name, value] of Object.entries(widths)) frame.style.setProperty(name, value);
}

function dayLook(date) {
  return `${isWeekend(date) ? "weekend" : ""} ${weekday(date) === "Sun" ? "sunday" : ""}`;
}

function isCoverShown() {
  return showsCover ?? store.ward.roster.cover.length <= COVER_ROWS_SHOWN;
}

function paint(element, text, classes, title = "") {
  const signature = `${text}\n${classes}\n${title}`;
  if (painted.get(element) === signature) return;
  painted.set(element, signature);
  element.textContent = text;
  element.className = classes;
  element.title = title;
}

function paintNurses(roster, marks) {
  const lookOf = looks();
  const read = cellReader();
  const preview = new Map((view.preview ?? []).map((change) => [keyOf(change), change.word]));
  const dayLooks = roster.dates.map(dayLook);
  const dayNames = roster.dates.map(dayName);
  roster.nurses.forEach((nurse, row) => {
    const { name, before, cells, totals } = parts.nurses[row];
    const own = marks.nurses.get(nurse.name) ?? [];
    const about = [`${nurse.name}, ${nurse.share}%`, ...own.map(inWords)];
    paint(name, nurse.name, `name ${gravity(own)}`, about.join("\n"));
    nurse.before.forEach((word, at) => {
      const { code, look } = lookOf.get(word);
      const title = `${dayName(roster.dates_before[at])}, before this period: ${wordInFull(word)}`;
      paint(before[at], code, `before ${look}`, title);
    });
    cells.forEach((element, column) => {
      const cell = read({ row, column });
      const isProposed = preview.has(keyOf(cell));
      const word = isProposed ? preview.get(keyOf(cell)) || emptied(cell.word) : cell.word;
      // A pasted code shows as it is until the server has read it.
      const { code, look } = lookOf.get(word) ?? { code: word, look: "unplanned" };
      const rules = marks.cells.get(keyOf(cell)) ?? [];
      const classes = [look, dayLooks[column], gravity(rules)];
      const lines = [
        `${nurse.name}, ${dayNames[column]}: ${wordInFull(word)}`,
        ...rules.map(inWords),
      ];
      if (cell.isPinned) {
        classes.push("pinned");
        lines[0] += ", pinned";
      }
      if (isProposed && view.ringsPreview) classes.push("proposed");
      if (isWaitingForSwap(row, column)) classes.push("swapping");
      paint(element, code, classes.join(" "), lines.join("\n"));
    });
    TOTALS.forEach(([total], at) => {
      paint(totals[at], Math.round(nurse[total] * 10) / 10, `total ${total}`);
    });
  });
}

/** A proposal empties a cell only where the nurse is away. */
function emptied(word) {
  return word === null || word === "sick" ? word : "leave";
}

function isWaitingForSwap(row, column) {
  const block = view.swapping;
  if (!block) return false;
  return block.top <= row && row <= block.bottom && block.left <= column && column <= block.right;
}

function paintCover(roster, marks) {
  parts.fold.setAttribute("aria-expanded", String(isCoverShown()));
  parts.foot.classList.toggle("folded", !isCoverShown());
  // More rows than fit are reached by scrolling to the grid's end.
  const isLong = roster.cover.length > 2 * COVER_ROWS_SHOWN;
  parts.foot.classList.toggle("long", isCoverShown() && isLong);
  roster.dates.forEach((date, column) => {
    const rules = marks.cover.get(date) ?? [];
    const isMet = roster.is_planned && !view.preview && !rules.length;
    const title = rules.map(inWords).join("\n") || (isMet ? "Cover is as asked" : "");
    const classes = `summary ${dayLook(date)} ${gravity(rules)}`;
    paint(parts.summary.cells[column], rules.length || (isMet ? "✓" : ""), classes, title);
    roster.cover.forEach(({ name, have, asked }, row) => {
      const own = marks.cover.get(keyOf({ nurse: name, date })) ?? [];
      const lines = [
        `${name}, ${dayName(date)}: ${have[column]}, asked: ${asked[column]}`,
        ...own.map(inWords),
      ];
      const element = parts.cover[row].cells[column];
      paint(element, have[column], `${dayLook(date)} ${gravity(own)}`, lines.join("\n"));
    });
  });
  roster.cover.forEach(({ asked }, row) => {
    const text = `asked: ${[...new Set(asked)].join(", ")}`;
    paint(parts.cover[row].totals[0], text, "rest", text);
  });
  const rowsInView = isCoverShown() && !isLong ? roster.cover.length + 1 : 1;
  frame.style.scrollPaddingBottom = `${rowsInView * COVER_ROW_PIXELS}px`;
}
