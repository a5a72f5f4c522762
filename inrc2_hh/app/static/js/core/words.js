// Numbers and dates in words. A date is text, such as 2027-02-01, as the API gives it.

export function counted(number, noun) {
  return `${number.toLocaleString("en-GB")} ${noun}${number === 1 ? "" : "s"}`;
}

export function sentence(text) {
  const start = text.charAt(0).toUpperCase() + text.slice(1);
  return /[.?]$/.test(start) ? start : `${start}.`;
}

export function costInWords(cost) {
  if (cost === 0) return "same cost";
  return `${counted(Math.abs(cost), "point")} ${cost > 0 ? "worse" : "better"}`;
}

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

export const shortMonth = (number) => MONTHS[number - 1].slice(0, 3);
export const weekday = (date) => WEEKDAYS[new Date(date).getUTCDay()];
export const isWeekend = (date) => ["Sat", "Sun"].includes(weekday(date));
export const dayOfMonth = (date) => Number(date.slice(8));
const year = (date) => date.slice(0, 4);
const month = (date) => MONTHS[Number(date.slice(5, 7)) - 1];
const shortDate = (date) => `${dayOfMonth(date)} ${month(date).slice(0, 3)}`;
export const dayName = (date) => `${weekday(date)} ${shortDate(date)}`;
export const monthName = (date) => `${month(date)} ${year(date)}`;
export const shortMonthName = (date) => `${month(date).slice(0, 3)} ${year(date)}`;

export function daysName(first, last) {
  if (first === last) return dayName(first);
  const start = month(first) === month(last) ? dayOfMonth(first) : shortDate(first);
  return `${start} to ${shortDate(last)}`;
}

/** The period of a month, whose number from 0 may run on into later years. */
export function monthPeriod(fullYear, number) {
  const text = (...parts) => new Date(Date.UTC(fullYear, ...parts)).toISOString().slice(0, 10);
  return { first: text(number, 1), last: text(number + 1, 0) };
}

export function periodName({ first, last }) {
  const whole = monthPeriod(Number(year(first)), Number(first.slice(5, 7)) - 1);
  if (first === whole.first && last === whole.last) return monthName(first);
  return `${shortDate(first)} to ${shortDate(last)} ${year(last)}`;
}
