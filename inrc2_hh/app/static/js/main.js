// Shows the screen that the address names, and draws it again whenever the ward changes.

import { fairnessScreen } from "./afterwards/fairness.js";
import { handOutScreen } from "./afterwards/handout.js";
import { drawSheets } from "./afterwards/sheets.js";
import { addressOf, shownParts } from "./core/address.js";
import { call } from "./core/api.js";
import { waitingForClicks } from "./core/pressing.js";
import { changed, edit, inTurn, onChange, openWard, refresh, store } from "./core/store.js";
import { closeToasts } from "./core/toasts.js";
import { rosterScreen } from "./roster/screen.js";
import { resumeSearch } from "./roster/search.js";
import { setupScreen } from "./setup/screen.js";
import { drawBanners } from "./shell/banners.js";
import { drawHeader, saveNow, wardName } from "./shell/header.js";
import { startScreen } from "./shell/start.js";
import { unready } from "./shell/unready.js";

// Each has an `element` and a `draw`, and some a `focus` for when they are opened.
const SCREENS = {
  setup: setupScreen,
  roster: rosterScreen,
  fairness: fairnessScreen,
  handout: handOutScreen,
};
const main = document.getElementById("main");

function draw() {
  const [, name, table] = shownParts();
  drawHeader(name);
  drawBanners();
  if (!store.ward || !Object.hasOwn(SCREENS, name)) return;
  document.title = `${wardName()} · inrc2-hh`;
  if (name !== "setup" && !store.ward.roster) {
    main.replaceChildren(unready());
    return;
  }
  const screen = SCREENS[name];
  if (main.firstChild !== screen.element) main.replaceChildren(screen.element);
  screen.draw(table);
}

async function showStart() {
  store.ward = null;
  document.title = "inrc2-hh";
  const wards = await inTurn(() => call("GET", ""));
  draw();
  if (wards) main.replaceChildren(startScreen(wards));
}

async function follow() {
  const [name, screen] = shownParts();
  if (!name) return showStart();
  if (name !== store.name || !store.ward) {
    if (!(await openWard(name))) return location.replace("#/");
    resumeSearch();
  }
  if (!Object.hasOwn(SCREENS, screen)) {
    return location.replace(addressOf(name, store.ward.roster ? "roster" : "setup"));
  }
  changed();
  if (store.ward.roster || screen === "setup") SCREENS[screen].focus?.();
}

function onKey(event) {
  if (event.key === "Escape") closeToasts();
  if (!store.ward || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const isTyping = event.target.matches("input:not([type=checkbox])");
  if (key === "s") {
    saveNow();
  } else if (key === "z" && !isTyping) {
    edit({ go: event.shiftKey ? "redo" : "undo" });
  } else if (key === "y" && !isTyping) {
    edit({ go: "redo" });
  } else {
    return;
  }
  event.preventDefault();
}

async function begin() {
  let hash = location.hash;
  if (!hash) {
    const wards = await inTurn(() => call("GET", ""));
    hash = wards?.opened ? addressOf(wards.opened) : "#/";
  }
  // The cookie stands in for the token from here on, which keeps it out of bookmarks.
  history.replaceState(null, "", `/${hash}`);
  follow();
}

const drawUnlessPressed = waitingForClicks(draw, changed);
onChange(() => {
  const isDrawn = drawUnlessPressed();
  // Tests and scripts can wait on this.
  document.body.toggleAttribute(
    "data-busy",
    store.pending.length > 0 || store.isSaving || !isDrawn,
  );
});
window.addEventListener("hashchange", follow);
window.addEventListener("focus", refresh);
window.addEventListener("beforeprint", drawSheets);
window.addEventListener("beforeunload", (event) => {
  if (store.pending.length || document.querySelector(".editor:not([hidden])"))
    event.preventDefault();
});
document.addEventListener("keydown", onKey);
begin();
