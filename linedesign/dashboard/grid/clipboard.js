// The rows of cells on the clipboard. Its HTML table is exact, where plain text must guess what a quote means.
function cellsOfClipboard(clipboard) {
  const text = clipboard.getData("text/plain");
  const rows = cellsOfHtml(clipboard.getData("text/html")) ?? (text ? cellsOfText(text) : []);
  return rows.map((row) => row.map((cell) => cell.replace(/^'(?='*[=+\-@])/, "")));
}

// Null unless it is one table and nothing else. A parsed document runs no script and fetches nothing.
function cellsOfHtml(html) {
  const { body } = new DOMParser().parseFromString(html, "text/html");
  for (const each of body.querySelectorAll("style, script, comment, title")) each.remove();
  const [table, ...others] = body.querySelectorAll("table");
  if (!table?.rows.length || others.length || body.textContent.trim() !== table.textContent.trim()) return null;
  const rows = [...table.rows].map(() => []);
  [...table.rows].forEach(({ cells }, top) => {
    let left = 0;
    for (const cell of cells) {
      while (rows[top][left] !== undefined) left++;
      // A merged cell has its text in its first place, as in a spreadsheet.
      for (const row of rows.slice(top, top + Math.max(1, cell.rowSpan)))
        for (let at = left; at < left + cell.colSpan; at++) row[at] = "";
      rows[top][left] = textOfElement(cell);
    }
  });
  return rows.map((row) => Array.from(row.length ? row : [""], (cell) => cell ?? ""));
}

// In HTML a line end is a space, and an element makes a new line.
function textOfElement(cell) {
  const NEW_LINE = "\u2029";
  for (const each of cell.querySelectorAll("br, p, div, li")) each.after(NEW_LINE);
  const lines = cell.textContent.split(NEW_LINE).map((line) => line.replace(/[ \t\r\n]+/g, " ").trim());
  return lines.filter(Boolean).join("\n");
}

// Tabs, line ends, and quotes around a cell of several lines. A quote that stands alone is a ditto mark, and one that
// would enclose a tab is an inch mark.
function cellsOfText(text) {
  const source = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const cell = /(?:"(?!\n)((?:[^"\t]|"")+)"|([^\t\n]*))(\t|\n|$)/y;
  const rows = [[]];
  for (;;) {
    const [, quoted, bare, end] = cell.exec(source);
    rows.at(-1).push(bare ?? quoted.replaceAll('""', '"'));
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

// An apostrophe keeps a spreadsheet from running a name such as =A1. Pasting here takes it off again.
function textOfCells(rows) {
  const inert = (cell) => (/^'*[=+\-@]/.test(cell) && !/^[+-][\d.,\s]*$/.test(cell) ? `'${cell}` : cell);
  const quoted = (cell) => (/\n|^"/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map((cell) => quoted(inert(cell.replaceAll("\t", " ")))).join("\t")).join("\n");
}
