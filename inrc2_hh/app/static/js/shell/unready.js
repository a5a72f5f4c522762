// What a screen shows in place of the roster while the ward's tables have faults.

import { addressOf } from "../core/address.js";
import { el } from "../core/dom.js";
import { store } from "../core/store.js";
import { sentence } from "../core/words.js";

const FAULTS_SHOWN = 5;

export function unready() {
  const faults = store.ward.setup.findings.filter((finding) => finding.is_fault);
  const item = ({ place, text }) => el("li", {}, place && `${place}: `, sentence(text));
  const href = addressOf(store.name, "setup", faults[0].table ?? "staff");
  return el(
    "div.page",
    {},
    el("h1", {}, "Finish setting up first"),
    el("ul", {}, faults.slice(0, FAULTS_SHOWN).map(item)),
    el("p", {}, el("a.button.primary", { href }, "Go to Set up")),
  );
}
