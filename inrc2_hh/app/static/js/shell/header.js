// The bar at the top: the ward, its screens, its period, undoing and saving.

import { addressOf } from "../core/address.js";
import { button, el, redraw } from "../core/dom.js";
import { edit, save, store } from "../core/store.js";
import { tell } from "../core/toasts.js";
import { periodName } from "../core/words.js";

const SCREENS = { setup: "Set up", roster: "Roster", fairness: "Fairness", handout: "Hand out" };

export function drawHeader(screen) {
  const header = document.getElementById("header");
  const home = el(
    "a.home",
    { href: "#/", title: "All wards", "data-key": "home" },
    el("img", { src: "icon.svg", alt: "All wards" }),
    el("span", {}, store.ward ? wardName() : "inrc2-hh"),
  );
  if (!store.ward) {
    redraw(header, home);
    return;
  }
  redraw(header, home, screens(screen), period(), steps(), saving());
}

export function wardName() {
  return store.ward.roster?.ward ?? store.ward.name.replace(/\.\w+$/, "");
}

function screens(shown) {
  const links = Object.entries(SCREENS).map(([screen, label]) => {
    const current = screen === shown && "page";
    const href = addressOf(store.name, screen);
    return el("a", { href, "aria-current": current, "data-key": screen }, label);
  });
  return el("nav.screens", { "aria-label": "Screens" }, links);
}

function period() {
  const setup = store.ward.setup;
  if (!setup.period) return el("div.period");
  const arrow = (label, other) => {
    const title = `Open ${periodName(other)}`;
    return button(label, () => edit({ period: other }), {
      kind: "quiet",
      title,
      "aria-label": title,
    });
  };
  return el(
    "div.period",
    {},
    arrow("‹", setup.previous_period),
    el("strong", {}, periodName(setup.period)),
    arrow("›", setup.next_period),
  );
}

function steps() {
  const step = (label, go, isPossible, title) =>
    button(label, () => isPossible && edit({ go }), {
      title,
      "aria-disabled": String(!isPossible),
    });
  return el(
    "div.group",
    {},
    step("Undo", "undo", store.ward.can_undo, "Ctrl+Z"),
    step("Redo", "redo", store.ward.can_redo, "Ctrl+Y"),
  );
}

function saving() {
  const hasEdits = store.ward.has_edits || store.pending.some((step) => !step.period);
  let status = hasEdits ? "Not saved yet" : "All saved";
  if (store.isSaving) status = "Saving…";
  const kind = hasEdits ? "primary" : "plain";
  return el(
    "div.saving",
    {},
    el("span.muted", { id: "save-status" }, status),
    button("Save", saveNow, { kind, title: `Save ${store.name} (Ctrl+S)` }),
  );
}

export function saveNow() {
  // A new revision would leave the search's result with nothing to apply to.
  if (store.isSearching) return tell("Stop the search before you save.");
  return store.isSaving || save();
}
