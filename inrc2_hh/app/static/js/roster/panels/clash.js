// Musts that cannot all hold, and the offer to soften one.

import { button, el } from "../../core/dom.js";
import { edit } from "../../core/store.js";
import { closeSearch, search, startSearch } from "../search.js";

const CLASHES_SHOWN = 5;
const KEPT =
  "Cells that the search had to keep have a part in this: those that are pinned, or outside what " +
  "you planned. Look at the marked cells before you soften a rule.";

export function clashSection({ musts_broken, explanation, clashes }) {
  if (!musts_broken) return null;
  const isProven = /cannot/.test(explanation);
  const hasKeptCells = /Already in the roster/.test(explanation);
  const rest = clashes.slice(CLASHES_SHOWN);
  const offer =
    "Soften one, and it becomes a should that matters very much. The search then runs again.";
  return [
    el("h3", {}, isProven ? "These musts clash" : "No roster that meets every must was found"),
    !isProven && el("p", {}, "There may still be one, so a longer search could help."),
    hasKeptCells && el("p", { id: "kept" }, KEPT),
    clashes.length > 0 && el("p.muted", {}, offer),
    clashes.slice(0, CLASHES_SHOWN).map(clash),
    rest.length > 0 &&
      el("details", {}, el("summary", {}, `${rest.length} more musts`), rest.map(clash)),
    isProven &&
      el(
        "details",
        { open: !clashes.length },
        el("summary", {}, "The clash in full"),
        el("p.verbatim", {}, explanation),
      ),
  ];
}

function clash({ text, softened }) {
  const soften = async () => {
    closeSearch();
    if (await edit({ cells: softened })) startSearch(search.order);
  };
  const action = button("Soften", soften, { "aria-label": `Soften ${text}`, "data-key": text });
  return el("section.option", {}, el("div.line", {}, el("span.grows", {}, text), action));
}
