// Cells as a spreadsheet puts them on the clipboard: tabs between them, and quotes where needed.

const FIELD = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;

function rowsOf(text) {
  const rows = [[]];
  const lines = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  for (const [, quoted, plain, end] of lines.matchAll(FIELD)) {
    rows.at(-1).push((plain ?? quoted.replaceAll('""', '"')).trim());
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

function textOf(rows) {
  const field = (text) => (text.startsWith('"') ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => row.map(field).join("\t")).join("\n");
}

/** Browsers send these events to the document unless a text field has the focus. */
export function useClipboard(grid, { copy, clear, paste }) {
  const listen = (type, handle) => {
    document.addEventListener(type, (event) => {
      if (document.activeElement !== grid) return;
      event.preventDefault();
      handle(event.clipboardData);
    });
  };
  listen("copy", (data) => data.setData("text/plain", textOf(copy())));
  listen("cut", (data) => {
    data.setData("text/plain", textOf(copy()));
    clear();
  });
  listen("paste", (data) => {
    const text = data.getData("text/plain");
    if (text) paste(rowsOf(text));
  });
}
