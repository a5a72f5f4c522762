// What the roster's screen shows besides the ward itself, and the roster's cells as they are shown.

import { changed, store } from "../core/store.js";

export const view = {
  /** The side panel: broken, why, sick, mend or search; or null while it is closed. */
  panel: "broken",
  /** Changes that the grid shows without their being entered, and whether to ring them. */
  preview: null,
  ringsPreview: false,
  /** The block that is waiting to be swapped with another. */
  swapping: null,
};

export function showPanel(panel) {
  view.panel = panel;
  changed();
}

export function setPreview(changes, rings = false) {
  view.preview = changes;
  view.ringsPreview = rings;
}

export const keyOf = ({ nurse, date }) => `${date} ${nurse}`;

/** The nurse and date of a place in the grid, or undefined if it lies outside. */
export function cellAt({ row, column }) {
  const { nurses, dates } = store.ward.roster;
  return nurses[row] && dates[column] && { nurse: nurses[row].name, date: dates[column] };
}

/** A function from a place to its `word` and whether it `isPinned`, with the edits on their way. */
export function cellReader() {
  const words = new Map();
  const pins = new Map();
  for (const step of store.pending) {
    for (const change of step.words ?? []) words.set(keyOf(change), change.word);
    for (const cell of step.pin ?? []) pins.set(keyOf(cell), true);
    for (const cell of step.unpin ?? []) pins.set(keyOf(cell), false);
  }
  return (place) => {
    const cell = cellAt(place);
    const nurse = store.ward.roster.nurses[place.row];
    return {
      ...cell,
      word: words.get(keyOf(cell)) ?? nurse.words[place.column],
      isPinned: pins.get(keyOf(cell)) ?? nurse.pinned.includes(cell.date),
    };
  };
}

export function isAbsence(word) {
  return word === "leave" || word === "sick";
}

export function isShift(word) {
  return store.ward.roster.duties.some((duty) => duty.is_shift && duty.word === word);
}
