// What the page says about each table, and what it offers to fill a cell with.

import { store } from "../core/store.js";

const FIRMNESS = { "Must or should": "must", Weight: "" };

/** In the order of setting up. `example` is shown faintly in the empty row. */
export const GUIDE = {
  staff: {
    title: "Staff",
    help: "One row for each nurse. Only the name is needed. Share is of full time. From and Until are for newcomers and leavers.",
    example: { Name: "Mary Okafor", Share: "80%", Skills: "Senior, IV" },
  },
  shifts: {
    title: "Shifts",
    help: "When each shift starts and ends. Hours are the paid hours, if they differ. A shift that ends for good keeps its row, with an Until.",
    example: { Name: "Early", Starts: "07:00", Ends: "15:00", Hours: "7.5" },
  },
  cover: {
    title: "Cover",
    help: "How many nurses each shift needs. Leave Days empty for every day, and add a row with a date for an exception. A row is a must unless you make it a should.",
    example: { Shift: "Early", Days: "Mon-Fri", "At least": "3", "At most": "4", ...FIRMNESS },
  },
  wishes: {
    title: "Leave and wishes",
    help: "Leave, fixed duties and wishes, such as leave, off, Early or not Night. Days is a date or a weekday, and To ends a range of dates.",
    example: { Who: "Mary Okafor", Days: "8 Feb", To: "14 Feb", Wish: "leave" },
  },
  rules: {
    title: "Rules",
    help: "Type a rule in your own words, and check how it is read back. A must is never traded for anything, so keep the musts few. A should costs points when it is broken.",
    example: { Who: "all", Rule: "at most 3 nights in a row", ...FIRMNESS },
  },
  ward: {
    title: "Ward",
    help: "The ward's name, its first period, its weekend and its public holidays. Part the holidays' dates with commas.",
    example: {},
  },
  codes: {
    title: "Codes",
    help: "Your own codes for the roster, if you have any. Each means a shift, off, leave or sick.",
    example: { Code: "SD", Means: "leave" },
  },
};

/** Other headings that a pasted table may have, in lower case. */
export const OTHER_HEADINGS = {
  Name: ["nurse", "names", "staff", "staff name", "employee", "shift"],
  Who: ["nurse", "name"],
  Share: ["contract", "fte", "wte"],
  Skills: ["skill"],
  Groups: ["group", "team"],
  Starts: ["start"],
  Ends: ["end"],
  Days: ["date", "day", "from"],
  To: ["until"],
  "At least": ["minimum", "min"],
  "At most": ["maximum", "max"],
};

export function tableNamed(name) {
  return store.ward.setup.tables.find((table) => table.name === name);
}

function valuesIn(table, column) {
  const texts = tableNamed(table).rows.map((row) => row.cells[column] ?? "");
  const items = column === "Name" ? texts : texts.flatMap((text) => text.split(/\s*,\s*/));
  return [...new Set(items)].filter(Boolean);
}

export function choicesFor(column) {
  const shifts = valuesIn("shifts", "Name");
  const skills = valuesIn("staff", "Skills");
  const groups = valuesIn("staff", "Groups");
  const choices = {
    Shift: shifts,
    Skill: skills,
    Group: [...groups, ...skills],
    Who: ["all", ...groups, ...skills, ...valuesIn("staff", "Name")],
    Wish: ["leave", "off", ...shifts, ...shifts.map((shift) => `not ${shift}`)],
    Days: ["every day", "Mon-Fri", "Sat-Sun", "public holidays"],
    "Must or should": ["must", "should"],
    Weight: ["a little", "medium", "a lot", "very much"],
    Means: ["leave", "sick", "off", ...shifts],
    Setting: ["Name", "Time zone", "Weekend", "Public holidays", "Look ahead"],
  };
  return Object.hasOwn(choices, column) ? choices[column] : [];
}
