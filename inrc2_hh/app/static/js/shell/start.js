// The first screen: choose a ward in the folder, or start a new one.

import { addressOf } from "../core/address.js";
import { call } from "../core/api.js";
import { el } from "../core/dom.js";
import { monthPeriod, periodName, sentence } from "../core/words.js";

const MONTHS_OFFERED = 14;

export function startScreen(wards) {
  return el(
    "div.page.start",
    {},
    el("h1", {}, "Which ward shall we roster?"),
    el("p.muted", {}, `Each ward is one Excel workbook in the folder ${wards.folder}.`),
    el("div.cards", {}, newWard(), chooser(wards.names)),
  );
}

function chooser(names) {
  const item = (name) => el("li", {}, el("a", { href: addressOf(name) }, name));
  const list = names.length
    ? el("ul.wards", {}, names.map(item))
    : el("p.muted", {}, "There is no workbook in this folder yet.");
  return el("section.card", {}, el("h2", {}, "Open a ward"), list);
}

function newWard() {
  const today = new Date();
  const periods = Array.from({ length: MONTHS_OFFERED }, (_, later) =>
    monthPeriod(today.getFullYear(), today.getMonth() + later),
  );
  const options = periods.map((each, at) => el("option", { selected: at === 1 }, periodName(each)));
  const name = el("input", { name: "name", required: true, autofocus: true, maxlength: 100 });
  const month = el("select", { name: "month" }, options);
  const zone = el("input", { name: "zone", value: localZone(), placeholder: "Europe/London" });
  const example = el("input", { name: "example", type: "checkbox" });
  const fault = el("p.fault", { role: "alert" });

  async function onsubmit(event) {
    event.preventDefault();
    const period = periods[month.selectedIndex];
    const body = { name: name.value, period, zone: zone.value.trim(), example: example.checked };
    try {
      const ward = await call("POST", "", body);
      location.hash = addressOf(ward.name, "setup", "staff");
    } catch (refusal) {
      fault.textContent = sentence(refusal.message);
    }
  }

  return el(
    "form.card",
    { onsubmit },
    el("h2", {}, "Start a new ward"),
    el("label.field", {}, "Name of the ward", name),
    el("label.field", {}, "First month to plan", month),
    el("label.field", {}, "Time zone, for calendars (optional)", zone),
    el("label.tick", {}, example, "Fill it with an example to look at"),
    fault,
    el("button.primary", { type: "submit" }, "Create the ward"),
  );
}

function localZone() {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return zone.includes("/") && !zone.startsWith("Etc") ? zone : "";
}
