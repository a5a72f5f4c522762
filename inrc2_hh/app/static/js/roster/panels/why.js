// The panel Why not?, which says what each other duty in the active cell would break.

import { button, el } from "../../core/dom.js";
import { edit } from "../../core/store.js";
import { costInWords, dayName } from "../../core/words.js";
import { chip, wordInFull } from "../duties.js";
import { cursor, table } from "../grid.js";
import { whoAndWhen } from "../marks.js";
import { cellReader } from "../view.js";
import { askingAbout, ruleList } from "./parts.js";

const otherDuties = askingAbout("/why-not");

export function whyPanel() {
  const cell = cellReader()(cursor.active);
  const others = otherDuties(cell);
  return [
    el("h2", {}, `${cell.nurse}, ${dayName(cell.date)}`),
    el("p.muted", {}, `Now ${wordInFull(cell.word)}. With nothing else changed, this is what another duty would do.`),
    others?.map((other) => option(cell, other)),
  ];
}

function option({ nurse, date }, { word, cost, breaks, mends }) {
  const use = () => {
    table.focus({ preventScroll: true });
    edit({ words: [{ nurse, date, word }] });
  };
  const breaksMust = breaks.some((rule) => rule.is_must);
  const outcome = breaksMust ? el("span.fault", {}, "breaks a must") : el("span.muted", {}, costInWords(cost));
  const mended = (rule) => el("li", {}, el("span.badge.mends", {}, "Mends"), ` ${whoAndWhen(rule)}: ${rule.text}`);
  return el(
    "section.option",
    {},
    el("div.line", {}, chip(word), el("strong", {}, word), outcome, button("Use", use, { "aria-label": `Use ${word}`, "data-key": word })),
    ruleList(breaks),
    mends.length > 0 && el("ul.reasons", {}, mends.map(mended)),
    !breaks.length && el("p.muted", {}, "It breaks nothing."),
  );
}
