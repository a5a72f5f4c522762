// What the planner must know before going on: the server is gone, or the workbook has changed.

import { button, el, redraw } from "../core/dom.js";
import { edit, save, store } from "../core/store.js";

export function drawBanners() {
  const isChanged = Boolean(store.ward?.changed_on_disk);
  redraw(document.getElementById("banners"), store.isCutOff && cutOff(), isChanged && onDisk());
}

function cutOff() {
  const text =
    "This page has lost the program that serves it, so it can change nothing. The edits that " +
    "you see are kept. Start inrc2-hh open again, and use the page that it opens.";
  return el("div.banner", {}, el("span", {}, text));
}

function onDisk() {
  const text =
    `${store.name} was changed or moved by another program while you had unsaved edits here. ` +
    "Nothing has been overwritten.";
  return el(
    "div.banner",
    {},
    el("span", {}, text),
    button("Save my edits as a copy", () => save(true), { kind: "primary" }),
    button("Drop my edits", () => edit({ go: "discard" })),
  );
}
