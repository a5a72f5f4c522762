// Musts that cannot all hold, and the offer to soften one.

import { button, el } from "../../core/dom.js";
import { edit } from "../../core/store.js";
import { closeSearch, search, startSearch } from "../search.js";

const CLASHES_SHOWN = 5;

export function clashSection({ musts_broken, explanation, clashes }) {
  if (!musts_broken) return null;
  const isProven = /cannot/.test(explanation);
  const rest = clashes.slice(CLASHES_SHOWN);
  const offer =
    "Soften one, and it becomes a should that matters very much. The search then runs again.";
  return [
    el("h3", {}, isProven ? "These musts clash" : "No roster that meets every must was found"),
    !isProven && el("p", {}, "There may still be one, so a longer search could help."),
    clashes.length > 0 && el("p.muted", {}, offer),
    clashes.slice(0, CLASHES_SHOWN).map(clash),
    rest.length > 0 &&
      el("details", {}, el("summary", {}, `${rest.length} more musts`), rest.map(clash)),
    /Already in the roster/.test(explanation) &&
      el("p.muted", {}, "Cells that were pinned or kept may have a part in it too."),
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
