// The text field that lies over a cell while it is typed in, with its suggestions.

import { el, redraw } from "../core/dom.js";
import { ask } from "../core/store.js";
import { sentence } from "../core/words.js";
import { choicesFor } from "./guide.js";

const MOST_SUGGESTIONS = 8;
const MILLISECONDS_OF_PAUSE = 150;
const LEAST_WIDTH = 120;

export class Editor {
  /** `onEnd(target, text, event)` gets null for the text if the typing was cancelled. */
  constructor(onEnd) {
    this.onEnd = onEnd;
    this.target = null;
    this.suggestions = [];
    this.input = el("input", {
      role: "combobox",
      autocomplete: "off",
      "aria-controls": "suggestions",
      "aria-autocomplete": "list",
      oninput: () => this.#suggest(),
      onkeydown: (event) => this.#takeKey(event),
      // Going to another window, as to Excel, leaves the typing open.
      onblur: () => document.hasFocus() && this.#end(this.input.value),
    });
    this.reading = el("p.reading", { role: "status" });
    this.list = el("ul", { id: "suggestions", role: "listbox", "aria-label": "Suggestions" });
    const hints = el("div.hints", { onmousedown: (event) => event.preventDefault() });
    hints.append(this.reading, this.list);
    this.element = el("div.editor", { hidden: true }, this.input, hints);
  }

  /** `target` has the `table`, `row`, `column` and `title` of the cell, and its row's `others`. */
  open(target, cell, text) {
    this.target = target;
    this.element.hidden = false;
    this.input.value = text;
    this.input.setAttribute("aria-label", target.title);
    this.cover(cell);
    this.input.focus();
    this.#show([], "", "");
    this.#suggest();
  }

  cover(cell) {
    const style = this.element.style;
    style.left = `${cell.offsetLeft}px`;
    style.top = `${cell.offsetTop}px`;
    style.width = `${Math.max(cell.offsetWidth, LEAST_WIDTH)}px`;
    this.input.style.height = `${cell.offsetHeight}px`;
  }

  cancel() {
    this.#end(null);
  }

  #end(text, event = null) {
    const target = this.target;
    if (!target) return;
    this.target = null;
    this.onEnd(target, text, event);
    this.element.hidden = true;
  }

  #takeKey(event) {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isSaving = (event.ctrlKey || event.metaKey) && event.key === "s";
    if (step && this.suggestions.length) {
      this.#choose(Math.max(-1, Math.min(this.chosen + step, this.suggestions.length - 1)));
    } else if (step || isSaving || event.key === "Enter" || event.key === "Tab") {
      this.#end(this.suggestions[this.chosen] ?? this.input.value, event);
    } else if (event.key === "Escape") {
      this.#end(null, event);
    } else {
      return;
    }
    event.preventDefault();
  }

  #suggest() {
    const text = this.input.value.trim();
    this.#choose(-1);
    clearTimeout(this.timer);
    if (this.target.table === "rules" && this.target.column === "Rule") {
      this.timer = setTimeout(() => this.#readBack(text), MILLISECONDS_OF_PAUSE);
      return;
    }
    const typed = text.toLowerCase();
    const choices = choicesFor(this.target.column);
    const isWhole = choices.some((choice) => choice.toLowerCase() === typed);
    this.#show(isWhole ? [] : choices.filter((choice) => choice.toLowerCase().includes(typed)));
  }

  async #readBack(text) {
    const target = this.target;
    if (!target) return;
    const answer = await ask("POST", "/rule-reading", { sentence: text, others: target.others });
    if (!answer || this.target !== target || this.input.value.trim() !== text) return;
    this.#show(answer.suggestions, answer.reading, answer.fault);
  }

  #show(suggestions, reading = "", fault = "") {
    this.suggestions = suggestions.slice(0, MOST_SUGGESTIONS);
    const option = (text, at) => {
      const onclick = (event) => this.#end(text, event);
      return el("li", { id: `suggestion-${at}`, role: "option", onclick }, text);
    };
    redraw(this.list, this.suggestions.map(option));
    this.input.setAttribute("aria-expanded", String(this.suggestions.length > 0));
    this.reading.classList.toggle("understood", Boolean(reading));
    this.reading.textContent = "";
    if (reading) this.reading.textContent = `✓ ${reading}`;
    if (fault) this.reading.textContent = unfinished(fault, suggestions);
    this.#choose(-1);
    this.list.scrollIntoView({ block: "nearest" });
  }

  #choose(chosen) {
    this.chosen = chosen;
    [...this.list.children].forEach((item, at) => {
      item.setAttribute("aria-selected", String(at === chosen));
    });
    this.input.setAttribute("aria-activedescendant", this.list.children[chosen]?.id ?? "");
  }
}

/** The list beneath has the wordings that a fault would offer. */
function unfinished(fault, suggestions) {
  const cause = suggestions.length ? fault.split(" Wordings like it")[0] : fault;
  return sentence(cause.replace("is not understood", "is not understood yet"));
}
