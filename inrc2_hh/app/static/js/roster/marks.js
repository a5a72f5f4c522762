// The broken rules, sorted by the cell, the nurse or the row of cover at which each is marked.

import { daysName } from "../core/words.js";
import { keyOf } from "./view.js";

export function marksOf(broken) {
  const marks = { cells: new Map(), nurses: new Map(), cover: new Map() };
  for (const rule of broken) {
    if (rule.nurse !== null && !rule.dates.length) add(marks.nurses, rule.nurse, rule);
    for (const date of rule.dates) {
      if (rule.nurse !== null) {
        add(marks.cells, keyOf({ nurse: rule.nurse, date }), rule);
      } else {
        add(marks.cover, keyOf({ nurse: rule.cover, date }), rule);
        add(marks.cover, date, rule);
      }
    }
  }
  return marks;
}

function add(map, key, rule) {
  if (!map.has(key)) map.set(key, []);
  map.get(key).push(rule);
}

/** The class for a place that has these broken rules. */
export function gravity(rules) {
  if (!rules.length) return "";
  return rules.some((rule) => rule.is_must) ? "breaks-must" : "breaks-should";
}

/** A nurse who is `known` already is not named again. */
export function whoAndWhen(rule, known = undefined) {
  const when = daysName(rule.first, rule.last);
  return rule.nurse === known ? when : `${rule.nurse ?? "Cover"}, ${when}`;
}

export function inWords(rule) {
  return `${rule.is_must ? "Must" : "Should"}: ${rule.text}`;
}
