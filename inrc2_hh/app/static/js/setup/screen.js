// The screen Set up: the list of tables, and the one that is open.

import { addressOf } from "../core/address.js";
import { button, el, redraw } from "../core/dom.js";
import { edit, store } from "../core/store.js";
import { counted } from "../core/words.js";
import { commonRules } from "./common_rules.js";
import { dateOrderQuestion } from "./date_order.js";
import { GUIDE, tableNamed } from "./guide.js";
import { remark, TableView } from "./table.js";

const STEPS = ["staff", "shifts", "cover", "wishes", "rules"];
const LOOSE_FINDINGS_SHOWN = 6;
const KEYS =
  "Type in a cell, or paste from Excel with Ctrl+V. Enter edits a cell, and Delete empties it.";

const view = new TableView();
const list = el("nav.tables", { "aria-label": "Tables" });
const top = el("div.table-top");
const foot = el("div.table-foot");
const aside = el("aside.common");
const beside = el("div.beside", {}, view.element, aside);
const body = el("section.table-body", {}, top, view.pasteNote, beside, foot);

export const setupScreen = {
  element: el("div.setup", {}, list, body),
  focus: () => view.grid.focus({ preventScroll: true }),

  draw(table) {
    const name = Object.hasOwn(GUIDE, table) ? table : STEPS[0];
    redraw(
      list,
      Object.keys(GUIDE).map((each) => link(each, name)),
    );
    const { title, help } = GUIDE[name];
    const question = dateOrderQuestion(name, setupScreen.focus);
    redraw(top, el("h1", {}, title), el("p.muted", {}, help), loose(name), question);
    aside.hidden = name !== "rules";
    redraw(aside, name === "rules" && commonRules());
    const remove = button("Delete selected rows", () => view.deleteRows(), {
      title: "Ctrl+Delete",
    });
    redraw(foot, remove, el("span.muted", {}, KEYS), onward(name));
    view.draw(name);
  },
};

function link(name, shown) {
  const own = store.ward.setup.findings.filter((finding) => finding.table === name);
  const faults = own.filter((finding) => finding.is_fault).length;
  const rows = tableNamed(name).rows.length;
  let badge = el("span.count", {}, name === "ward" ? "" : rows);
  if (own.length) badge = el("span.badge.should", {}, counted(own.length, "note"));
  if (faults) badge = el("span.badge.must", {}, counted(faults, "fault"));
  if (faults && !rows) badge = el("span.badge", {}, "to do");
  const href = addressOf(store.name, "setup", name);
  const attributes = { href, "aria-current": name === shown && "page", "data-key": name };
  return el(STEPS.includes(name) ? "a" : "a.minor", attributes, GUIDE[name].title, badge);
}

/** Findings that no row of a table shows: those of its headings, and of other sheets. */
function loose(name) {
  const rows = new Set(tableNamed(name).rows.map((row) => row.row));
  const isLoose = (finding) => {
    if (finding.table !== name) return !finding.table;
    // That a table is still empty is plain to see.
    return !rows.has(finding.row) && Boolean(finding.place || !finding.is_fault);
  };
  const findings = store.ward.setup.findings.filter(isLoose);
  if (!findings.length) return null;
  const items = findings.slice(0, LOOSE_FINDINGS_SHOWN).map(looseFinding);
  const rest = findings.slice(LOOSE_FINDINGS_SHOWN).map(looseFinding);
  const more = rest.length > 0 && el("details", {}, el("summary", {}, `${rest.length} more`), rest);
  return el("div.loose", {}, items, more);
}

function looseFinding(finding) {
  if (!finding.stray) {
    const line = remark(finding);
    if (finding.place)
      line.append(el("span.muted", {}, ` It is at ${finding.place} in the workbook.`));
    return line;
  }
  const text =
    `${finding.stray} has shifts in the roster, and is not on the staff. If she has left, ` +
    "a row under Staff with an Until keeps her past";
  const line = remark({ ...finding, text });
  const setAside = () => edit({ set_aside: finding.stray });
  line.append(" ", button(`Take ${finding.stray} out of the roster`, setAside, { kind: "link" }));
  return line;
}

function onward(name) {
  const next = STEPS.includes(name) && STEPS[STEPS.indexOf(name) + 1];
  const href = next ? addressOf(store.name, "setup", next) : addressOf(store.name, "roster");
  const label = `Next: ${next ? GUIDE[next].title : "Roster"}`;
  return el("a.button.primary", { href, "data-key": "onward" }, label);
}
