// Building elements. Text is only ever added as text, so a name can never become markup.

/** `el("td.must", {title: "Why"}, "text", child)`. A false or missing value is left out. */
export function el(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice("on".length), value);
    } else if (value === true) {
      element.setAttribute(name, "");
    } else if (isPresent(value)) {
      element.setAttribute(name, value);
    }
  }
  element.append(...present(children));
  return element;
}

export function button(label, onclick, { kind = "plain", ...attributes } = {}) {
  return el(`button.${kind}`, { type: "button", onclick, "data-key": label, ...attributes }, label);
}

/** Replace the children. The focus goes back to the new element that has the same `data-key`. */
export function redraw(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...present(children));
  if (key) {
    const keyed = [...parent.querySelectorAll("[data-key]")];
    keyed.find((element) => element.dataset.key === key)?.focus({ preventScroll: true });
  }
}

function present(children) {
  return children.flat(Infinity).filter(isPresent);
}

function isPresent(value) {
  return value !== false && value !== null && value !== undefined;
}
