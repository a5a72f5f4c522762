// What can be done to the selected cells.

import { changed, edit, store } from "../core/store.js";
import { tell, warn } from "../core/toasts.js";
import { cursor } from "./grid.js";
import { cellAt, cellReader, isAbsence, view } from "./view.js";

const plain = ({ nurse, date }) => ({ nurse, date });

export function selectedCells() {
  return cursor.selected.map(cellReader());
}

async function enter(words) {
  if (view.preview && !store.isSearching) {
    tell("The grid shows a proposal. Accept it or leave it first.");
    return;
  }
  const ward = words.length > 0 && (await edit({ words }));
  const cleared = words.filter(({ word }) => word === "" || word === "off");
  if (ward && cleared.some((cell) => isAbsence(wordIn(ward.roster, cell)))) {
    tell("That leave is entered under Set up, in Leave and wishes. Change it there.");
  }
}

function wordIn(roster, { nurse, date }) {
  return roster.nurses.find(({ name }) => name === nurse)?.words[roster.dates.indexOf(date)];
}

export function fill(word) {
  const differing = selectedCells().filter((cell) => cell.word !== word);
  enter(differing.map((cell) => ({ ...plain(cell), word })));
}

export function togglePins() {
  const cells = selectedCells().filter((cell) => cell.word || cell.isPinned);
  if (!cells.length) {
    tell("Fill a cell in before you pin it.");
  } else if (cells.every((cell) => cell.isPinned)) {
    edit({ unpin: cells.map(plain) });
  } else {
    edit({ pin: cells.map(plain) });
  }
}

/** The first call marks the selection, and the second swaps it with the block at the cursor. */
export function swap() {
  const first = view.swapping;
  const selected = cursor.selected;
  if (!first && selected.length === 2) {
    exchange([selected]);
  } else if (!first) {
    view.swapping = { ...cursor.block, places: selected };
  } else {
    view.swapping = null;
    const { top, left } = cursor.block;
    const moved = ({ row, column }) => ({
      row: row + top - first.top,
      column: column + left - first.left,
    });
    if (top !== first.top || left !== first.left) {
      exchange(first.places.map((place) => [place, moved(place)]));
    }
  }
  changed();
}

function exchange(pairs) {
  const places = pairs.flat();
  if (!places.every(cellAt)) return warn("The cells to swap with would lie outside the grid");
  if (new Set(places.map(({ row, column }) => `${row} ${column}`)).size < places.length) {
    return warn("The two blocks overlap, so they cannot be swapped");
  }
  const read = cellReader();
  if (places.map(read).some(({ word }) => word === null || isAbsence(word))) {
    return warn("Leave, sickness and days outside a contract are not swapped");
  }
  const taking = (place, other) => ({ ...cellAt(place), word: read(other).word });
  return enter(pairs.flatMap(([one, other]) => [taking(one, other), taking(other, one)]));
}

export function copy() {
  const read = cellReader();
  return cursor.rows.map((line) => line.map((place) => read(place).word ?? ""));
}

export function paste(lines) {
  if (lines.length === 1 && lines[0].length === 1) return fill(lines[0][0]);
  const { top, left } = cursor.block;
  const words = lines.flatMap((line, down) =>
    line.map((word, along) => ({ ...cellAt({ row: top + down, column: left + along }), word })),
  );
  if (words.some((change) => !change.date)) {
    return warn("Nothing was pasted, as it would reach beyond the grid. Copy only the days' cells");
  }
  return enter(words);
}
