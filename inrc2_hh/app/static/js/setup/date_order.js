// One question for all of a table's dates that can be read two ways, such as 04/01/2027.

import { button, el } from "../core/dom.js";
import { edit, store } from "../core/store.js";
import { shortMonth } from "../core/words.js";
import { tableNamed } from "./guide.js";

const TWO_READINGS = /could be .* write it as one of those/;
const DATE_COLUMNS = ["Days", "To", "From", "Until"];
// A date that starts with its year is matched too, so that no part of it is taken for another.
const DATE =
  /\d{4}[-/.]\d\d?[-/.]\d\d?|(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)|(\d\d?)[/.](\d\d?)/g;

export function dateOrderQuestion(name, onAnswer) {
  const cells = doubtfulCells(name);
  const dates = cells.flatMap((cell) => cell.text.match(DATE) ?? []);
  const example = dates.find((date) => spelt(date, true) !== date);
  if (!example) return null;
  const answer = (label, isDayFirst) => {
    const onclick = () => {
      onAnswer();
      edit({ cells: cells.map((cell) => ({ ...cell, text: spelt(cell.text, isDayFirst) })) });
    };
    return button(`${label}: ${spelt(example, isDayFirst)}`, onclick);
  };
  return el(
    "div.loose.question",
    {},
    el("span", {}, `How are this table's dates, such as ${example}, to be read?`),
    answer("Day first", true),
    answer("Month first", false),
  );
}

/** Only a row's first fault is told, so its other dates are looked at too. */
function doubtfulCells(table) {
  const isDoubt = (finding) => finding.table === table && TWO_READINGS.test(finding.text);
  const doubts = store.ward.setup.findings.filter(isDoubt);
  const cells = [];
  for (const row of tableNamed(table).rows) {
    const own = doubts.filter((finding) => finding.row === row.row);
    if (!own.length) continue;
    for (const column of new Set([...own.map((finding) => finding.column), ...DATE_COLUMNS])) {
      const text = row.cells[column] ?? "";
      if (spelt(text, true) !== text) cells.push({ table, row: row.row, column, text });
    }
  }
  return cells;
}

/** The text, with the month's name in each date that has two readings. */
function spelt(text, isDayFirst) {
  return text.replace(DATE, (date, first, second, year, yearlessFirst, yearlessSecond) => {
    const numbers = [first ?? yearlessFirst, second ?? yearlessSecond].map(Number);
    const couldBeMonths = numbers.every((number) => number >= 1 && number <= 12);
    if (!couldBeMonths || numbers[0] === numbers[1]) return date;
    const [day, month] = isDayFirst ? numbers : numbers.reverse();
    if (!year) return `${day} ${shortMonth(month)}`;
    return `${day} ${shortMonth(month)} ${year.padStart(4, "20")}`;
  });
}
