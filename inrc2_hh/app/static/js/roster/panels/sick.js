// The panel in which a nurse is marked as sick, and a stand-in is chosen.

import { button, el } from "../../core/dom.js";
import { edit } from "../../core/store.js";
import { tell } from "../../core/toasts.js";
import { costInWords, dayName, daysName } from "../../core/words.js";
import { selectedCells } from "../actions.js";
import { table } from "../grid.js";
import { startSearch } from "../search.js";
import { isShift, showPanel } from "../view.js";
import { askingAbout, changeList, move, ruleList } from "./parts.js";

const CHOICES_SHOWN = 8;
const standIns = askingAbout("/stand-ins");

export function sickPanel() {
  const cells = selectedCells();
  const [cell] = cells;
  if (cells.some((other) => other.nurse !== cell.nurse)) {
    return el("p", {}, "Select the day, or the days, of the one nurse who is sick.");
  }
  if (cells.length > 1) return severalDays(cells);
  const title = el("h2", {}, `${cell.nurse} is sick on ${dayName(cell.date)}`);
  if (!isShift(cell.word)) {
    const mark = () => take([{ nurse: cell.nurse, date: cell.date, word: "sick" }]);
    return [
      title,
      el("p", {}, "There is no shift on that day, so nobody has to step in."),
      button("Mark as sick", mark),
    ];
  }
  const advice = standIns(cell);
  if (!advice) return [title, advice === undefined && el("p.muted", {}, "Looking for stand-ins…")];
  const rest = advice.choices.slice(CHOICES_SHOWN);
  return [
    title,
    el("p.muted", {}, introduction(advice.choices, cell.word)),
    advice.choices.slice(0, CHOICES_SHOWN).map(choice),
    rest.length > 0 &&
      el("details", {}, el("summary", {}, `${rest.length} more who could`), rest.map(choice)),
    choice(advice.without),
    advice.others.length > 0 &&
      el("details", {}, el("summary", {}, "Why the others cannot"), advice.others.map(unable)),
  ];
}

function introduction(choices, shift) {
  if (!choices.length)
    return "Nobody can step in, and no short chain of changes was found. Mark the sickness, and then try Mend.";
  if (choices[0].changes.length > 2)
    return "Nobody can simply step in. These are the shortest chains of changes, best first.";
  return `Who could work the ${shift}, best first. Choosing one also marks the sickness.`;
}

async function take(words) {
  showPanel("broken");
  table.focus({ preventScroll: true });
  if (await edit({ words })) tell(`${words[0].nurse} is marked as sick.`);
}

function choice({ changes, cost, breaks }) {
  const moves = changes.slice(1);
  const who = moves[0]?.nurse ?? "Nobody steps in";
  const isSimple = moves.length === 1;
  const choose = button("Choose", () => take(changes), {
    "aria-label": `Choose ${who}`,
    "data-key": JSON.stringify(moves),
  });
  return el(
    "section.option",
    {},
    el(
      "div.line",
      {},
      el("strong.grows", {}, who),
      isSimple && move(moves[0].old, moves[0].word),
      choose,
    ),
    !isSimple && changeList(moves),
    el("p.muted", {}, inAll(cost, breaks)),
    ruleList(breaks, who),
  );
}

/** Points cannot make up for a must, so they are not set against one. */
function inAll(cost, breaks) {
  if (breaks.some((rule) => rule.is_must)) return "It breaks a must.";
  return `In all: ${costInWords(cost)}.`;
}

function unable({ changes, breaks }) {
  const { nurse } = changes[1];
  const musts = breaks.filter((rule) => rule.is_must);
  return el("section.option", {}, el("strong", {}, nurse), ruleList(musts, nurse));
}

function severalDays(cells) {
  const [first] = cells;
  const markAndMend = async () => {
    const words = cells.map(({ nurse, date }) => ({ nurse, date, word: "sick" }));
    if (await edit({ words })) startSearch({ kind: "mend", since: first.date });
  };
  return [
    el("h2", {}, `${first.nurse} is sick from ${daysName(first.date, cells.at(-1).date)}`),
    el(
      "p",
      {},
      "The roster is mended from the first of these days on. You see the changes before you accept them.",
    ),
    button("Mark as sick and mend", markAndMend, { kind: "primary" }),
  ];
}
