// The panel Why not?, which says what each other duty in the active cell would break.

import { button, el } from "../../core/dom.js";
import { edit, store } from "../../core/store.js";
import { costInWords, dayName } from "../../core/words.js";
import { chip, wordInFull } from "../duties.js";
import { cursor, table } from "../grid.js";
import { cellReader } from "../view.js";
import { askingAbout, ruleList } from "./parts.js";

const otherDuties = askingAbout("/why-not");

export function whyPanel() {
  const cell = cellReader()(cursor.active);
  const others = otherDuties(cell);
  const isHere = (rule) =>
    rule.nurse === cell.nurse && rule.first <= cell.date && cell.date <= rule.last;
  return [
    el("h2", {}, `${cell.nurse}, ${dayName(cell.date)}`),
    el("div.line", {}, chip(cell.word), el("strong.grows", {}, `Now ${wordInFull(cell.word)}`)),
    ruleList(store.ward.roster.broken.filter(isHere), cell.nurse),
    el("h3", {}, "If only this cell were changed"),
    others?.map((other) => option(cell, other)),
  ];
}

function option({ nurse, date }, { word, cost, breaks, mends }) {
  const use = () => {
    table.focus({ preventScroll: true });
    edit({ words: [{ nurse, date, word }] });
  };
  const breaksMust = breaks.some((rule) => rule.is_must);
  const outcome = breaksMust
    ? el("span.fault", {}, "breaks a must")
    : el("span.muted", {}, costInWords(cost));
  return el(
    "section.option",
    {},
    el(
      "div.line",
      {},
      chip(word),
      el("strong", {}, word),
      outcome,
      button("Use", use, { "aria-label": `Use ${word}`, "data-key": word }),
    ),
    ruleList(breaks, nurse) || el("p.muted", {}, "It breaks nothing."),
    ruleList(mends, nurse, () => el("span.badge.mends", {}, "Mends")),
  );
}
