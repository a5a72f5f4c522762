// The panel that asks from which date the roster may be mended.

import { button, el } from "../../core/dom.js";
import { store } from "../../core/store.js";
import { dayName } from "../../core/words.js";
import { cursor } from "../grid.js";
import { startSearch } from "../search.js";

export function mendPanel() {
  const dates = store.ward.roster.dates;
  // The grid's cursor holds the date, so a click there chooses it too.
  const onchange = () => cursor.select({ row: cursor.active.row, column: since.selectedIndex });
  const options = dates.map((date, at) =>
    el("option", { selected: at === cursor.block.left }, dayName(date)),
  );
  const since = el("select", { name: "since", "data-key": "since", onchange }, options);
  const mend = () => startSearch({ kind: "mend", since: dates[since.selectedIndex] });
  return [
    el("h2", {}, "Mend the roster"),
    el(
      "p",
      {},
      "After new leave, sickness or cover, this changes as few cells as it can to meet the musts again. Earlier days and pinned cells stay.",
    ),
    el("label.field", {}, "The first day that may change", since),
    button("Find the changes", mend, { kind: "primary" }),
  ];
}
