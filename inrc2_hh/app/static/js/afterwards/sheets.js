// The roster as it prints: a sheet for each month or so, in black and white.

import { el } from "../core/dom.js";
import { store } from "../core/store.js";
import { dayOfMonth, isWeekend, periodName, weekday } from "../core/words.js";
import { looks } from "../roster/duties.js";
import { isAbsence } from "../roster/view.js";

const MOST_DAYS_ON_A_SHEET = 35;
const DAYS_ON_ONE_OF_SEVERAL = 28;
// A sheet hangs on the wall, so it does not tell sickness from leave.
const AWAY = "×";

export function drawSheets() {
  const roster = store.ward?.roster;
  document.getElementById("sheets").replaceChildren(...(roster ? sheetsOf(roster) : []));
}

export function sheetsOf(roster) {
  const days = roster.dates.length;
  const step = days > MOST_DAYS_ON_A_SHEET ? DAYS_ON_ONE_OF_SEVERAL : days;
  const sheets = [];
  for (let first = 0; first < days; first += step) sheets.push(sheet(roster, first, first + step));
  return sheets;
}

function sheet(roster, first, end) {
  const dates = roster.dates.slice(first, end);
  const lookOf = looks();
  const shade = (date) => (isWeekend(date) ? ".weekend" : "");
  const heading = (date) =>
    el(
      `th${shade(date)}`,
      { scope: "col" },
      el("small", {}, weekday(date).slice(0, 2)),
      dayOfMonth(date),
    );
  const cell = (word, at) => {
    if (isAbsence(word)) return el("td.away", {}, AWAY);
    const { code, look } = lookOf.get(word);
    return el(
      look.startsWith("night") ? "td.night" : `td${shade(dates[at])}`,
      {},
      word === "off" ? "" : code,
    );
  };
  const line = (nurse) =>
    el("tr", {}, el("th", { scope: "row" }, nurse.name), nurse.words.slice(first, end).map(cell));
  const shifts = roster.duties.filter((duty) => duty.is_shift);
  const key = [
    ...shifts.map(({ code, word, times }) => [code, `${word} ${times}`]),
    [AWAY, "away"],
  ];
  const legend = key.map(([code, meaning]) =>
    el("span", {}, el("strong", {}, code), ` ${meaning}`),
  );
  // A table's head and foot are printed on each of its pages.
  const across = (tag, ...content) =>
    el("tr.across", {}, el(tag, { colspan: dates.length + 1 }, content));
  const title = `${roster.ward}, ${periodName({ first: dates[0], last: dates.at(-1) })}`;
  return el(
    "table.wall",
    {},
    el(
      "thead",
      {},
      across("th", title),
      el("tr", {}, el("th", { scope: "col" }, "Nurse"), dates.map(heading)),
    ),
    el("tbody", {}, roster.nurses.map(line)),
    el("tfoot", {}, across("td", legend)),
  );
}
