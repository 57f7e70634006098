// Cells as spreadsheets put them on the clipboard: tabs, line ends, and quotes around a cell that has either.
function cellsOfText(text) {
  const source = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
  const rows = [[]];
  for (;;) {
    const [, quoted, bare, end] = cell.exec(source);
    rows.at(-1).push((bare ?? quoted.replaceAll('""', '"')).replace(/^'(?='*[=+\-@])/, ""));
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

// An apostrophe keeps a spreadsheet from running a name such as =A1. Pasting here takes it off again.
function textOfCells(rows) {
  const inert = (cell) => (/^'*[=+\-@]/.test(cell) && !/^[+-][\d.,\s]*$/.test(cell) ? `'${cell}` : cell);
  const quoted = (cell) => (/[\t\n]|^"/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map((cell) => quoted(inert(cell))).join("\t")).join("\n");
}
