// The buttons above the grid.

import { button, el, redraw } from "../core/dom.js";
import { store } from "../core/store.js";
import { fill, selectedCells, swap, togglePins } from "./actions.js";
import { chip } from "./duties.js";
import { table } from "./grid.js";
import { search, startSearch, stopSearch } from "./search.js";
import { showPanel, view } from "./view.js";

const EFFORTS = [
  ["Quick", { seconds: 3 }],
  ["Usual", {}],
  ["1 minute", { seconds: 60 }],
  ["1 minute, with a bound", { seconds: 60, bound: true }],
  ["5 minutes", { seconds: 300 }],
];

// These two are made once, so that the list stays open and the button in focus during a search.
const planButton = button(
  "Plan",
  () => (store.isSearching ? stopSearch() : startSearch({ kind: "plan" })),
  {
    kind: "primary",
    id: "plan",
  },
);
const effort = el(
  "select",
  {
    "aria-label": "How long to search",
    title: "How long to search",
    onchange: () => (search.effort = EFFORTS[effort.selectedIndex][1]),
  },
  EFFORTS.map(([label]) => el("option", { selected: label === "Usual" }, label)),
);
const rest = el("div.tools");

export const toolbar = el("div.toolbar", {}, planButton, effort, rest);

export function drawToolbar() {
  const roster = store.ward.roster;
  planButton.textContent = planLabel(roster);
  planButton.title = "Pinned cells, leave and sickness always stay";
  const needsRoster = { disabled: store.isSearching || !roster.is_planned };
  const needsRest = { disabled: store.isSearching };
  const planSelection = () => {
    startSearch({
      kind: "plan",
      cells: selectedCells().map(({ nurse, date }) => ({ nurse, date })),
    });
  };
  redraw(
    rest,
    el(
      "div.palette",
      { role: "group", "aria-label": "Fill the selected cells" },
      roster.duties.map(dutyButton),
    ),
    el(
      "div.group",
      {},
      onCells("Empty", () => fill(""), {
        ...needsRest,
        title: "Empty the selected cells (Delete)",
      }),
      onCells("Pin", togglePins, {
        ...needsRest,
        title: "Keep the selected cells when planning, or let them go (Space)",
      }),
      onCells("Swap", swap, {
        ...needsRest,
        title: "Swap the selected cells with others (/)",
        "aria-pressed": String(Boolean(view.swapping)),
      }),
      onCells("Plan selection", planSelection, {
        ...needsRoster,
        title: "Plan the selected cells again, and keep the rest",
      }),
    ),
    el(
      "div.group",
      {},
      button("Sick…", () => showPanel("sick"), {
        ...needsRoster,
        title: "Mark the selected nurse as sick, and find a stand-in",
      }),
      button("Mend…", () => showPanel("mend"), {
        ...needsRoster,
        title: "Repair the roster with few changes",
      }),
      button("Other rosters", () => startSearch({ kind: "alternatives" }), {
        ...needsRoster,
        title: "Look for good rosters that are clearly different",
      }),
    ),
  );
}

function planLabel(roster) {
  if (store.isSearching) return "Stop";
  if (!roster.is_planned) return "Plan";
  return roster.empty_cells ? "Plan the gaps" : "Plan again";
}

/** A button that works on the selection hands the focus back to the grid. */
function onCells(label, action, attributes) {
  return button(
    label,
    () => {
      table.focus({ preventScroll: true });
      action();
    },
    attributes,
  );
}

function dutyButton({ word, code, times }) {
  const title = `${[word, times].filter(Boolean).join(", ")} (type ${code})`;
  const element = onCells(word, () => fill(word), {
    kind: "duty",
    title,
    "aria-label": word,
    disabled: store.isSearching,
  });
  element.replaceChildren(chip(word));
  return element;
}
