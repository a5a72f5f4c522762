// The active cell of a grid and the block that is selected, moved as in a spreadsheet.

const STEPS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-15, 0],
  PageDown: [15, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};
const FAR = 1e6;

const within = (number, count) => Math.max(0, Math.min(number, count - 1));

export class Cursor {
  /** `grid` is the table, which holds the focus. `onMove` is called after each move. */
  constructor(grid, onMove) {
    this.grid = grid;
    this.onMove = onMove;
    this.cells = [[]];
    this.active = { row: 0, column: 0 };
    this.anchor = this.active;
    this.painted = [];
    grid.addEventListener("mousedown", (event) => this.#press(event));
    grid.addEventListener("mouseover", (event) => this.#drag(event));
    document.addEventListener("mouseup", () => (this.isDragging = false));
  }

  /** The grid's elements, by row and column. */
  setCells(cells) {
    this.cells = cells;
    this.places = new Map();
    cells.forEach((line, row) => {
      line.forEach((cell, column) => this.places.set(cell, { row, column }));
    });
    this.active = this.#clamped(this.active);
    this.anchor = this.#clamped(this.anchor);
    this.paint();
  }

  get cell() {
    return this.cells[this.active.row]?.[this.active.column];
  }

  get block() {
    const { active, anchor } = this;
    return {
      top: Math.min(active.row, anchor.row),
      bottom: Math.max(active.row, anchor.row),
      left: Math.min(active.column, anchor.column),
      right: Math.max(active.column, anchor.column),
    };
  }

  /** The selected places, as a list for each row. */
  get rows() {
    const { top, bottom, left, right } = this.block;
    const span = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at);
    return span(top, bottom).map((row) => span(left, right).map((column) => ({ row, column })));
  }

  get selected() {
    return this.rows.flat();
  }

  select(active, anchor = active) {
    this.active = this.#clamped(active);
    this.anchor = this.#clamped(anchor);
    this.paint();
    this.cell?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.onMove();
  }

  moveBy(rows, columns, extends_ = false) {
    const place = { row: this.active.row + rows, column: this.active.column + columns };
    this.select(place, extends_ ? this.anchor : place);
  }

  /** Whether the key was one that moves or selects. */
  takeKey(event) {
    const isFar = event.ctrlKey || event.metaKey;
    if (isFar && event.key.toLowerCase() === "a") {
      this.select({ row: 0, column: 0 }, { row: FAR, column: FAR });
    } else if (isFar && ["Home", "End"].includes(event.key)) {
      const step = event.key === "Home" ? -FAR : FAR;
      this.moveBy(step, step, event.shiftKey);
    } else if (event.key in STEPS && !event.altKey) {
      const [rows, columns] = STEPS[event.key].map((step) => (isFar ? step * FAR : step));
      this.moveBy(rows, columns, event.shiftKey);
    } else {
      return false;
    }
    event.preventDefault();
    return true;
  }

  paint() {
    for (const cell of this.painted) {
      cell.removeAttribute("aria-selected");
      cell.removeAttribute("data-active");
    }
    this.painted = this.selected
      .map(({ row, column }) => this.cells[row]?.[column])
      .filter(Boolean);
    for (const cell of this.painted) cell.setAttribute("aria-selected", "true");
    this.cell?.setAttribute("data-active", "");
    this.grid.setAttribute("aria-activedescendant", this.cell?.id ?? "");
  }

  placeOf(event) {
    return this.places?.get(event.target.closest("td"));
  }

  #clamped({ row, column }) {
    return {
      row: within(row, this.cells.length),
      column: within(column, this.cells[0]?.length ?? 0),
    };
  }

  #press(event) {
    const place = this.placeOf(event);
    if (!place || event.button !== 0) return;
    event.preventDefault();
    this.grid.focus({ preventScroll: true });
    this.isDragging = true;
    this.select(place, event.shiftKey ? this.anchor : place);
  }

  #drag(event) {
    const place = this.placeOf(event);
    if (place && this.isDragging && event.buttons === 1) this.select(place, this.anchor);
  }
}
