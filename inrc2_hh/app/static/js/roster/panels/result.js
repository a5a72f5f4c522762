// The panel of a search: its progress, and then what it found.

import { button, el } from "../../core/dom.js";
import { changed, store } from "../../core/store.js";
import { counted, sentence } from "../../core/words.js";
import { table } from "../grid.js";
import { accept, closeSearch, search } from "../search.js";
import { setPreview, view } from "../view.js";
import { clashSection } from "./clash.js";
import { changeList, verdict } from "./parts.js";

const DOING = { plan: "Planning…", mend: "Mending…", alternatives: "Looking for other rosters…" };
const RESULTS = { plan: planResult, mend: mendResult, alternatives: alternativesResult };
const DIFFERENCES_SHOWN = 4;

export function resultPanel() {
  const state = search.state;
  if (store.isSearching) return progress(state);
  const kept = state.proposals.length ? "Its best roster so far was kept." : "Nothing has changed.";
  const isEmpty = !state.proposals.length && (state.error || state.kind !== "alternatives");
  return [
    state.error && el("p.fault", { role: "alert" }, `${sentence(state.error)} ${kept}`),
    isEmpty &&
      !state.error &&
      el("p", {}, `The search was stopped before it had a roster. ${kept}`),
    !isEmpty && RESULTS[state.kind](state.proposals),
    state.notes.map((note) => el("p.note", {}, note)),
  ];
}

function progress({ kind, status, share, best }) {
  const isStarting = status === "starting";
  return [
    el("h2", {}, status === "stopping" ? "Stopping…" : DOING[kind]),
    el("progress", { value: !isStarting && share, "aria-label": "Progress" }),
    isStarting &&
      el(
        "p.muted",
        {},
        "Getting ready. The very first search on a computer takes about a minute longer.",
      ),
    best && [el("p.muted", {}, "The best so far, as the grid shows it:"), verdict(best)],
    !isStarting && el("p.muted", {}, "Stop keeps the best that has been found."),
  ];
}

function leave() {
  closeSearch();
  table.focus({ preventScroll: true });
  changed();
}

function take(proposal) {
  table.focus({ preventScroll: true });
  accept(proposal);
}

function planResult([proposal]) {
  const shown = search.wasEntered ? proposal : store.ward.roster;
  // A bound is of the search's own roster, and not of another that stayed in its place.
  const isAsShown = search.wasEntered || !proposal.changes.length;
  let title = "The roster is planned";
  if (proposal.musts_broken) title = "This is the least bad roster found";
  if (search.wasStopped || search.state.error) title = "Stopped, with the best so far";
  if (!search.wasEntered) title = "Nothing better was found";
  return [
    el("h2", {}, title),
    verdict(shown),
    isAsShown && !proposal.musts_broken && distance(proposal),
    proposal.pins.length > 0 &&
      el(
        "p.muted",
        {},
        `The ${counted(proposal.pins.length, "cell")} that you had filled in stayed, and got a pin.`,
      ),
    shown.musts_broken > 0 && clashSection(proposal),
    button(shown.cost || shown.musts_broken ? "See what it breaks" : "Close", leave),
  ];
}

function distance({ cost, gap }) {
  if (gap === null) return el("p.muted", { id: "bound" }, whyNoBound());
  let text = `It is at most ${counted(gap, "point")} from the best possible.`;
  if (gap === 0) text = "It is proven that no roster is better.";
  const terms = "That takes kept cells as given, and counts any days that the plan looks ahead to.";
  return el("p", { id: "bound" }, text, cost > 0 && el("span.muted", {}, ` ${terms}`));
}

function whyNoBound() {
  const unknown = "How far it is from the best possible is not known.";
  if (search.wantedBound) return `${unknown} No bound was found in this time.`;
  return `${unknown} Planning again for "1 minute, with a bound" may tell.`;
}

function mendResult([proposal]) {
  const count = proposal.changes.length;
  if (!count) {
    const title = proposal.musts_broken
      ? "No change was found that helps"
      : "Nothing needs mending";
    return [el("h2", {}, title), verdict(proposal), clashSection(proposal), button("Close", leave)];
  }
  return [
    el("h2", {}, `${counted(count, "change")} proposed`),
    verdict(proposal),
    el("p.muted", {}, "They are ringed in the grid, and not entered yet."),
    el(
      "div.actions",
      {},
      button("Accept", () => take(proposal), { kind: "primary" }),
      button("Leave it as it was", leave),
    ),
    differenceList(proposal),
    changeList(proposal.changes),
    clashSection(proposal),
  ];
}

function alternativesResult(proposals) {
  if (!proposals.length) {
    const text =
      "No roster was found that is both clearly different and nearly as good. A longer search may find one.";
    return [el("h2", {}, "No other roster"), el("p", {}, text), button("Close", leave)];
  }
  const own = { ...store.ward.roster, changes: null };
  return [
    el("h2", {}, `${counted(proposals.length + 1, "roster")} to choose from`),
    card("A: as it is now", own, button("Keep", leave, { "aria-label": "Keep roster A" })),
    proposals.map((proposal, at) => {
      const letter = "BC"[at];
      const use = button("Use", () => take(proposal), { "aria-label": `Use roster ${letter}` });
      return card(
        `${letter}: ${counted(proposal.changes.length, "cell")} differ`,
        proposal,
        use,
        differences(proposal),
      );
    }),
  ];
}

function card(title, roster, action, ...more) {
  const onchange = () => {
    setPreview(roster.changes);
    changed();
  };
  const isShown = view.preview === roster.changes;
  const radio = el("input", {
    type: "radio",
    name: "shown",
    checked: isShown,
    "data-key": title,
    onchange,
  });
  const label = el(
    "label.tick.grows",
    { title: "Show it in the grid" },
    radio,
    el("strong", {}, title),
  );
  return el("section.option", {}, el("div.line", {}, label, action), verdict(roster), more);
}

function differences(proposal) {
  return differenceList(proposal) ?? el("p.muted", {}, "It does just as well on every should.");
}

function differenceList({ gives, takes }) {
  if (!gives.length && !takes.length) return null;
  const items = (label, kind, texts) => {
    const shown = texts.slice(0, DIFFERENCES_SHOWN);
    if (texts.length > shown.length)
      shown.push(counted(texts.length - shown.length, "smaller difference"));
    return shown.map((text) => el("li", {}, el(`span.badge.${kind}`, {}, label), ` ${text}`));
  };
  return el("ul.reasons", {}, items("Gives", "mends", gives), items("Takes", "should", takes));
}
