// Short messages at the foot of the page. A plain one fades, and a warning stays until closed.

import { button, el } from "./dom.js";
import { sentence } from "./words.js";

const MILLISECONDS_SHOWN = 5000;

export function tell(text) {
  document.querySelector(".toast.news")?.remove();
  const toast = show("news", text);
  setTimeout(() => toast.remove(), MILLISECONDS_SHOWN);
}

export function warn(text) {
  show("warning", sentence(text));
}

export function closeToasts() {
  document.getElementById("toasts").replaceChildren();
}

function show(kind, text) {
  const toasts = document.getElementById("toasts");
  [...toasts.children].find((toast) => toast.firstChild.textContent === text)?.remove();
  const toast = el(`div.toast.${kind}`, {}, el("span", {}, text));
  if (kind === "warning") toast.append(button("Close", () => toast.remove(), { kind: "link" }));
  toasts.append(toast);
  return toast;
}
