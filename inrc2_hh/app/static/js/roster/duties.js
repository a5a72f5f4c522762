// How each word of the roster looks: its code, and the class that colours it.

import { el } from "../core/dom.js";
import { store } from "../core/store.js";

const TINTS = 7;
const NIGHT_TINTS = 2;

/** A Map from each word to its `code` and `look`. Null is for a day on which a nurse is not employed. */
export function looks() {
  const found = new Map([
    ["", { code: "", look: "unplanned" }],
    [null, { code: "", look: "outside" }],
  ]);
  let days = 0;
  let nights = 0;
  for (const { word, code, is_shift, is_night } of store.ward.roster.duties) {
    let look = word;
    if (is_night) {
      look = `night-${nights % NIGHT_TINTS}`;
      nights += 1;
    } else if (is_shift) {
      look = `tint-${days % TINTS}`;
      days += 1;
    }
    found.set(word, { code: code === "-" ? "–" : code, look });
  }
  return found;
}

export function chip(word) {
  const { code, look } = looks().get(word) ?? { code: "?", look: "unplanned" };
  return el(`span.chip.${look}`, { "aria-hidden": "true" }, code);
}

export function wordInFull(word) {
  if (word === null) return "not employed";
  return word || "not planned";
}
