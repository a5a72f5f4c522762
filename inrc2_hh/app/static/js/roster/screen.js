// The screen Roster: the toolbar, the grid, the line beneath it and the side panel.

import { button, el, redraw } from "../core/dom.js";
import { changed, store } from "../core/store.js";
import { chip } from "./duties.js";
import { cursor, drawGrid, frame, table } from "./grid.js";
import { listenToGrid } from "./keys.js";
import { brokenPanel } from "./panels/broken.js";
import { mendPanel } from "./panels/mend.js";
import { resultPanel } from "./panels/result.js";
import { sickPanel } from "./panels/sick.js";
import { whyPanel } from "./panels/why.js";
import { closeSearch, dropStaleResult, search } from "./search.js";
import { drawToolbar, toolbar } from "./toolbar.js";
import { showPanel, view } from "./view.js";

const PANELS = {
  broken: brokenPanel,
  why: whyPanel,
  sick: sickPanel,
  mend: mendPanel,
  search: resultPanel,
};
const FOLLOWING_THE_CURSOR = ["why", "sick", "mend"];
const KEYS = [
  ["Arrows", "move, and select with Shift"],
  ["A code", "fills the selection"],
  ["Delete", "empties it"],
  ["Space", "pins it"],
  ["/", "swaps it: move, then Enter"],
  ["Enter", "asks Why not?"],
  ["Tab", "goes to this panel"],
];

const status = el("p.status", { id: "cell-status", role: "status" });
const tabs = el("div.tabs");
const content = el("div.panel-content", { id: "panel", tabindex: -1 });
const legend = el("div.legend-body");
const help = el("details.legend", {}, el("summary", {}, "Codes, marks and keys"), legend);
const panel = el("aside.panel", { "aria-label": "About the roster" }, tabs, content, help);
let drawnPanel = null;

export const rosterScreen = {
  element: el(
    "div.roster-screen",
    {},
    toolbar,
    el("div.work", {}, el("div.board", {}, frame, status), panel),
  ),
  focus: () => table.focus({ preventScroll: true }),

  draw() {
    dropStaleResult();
    if (view.panel === "search" && !search.state) view.panel = "broken";
    drawToolbar();
    drawGrid();
    drawStatus();
    drawPanel();
  },
};

listenToGrid();
table.addEventListener("moved", () => {
  drawStatus();
  if (FOLLOWING_THE_CURSOR.includes(view.panel)) drawPanel();
});
panel.addEventListener("keydown", (event) => event.key === "Escape" && rosterScreen.focus());

function drawStatus() {
  if (view.swapping) {
    status.textContent =
      "Click the cell to swap with, or move there and press Enter. Escape cancels.";
    return;
  }
  const [about, ...broken] = (cursor.cell?.title ?? "").split("\n");
  const ofNurse = cursor.cell?.parentElement.firstChild.title.split("\n").slice(1) ?? [];
  redraw(
    status,
    el("strong", {}, about),
    [...broken, ...ofNurse].map((line) => ` · ${line}`),
  );
}

function drawPanel() {
  // A proposal that is not entered shows only while its panel does.
  const isAsideFromResult = view.panel !== "search" && view.panel !== null;
  if (view.preview && !store.isSearching && isAsideFromResult) {
    closeSearch();
    changed();
    return;
  }
  panel.classList.toggle("closed", !view.panel);
  if (!view.panel) {
    redraw(
      tabs,
      button(
        "‹",
        () => showPanel(search.state ? "search" : "broken"),
        foldAttributes("Show the panel"),
      ),
    );
    return;
  }
  const tab = (name, label) =>
    button(label, () => showPanel(name), {
      kind: "tab",
      "aria-pressed": String(view.panel === name),
    });
  const close = button("›", () => showPanel(null), foldAttributes("Hide the panel"));
  redraw(
    tabs,
    tab("broken", "Broken rules"),
    tab("why", "Why not?"),
    search.state && tab("search", "Search"),
    close,
  );
  const hadFocus = content.contains(document.activeElement);
  redraw(content, PANELS[view.panel]());
  redraw(legend, legendParts());
  const isNew = view.panel !== drawnPanel;
  drawnPanel = view.panel;
  if (isNew) content.scrollTop = 0;
  const wasAskedFor = isNew && ["sick", "mend"].includes(view.panel);
  const isFocusLost = (hadFocus || isNew) && document.activeElement === document.body;
  if (wasAskedFor || isFocusLost) content.focus();
}

function foldAttributes(title) {
  return { kind: "quiet", title, "aria-label": title, "data-key": "fold" };
}

function legendParts() {
  const duty = ({ word, times }) => el("li", {}, chip(word), `${word} ${times}`);
  const mark = (look, text) => el("li", {}, el(`span.chip.off.${look}`), text);
  return [
    el("ul", {}, store.ward.roster.duties.map(duty)),
    el(
      "ul",
      {},
      mark("breaks-must", "breaks a must"),
      mark("breaks-should", "breaks a should"),
      mark("pinned", "pinned"),
    ),
    el(
      "dl",
      {},
      KEYS.map(([key, text]) => [el("dt", {}, key), el("dd", {}, text)]),
    ),
  ];
}
