// The panel that lists what the roster breaks.

import { addressOf } from "../../core/address.js";
import { button, el } from "../../core/dom.js";
import { changed, store } from "../../core/store.js";
import { counted, periodName } from "../../core/words.js";
import { whoAndWhen } from "../marks.js";
import { badge, showCells, verdict } from "./parts.js";

const AT_A_TIME = 50;
let listed = AT_A_TIME;

export function brokenPanel() {
  const roster = store.ward.roster;
  const rest = roster.broken.length - listed;
  const showMore = () => {
    listed += AT_A_TIME;
    changed();
  };
  return [
    roster.is_planned ? planned(roster) : unplanned(),
    notes(),
    el("ul.broken", {}, roster.broken.slice(0, listed).map(item)),
    rest > 0 &&
      button(`Show more of the other ${rest}`, showMore, { kind: "link", "data-key": "more" }),
  ];
}

function planned(roster) {
  return [
    verdict(roster),
    roster.empty_cells > 0 &&
      el("p.muted", {}, `${counted(roster.empty_cells, "cell")} not planned, and counted as off.`),
    !roster.broken.length && el("p.muted", {}, "No rule and no wish is broken."),
  ];
}

function unplanned() {
  const hasCover = store.ward.setup.tables.some(
    ({ name, rows }) => name === "cover" && rows.length,
  );
  const cover = el("a", { href: addressOf(store.name, "setup", "cover") }, "Cover");
  return [
    el("h2", {}, `${periodName(store.ward.setup.period)} is not planned yet`),
    !hasCover && el("p.note", {}, "No shift needs anybody yet. Say how many under ", cover, "."),
    el("p", {}, "Press Plan, and the empty cells are filled in."),
    el(
      "p.muted",
      {},
      "If some duties are decided already, type their codes into the grid first. They will stay.",
    ),
  ];
}

function notes() {
  const findings = store.ward.setup.findings;
  if (!findings.length) return null;
  const href = addressOf(store.name, "setup", findings[0].table ?? "staff");
  return el(
    "p.note",
    {},
    el("a", { href }, `Read ${counted(findings.length, "note")} on the set-up`),
    ".",
  );
}

function item(rule, at) {
  const onclick = () => showCells(rule.nurse, rule.first, rule.last);
  const heading = el("span.line", {}, el("strong", {}, whoAndWhen(rule)), badge(rule));
  return el(
    "li",
    {},
    el("button.item", { type: "button", onclick, "data-key": `broken ${at}` }, heading, rule.text),
  );
}
