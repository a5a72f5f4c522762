// Cells from a spreadsheet, turned into edits of a table.

import { OTHER_HEADINGS } from "./guide.js";

/**
 * The `cells` to edit, and the columns that are `leftOut` because the table has no room for them.
 * A first row of headings says where each column goes. Otherwise they follow the selection's corner.
 */
export function pasted(table, rows, block, lines) {
  const headed = lines.length > 1 ? byHeadings(table.columns, lines[0]) : null;
  const body = headed ? lines.slice(1) : lines;
  const columnAt = (at) => (headed ? headed[at] : table.columns[block.left + at]);
  const spare = rows.length - 1;
  const cells = [];
  const leftOut = new Set();
  body.forEach((line, down) => {
    const index = block.top + down;
    const row = index < spare ? rows[index].row : rows[spare].row + index - spare;
    line.forEach((text, at) => {
      if (columnAt(at)) {
        cells.push({ table: table.name, row, column: columnAt(at).name, text });
      } else if (text) {
        leftOut.add((headed && lines[0][at]) || `column ${at + 1}`);
      }
    });
  });
  return { cells, leftOut: [...leftOut] };
}

function byHeadings(columns, line) {
  const taken = new Set();
  const found = line.map((text) => {
    const column = columnHeaded(columns, text.toLowerCase());
    if (taken.has(column)) return undefined;
    taken.add(column);
    return column;
  });
  // One word, such as a shift called Day, makes no row of headings unless it is the only one.
  const known = found.filter(Boolean).length;
  const isOwnHeading = line[0].toLowerCase() === columns[0].title.toLowerCase();
  return known >= Math.min(2, line.length) || isOwnHeading ? found : null;
}

function columnHeaded(columns, heading) {
  const isOwn = ({ name, title }) => [name, title].some((each) => each.toLowerCase() === heading);
  const isOther = ({ name }) =>
    Object.hasOwn(OTHER_HEADINGS, name) && OTHER_HEADINGS[name].includes(heading);
  return columns.find(isOwn) ?? columns.find(isOther);
}
