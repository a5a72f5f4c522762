// What several panels show.

import { button, el } from "../../core/dom.js";
import { ask, changed, store } from "../../core/store.js";
import { counted, dayName } from "../../core/words.js";
import { chip } from "../duties.js";
import { goTo } from "../grid.js";
import { whoAndWhen } from "../marks.js";

const MILLISECONDS_AT_A_CELL = 100;

export function badge(rule) {
  if (rule.is_must) return el("span.badge.must", {}, "Must");
  return el("span.badge.should", {}, counted(rule.cost, "point"));
}

export function ruleList(rules, known, label = badge) {
  const item = (rule) => el("li", {}, label(rule), ` ${whoAndWhen(rule, known)}: ${rule.text}`);
  return rules.length > 0 && el("ul.reasons", {}, rules.map(item));
}

export function move(old, word) {
  const title = `${old || "empty"} to ${word || "away"}`;
  const attributes = { role: "img", "aria-label": title, title };
  return el("span.move", attributes, chip(old), "→", chip(word || "leave"));
}

export function changeList(changes) {
  const item = ({ nurse, date, old, word }) => {
    const where = button(`${nurse}, ${dayName(date)}`, () => showCells(nurse, date), {
      kind: "link",
    });
    return el("li", {}, where, move(old, word));
  };
  return el("ul.changes", {}, changes.map(item));
}

/** Select a nurse's days in the grid. With no nurse, the whole day is selected. */
export function showCells(nurse, first, last = first) {
  const { nurses, dates } = store.ward.roster;
  const columnOf = (date) =>
    date > dates.at(-1) ? dates.length - 1 : Math.max(dates.indexOf(date), 0);
  const row = nurses.findIndex((each) => each.name === nurse);
  const bottom = row < 0 ? nurses.length - 1 : row;
  goTo({ row: Math.max(row, 0), column: columnOf(first) }, { row: bottom, column: columnOf(last) });
}

export function verdict({ musts_broken, cost }) {
  const musts = musts_broken ? `${counted(musts_broken, "must")} broken` : "Every must is met";
  return el(
    "div.verdict",
    {},
    el(musts_broken ? "strong.fault" : "strong.good", {}, musts_broken ? "! " : "✓ ", musts),
    el(
      "span.muted",
      { title: "The points of all broken shoulds. Fewer is better." },
      counted(cost, "point"),
    ),
  );
}

/**
 * A function from a cell to the answer of a route about it. That is undefined until the answer is
 * there, which redraws the page, and null if it was refused.
 */
export function askingAbout(route) {
  let question = null;
  let answer;
  return ({ nurse, date }) => {
    const query = new URLSearchParams({ nurse, date });
    const wanted = `${store.ward.revision} ${query}`;
    if (wanted !== question) {
      question = wanted;
      answer = undefined;
      // A held arrow key passes many cells, and only the last is asked about.
      setTimeout(async () => {
        const given = wanted === question && (await ask("GET", `${route}?${query}`));
        if (wanted !== question) return;
        answer = given;
        changed();
      }, MILLISECONDS_AT_A_CELL);
    }
    return answer;
  };
}
