// The screen Fairness: what each nurse worked in each month, against her fair part.

import { button, el, redraw } from "../core/dom.js";
import { ask, changed, store } from "../core/store.js";
import { shortMonthName } from "../core/words.js";

const MEASURES = { nights: "Nights", weekends: "Weekends", hours: "Hours" };
const HELP =
  "A fair part goes by contract and by the days on which a nurse was there. In each month the bar " +
  "is what she worked, and the upright line is her fair part.";
// The longest bar of the last column stands for at least this, so that small differences look small.
const LEAST_SCALE = { nights: 3, weekends: 2, hours: 24 };

const element = el("div.page.fairness");
let revision = null;
let fairness = null;
let chosen = "nights";

export const fairnessScreen = {
  element,

  draw() {
    if (revision !== store.ward.revision) load();
    redraw(
      element,
      el("h1", {}, "Fairness over the months"),
      el("p.muted", {}, HELP),
      fairness && content(),
    );
  },
};

async function load() {
  revision = store.ward.revision;
  fairness = null;
  fairness = await ask("GET", "/fairness");
  changed();
}

function content() {
  if (!fairness.months.length) return el("p", {}, "Nothing is rostered up to this period yet.");
  const names = Object.keys(fairness.measures);
  const measure = names.includes(chosen) ? chosen : names[0];
  const choose = (name) => {
    const onclick = () => {
      chosen = name;
      changed();
    };
    return button(MEASURES[name], onclick, { "aria-pressed": String(name === measure) });
  };
  return [el("div.group", {}, names.map(choose)), chart(measure), leftOut(measure)];
}

function leftOut(measure) {
  const charted = new Set(fairness.measures[measure].map((share) => share.nurse));
  const names = store.ward.roster.nurses.map((nurse) => nurse.name);
  const others = names.filter((name) => !charted.has(name));
  if (!others.length) return null;
  const why = `These worked no ${measure}, and were away or kept off them by a must`;
  return el("p.muted", { id: "left-out" }, `${why}: ${others.join("; ")}.`);
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const rounded = (number) => Math.round(number * 10) / 10;

function chart(measure) {
  const shares = fairness.measures[measure].map((share) => ({
    ...share,
    excess: sum(share.worked) - sum(share.fair),
  }));
  shares.sort((one, other) => other.excess - one.excess);
  const most = Math.max(1, ...shares.flatMap((share) => [...share.worked, ...share.fair]));
  const widest = Math.max(LEAST_SCALE[measure], ...shares.map((share) => Math.abs(share.excess)));
  const heading = (text) => el("th", { scope: "col" }, text);
  const last = el("th.balance", { scope: "col" }, `In all: fewer or more ${measure} than is fair`);
  const line = (share) => {
    const months = share.worked.map((worked, at) => monthBar(worked, share.fair[at], most));
    return el(
      "tr",
      {},
      el("th", { scope: "row" }, share.nurse),
      months,
      balanceBar(share.excess, widest),
    );
  };
  const head = el(
    "tr",
    {},
    heading("Nurse"),
    fairness.months.map(shortMonthName).map(heading),
    last,
  );
  return el("table.chart", {}, el("thead", {}, head), el("tbody", {}, shares.map(line)));
}

function sized(selector, share) {
  const part = el(selector);
  part.style.setProperty("--share", `${100 * share}%`);
  return part;
}

function monthBar(worked, fair, most) {
  const track = el(
    "span.track",
    {},
    sized("span.bar", worked / most),
    sized("span.fair", fair / most),
  );
  const title = `Worked ${rounded(worked)}, for a fair part of ${rounded(fair)}`;
  return el("td", { title }, el("div.month", {}, el("span.figure", {}, rounded(worked)), track));
}

function balanceBar(excess, widest) {
  const amount = rounded(Math.abs(excess));
  const side = excess > 0 ? "more" : "fewer";
  const track = el("span.track", {}, sized(`span.bar.${side}`, Math.abs(excess) / widest / 2));
  return el(
    "td.balance",
    {},
    el("div.month", {}, track, el("span.figure", {}, amount ? `${amount} ${side}` : "fair")),
  );
}
