// The grid by keyboard and by clipboard.

import { useClipboard } from "../core/clipboard.js";
import { changed, store } from "../core/store.js";
import { tell } from "../core/toasts.js";
import { copy, fill, paste, swap, togglePins } from "./actions.js";
import { cursor, table } from "./grid.js";
import { showPanel, view } from "./view.js";

// How long the letters of a code wait for more, when they could still be another code.
const MILLISECONDS_TO_TYPE = 700;

let typed = "";
let timer = null;
// The rest of a code that is entered already, such as the L of AL.
let expected = "";

export function listenToGrid() {
  table.addEventListener("keydown", onKey);
  table.addEventListener("mousedown", settle, { capture: true });
  table.addEventListener("blur", settle);
  table.addEventListener("click", (event) => view.swapping && cursor.placeOf(event) && swap());
  table.addEventListener("dblclick", (event) => cursor.placeOf(event) && showPanel("why"));
  useClipboard(table, { copy, paste, clear: () => fill("") });
}

function onKey(event) {
  if (event.target !== table || event.key === "Shift") return;
  const isCommand = event.ctrlKey || event.metaKey || event.altKey;
  if (!isCommand && /^[\p{L}\p{N}-]$/u.test(event.key)) {
    type(event.key.toLowerCase());
    return;
  }
  const wasTyping = settle();
  if (cursor.takeKey(event) || isCommand) return;
  if (event.key === "Delete" || event.key === "Backspace") {
    fill("");
  } else if (event.key === " ") {
    togglePins();
  } else if (event.key === "/" || (event.key === "Enter" && view.swapping)) {
    swap();
  } else if (event.key === "Enter" && wasTyping) {
    cursor.moveBy(1, 0);
  } else if (event.key === "Enter" || event.key === "?") {
    showPanel("why");
  } else if (event.key === "Escape") {
    view.swapping = null;
    changed();
  } else {
    return;
  }
  event.preventDefault();
}

function dutiesBeginning(letters) {
  const duties = store.ward.roster.duties;
  const by = (field) => duties.filter((duty) => duty[field].toLowerCase().startsWith(letters));
  return by("code").length ? by("code") : by("word");
}

function type(letter) {
  clearTimeout(timer);
  timer = setTimeout(settle, MILLISECONDS_TO_TYPE);
  if (expected.startsWith(letter)) {
    expected = expected.slice(1);
    return;
  }
  if (typed && !dutiesBeginning(typed + letter).length) settle();
  typed += letter;
  const duties = dutiesBeginning(typed);
  if (duties.length > 1) return;
  if (duties.length === 1) {
    const { code, word } = duties[0];
    const whole = code.length > 1 && code.toLowerCase().startsWith(typed) ? code : word;
    expected = whole.toLowerCase().slice(typed.length);
    fill(word);
  } else {
    tell(`No code starts with ${typed.toUpperCase()}. The codes are above the grid.`);
  }
  typed = "";
}

/** Enter what the letters so far are likeliest to mean. It returns whether a code was being typed. */
function settle() {
  const wasTyping = timer !== null;
  clearTimeout(timer);
  timer = null;
  expected = "";
  if (typed) {
    const duties = dutiesBeginning(typed);
    const duty = duties.find(({ code }) => code.toLowerCase() === typed) ?? duties[0];
    typed = "";
    fill(duty.word);
  }
  return wasTyping;
}
