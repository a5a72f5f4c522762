// Starting a search, following it, and what becomes of its result.

import { ask, callWard, changed, edit, inTurn, refresh, store } from "../core/store.js";
import { warn } from "../core/toasts.js";
import { setPreview, view } from "./view.js";

const MILLISECONDS_BETWEEN_LOOKS = 350;

export const search = {
  /** As the server last gave it, or null. */
  state: null,
  /** What was last asked for, so that it can be asked again. */
  order: { kind: "plan" },
  /** The time and the bound that the planner chose. */
  effort: {},
  /** The revision of the ward that its result is about, or null while that is entered. */
  revision: null,
  /** Whether a plan was entered, or was no better than the roster that is there. */
  wasEntered: false,
  wasStopped: false,
  wantedBound: false,
};

export async function startSearch(order) {
  if (store.isSearching) return;
  const seed = Math.floor(Math.random() * 2 ** 30);
  const bound = Boolean(search.effort.bound) && order.kind === "plan";
  const body = { ...order, seconds: search.effort.seconds, bound, seed };
  const state = await inTurn(() =>
    callWard("POST", "/search", { ...body, revision: store.ward.revision }),
  );
  if (!state) return;
  search.order = order;
  search.wantedBound = bound;
  follow(state);
}

/** After a reload, a search may still be running, or waiting with its result. */
export async function resumeSearch() {
  store.isSearching = false;
  search.state = null;
  setPreview(null);
  const state = store.ward.has_search && (await ask("GET", "/search"));
  if (state) follow(state);
}

export function stopSearch() {
  search.wasStopped = true;
  ask("DELETE", "/search");
}

/** Put the result away. */
export function closeSearch() {
  if (search.state && search.state.kind !== "plan") forget();
  search.state = null;
  setPreview(null);
  if (view.panel === "search") view.panel = "broken";
}

export function accept(proposal) {
  const words = proposal.changes;
  closeSearch();
  return edit({ words });
}

function forget() {
  // If another tab has done so already, there is nothing to tell.
  return inTurn(() => callWard("DELETE", "/search").catch(() => null));
}

async function follow(first) {
  const ward = store.ward.name;
  const isStillOpen = () => store.ward?.name === ward && search.state === state;
  let state = first;
  search.state = state;
  search.wasStopped = false;
  store.isSearching = true;
  view.panel = "search";
  while (state && !["done", "failed"].includes(state.status)) {
    setPreview(state.best?.changes ?? null, state.kind === "mend");
    changed();
    await new Promise((resolve) => setTimeout(resolve, MILLISECONDS_BETWEEN_LOOKS));
    if (!isStillOpen()) return;
    const next = await ask("GET", "/search");
    if (!isStillOpen()) return;
    state = next;
    search.state = state;
  }
  store.isSearching = false;
  setPreview(null);
  if (state) {
    await conclude(state);
  } else {
    closeSearch();
    refresh();
  }
  changed();
}

async function conclude(state) {
  search.revision = state.revision;
  view.panel = "search";
  const [proposal] = state.proposals;
  if (state.revision !== store.ward.revision) {
    warn("The ward was changed elsewhere during the search, so its result was not entered");
    search.state = null;
    await forget();
    return;
  }
  if (state.kind === "mend" && proposal?.changes.length) setPreview(proposal.changes, true);
  if (state.kind !== "plan") return;
  search.wasEntered = Boolean(proposal?.changes.length) && !isWorse(proposal);
  if (search.wasEntered) {
    search.revision = null;
    const ward = await edit({ words: proposal.changes, pin: proposal.pins });
    search.revision = ward?.revision ?? "";
    if (!ward) return; // The server keeps the result, for a reload to enter.
  }
  await forget();
}

function isWorse(proposal) {
  const roster = store.ward.roster;
  if (roster.empty_cells) return false;
  if (proposal.musts_broken !== roster.musts_broken)
    return proposal.musts_broken > roster.musts_broken;
  return proposal.cost > roster.cost;
}

/** A result is of one revision. Once the ward has moved on, it is put away. */
export function dropStaleResult() {
  if (!search.state || store.isSearching || search.revision === null) return;
  if (search.revision !== store.ward.revision) closeSearch();
}
