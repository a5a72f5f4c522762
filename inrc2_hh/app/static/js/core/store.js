// The open ward as the server last gave it, and the queue of requests that change it.

import { call, Refusal } from "./api.js";
import { tell, warn } from "./toasts.js";

export const store = {
  name: null,
  ward: null,
  /** Edits that are sent and not yet answered. The grids show them at once. */
  pending: [],
  isSearching: false,
  isSaving: false,
  isCutOff: false,
};

const listeners = [];
let queue = Promise.resolve();
// It rises when the ward turns out to have changed elsewhere, which cancels what is queued.
let era = 0;

export function onChange(listener) {
  listeners.push(listener);
}

export function changed() {
  for (const listener of listeners) listener();
}

export function callWard(method, route = "", body = undefined) {
  return call(method, `/${encodeURIComponent(store.name)}${route}`, body);
}

/** Run a job after those before it. It resolves to null if the job was refused. */
export function inTurn(job) {
  const own = era;
  const turn = queue.then(async () => {
    if (own !== era) return null;
    try {
      const result = await job();
      store.isCutOff = false;
      return result;
    } catch (error) {
      await explain(error);
      return null;
    }
  });
  queue = turn.catch(reportError);
  return turn;
}

async function explain(error) {
  if (!(error instanceof Refusal)) throw error;
  if (error.status === 0 || error.status === 401) {
    store.isCutOff = true;
  } else {
    warn(error.message);
  }
  if (error.status === 409) {
    era += 1;
    await callWard("GET").then(take, explain);
  }
  changed();
}

function take(ward) {
  store.ward = ward;
  ward.notes.forEach(warn);
  return ward;
}

export function openWard(name) {
  return inTurn(async () => {
    store.name = name;
    store.ward = null;
    return take(await callWard("GET"));
  });
}

/** Look for changes that were made elsewhere. */
export function refresh() {
  return inTurn(async () => {
    if (!store.ward) return;
    const old = store.ward;
    const ward = await callWard("GET");
    const isNew = ward.revision !== old.revision;
    if (!isNew && ward.changed_on_disk === old.changed_on_disk && !store.isCutOff) return;
    if (isNew && !ward.notes.length) tell("This ward was changed in another tab, as now shown.");
    era += 1;
    store.isCutOff = false;
    take(ward);
    changed();
  });
}

/** Send one step. It resolves to the ward, or to null if the step was refused. */
export async function edit(step) {
  if (store.isSearching) {
    tell("Stop the search before you change anything.");
    return null;
  }
  store.pending.push(step);
  changed();
  const send = () => callWard("PATCH", "", { revision: store.ward.revision, ...step });
  const ward = await inTurn(() => send().then(take));
  store.pending = store.pending.filter((other) => other !== step);
  changed();
  return ward;
}

export async function save(asCopy = false) {
  store.isSaving = true;
  changed();
  const send = () => callWard("POST", "/save", { revision: store.ward.revision, as_copy: asCopy });
  const ward = await inTurn(() => send().then(take));
  store.isSaving = false;
  changed();
  return ward;
}

/** It resolves to whether the workbook now holds everything. */
export async function saveAnyEdits() {
  await queue;
  return !store.ward.has_edits || Boolean(await save());
}

/** Ask about the ward once the edits before it are in. */
export function ask(method, route, body = undefined) {
  return inTurn(() => callWard(method, route, body));
}
