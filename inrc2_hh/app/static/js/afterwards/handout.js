// The screen Hand out: printing, the calendars, and going on to the next period.

import { addressOf } from "../core/address.js";
import { button, el, redraw } from "../core/dom.js";
import { ask, edit, saveAnyEdits, store } from "../core/store.js";
import { tell, warn } from "../core/toasts.js";
import { counted, periodName } from "../core/words.js";
import { sheetsOf } from "./sheets.js";

const element = el("div.page.handout");

export const handOutScreen = {
  element,

  draw() {
    const { roster, setup, has_edits } = store.ward;
    const next = periodName(setup.next_period);
    const afterSaving = (label) =>
      has_edits ? `Save and ${label[0].toLowerCase()}${label.slice(1)}` : label;
    const needsRoster = { kind: "primary", disabled: !roster.is_planned || store.isSearching };
    const cards = [
      card(
        "For the wall",
        "It needs no colour printer, and does not tell sickness from leave.",
        button("Print", () => window.print(), needsRoster),
      ),
      card(
        "For their phones",
        "One calendar file for each nurse. Importing a later one moves her changed shifts.",
        button(afterSaving("Download calendars"), download, {
          ...needsRoster,
          "data-key": "calendars",
        }),
      ),
      card(
        "Next month",
        "Rest and runs carry over the border, and fair shares make up for earlier months.",
        button(afterSaving(`Go on to ${next}`), goOn, {
          disabled: store.isSearching,
          "data-key": "next",
        }),
      ),
    ];
    const paper = roster.is_planned && el("div.paper", {}, sheetsOf(roster));
    redraw(
      element,
      el("h1", {}, `Hand out ${periodName(setup.period)}`),
      caution(roster),
      el("div.cards", {}, cards),
      paper,
    );
  },
};

function card(title, text, action) {
  return el("section.card", {}, el("h2", {}, title), el("p.muted", {}, text), action);
}

function caution(roster) {
  const link = el("a", { href: addressOf(store.name, "roster") }, "Go to the roster");
  if (!roster.is_planned) return el("p.note", {}, "This period is not planned yet. ", link, ".");
  if (roster.musts_broken)
    return el(
      "p.fault",
      {},
      `This roster breaks ${counted(roster.musts_broken, "must")}. `,
      link,
      ".",
    );
  if (roster.empty_cells)
    return el(
      "p.note",
      {},
      `${counted(roster.empty_cells, "cell")} not planned would go out as off. `,
      link,
      ".",
    );
  return el("p.good", {}, "✓ Every must is met.");
}

async function download() {
  const calendars = (await saveAnyEdits()) && (await ask("POST", "/calendars"));
  if (!calendars) return;
  const bytes = Uint8Array.from(atob(calendars.archive), (letter) => letter.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/zip" }));
  el("a", { href, download: `${calendars.folder}.zip` }).click();
  calendars.notes.forEach(warn);
  tell(
    `${counted(calendars.files.length, "calendar")} downloaded, and kept in the folder ${calendars.folder}.`,
  );
}

async function goOn() {
  const period = store.ward.setup.next_period;
  if ((await saveAnyEdits()) && (await edit({ period })))
    location.hash = addressOf(store.name, "roster");
}
