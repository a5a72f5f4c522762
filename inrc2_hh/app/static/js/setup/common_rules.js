// The short list of rules that many wards have. A tick adds one to the table of rules.

import { el } from "../core/dom.js";
import { edit, store } from "../core/store.js";
import { clearing, rowsOf } from "./rows.js";

export function commonRules() {
  const common = store.ward.setup.common_rules;
  const group = (title, isMust) => {
    const rules = common.filter(({ weight }) => (weight === "must") === isMust);
    return el("fieldset", {}, el("legend", {}, title), rules.map(tickBox));
  };
  return [el("h2", {}, "Common rules"), group("Musts", true), group("Shoulds", false)];
}

function tickBox({ rule, weight }) {
  const isForAll = (row) => ["", "all"].includes(row.cells.get("Who") ?? "");
  const own = rowsOf("rules").filter((row) => row.cells.get("Rule") === rule && isForAll(row));

  function onchange() {
    if (own.length) {
      edit({ cells: own.flatMap((row) => clearing("rules", row)) });
      return;
    }
    const texts = { Who: "all", Rule: rule, "Must or should": "must" };
    if (weight !== "must") Object.assign(texts, { "Must or should": "should", Weight: weight });
    const row = rowsOf("rules").at(-1).row;
    const cell = ([column, text]) => ({ table: "rules", row, column, text });
    edit({ cells: Object.entries(texts).map(cell) });
  }

  const box = el("input", {
    type: "checkbox",
    checked: own.length > 0,
    "data-key": rule,
    onchange,
  });
  return el("label.tick", {}, box, rule);
}
