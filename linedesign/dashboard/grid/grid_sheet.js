// A table's rows as saved, with the edits that are still on their way, in the order on screen.
// A row is an object of texts by column name, and is known by its number.
const SPARE_ROWS = 10;
const LEAST_ROWS = 20;
const byText = new Intl.Collator(undefined, { numeric: true }).compare;

class GridSheet {
  rows = new Map();
  order = [];
  sort = null;
  filter = { words: [], column: "", marked: false };
  #pending = null;
  #listed = [];
  #firstSpare = 2;
  #touched = new Set();
  #deleted = new Set();

  load(data) {
    const isOtherView = String(data.only) !== String(this.data?.only);
    const known = this.rows;
    const done = new Set(data.done);
    this.data = data;
    this.columns = data.columns;
    this.marks = new Map();
    for (const mark of data.marks) this.marks.set(mark.row, [...(this.marks.get(mark.row) ?? []), mark]);
    const isOurs = (edit) => edit.kind === "rows" && edit.project === data.project && edit.table === data.table;
    this.#pending = (this.#pending ?? outbox.edits.filter(isOurs)).filter(({ id }) => !done.has(id));
    const record = (cells) => Object.fromEntries(data.fields.map((field, at) => [field, cells[at]]));
    this.rows = new Map(data.numbers.map((number, at) => [number, record(data.rows[at])]));
    for (const edit of this.#pending) this.#apply(edit.rows);
    const hasNewRow = [...this.rows.keys()].some((number) => number < this.#firstSpare && !known.has(number));
    if (isOtherView || hasNewRow) this.arrange();
    else this.#list();
  }

  // Only on request, so that a row does not move away while it is being typed.
  arrange() {
    const only = this.data.only && new Set(this.data.only);
    this.#listed = [...this.rows.keys()].filter((number) => (!only || only.has(number)) && this.#passes(number));
    if (this.sort) this.#listed.sort((one, other) => this.#compare(one, other));
    this.#firstSpare = this.lastNumber + 1;
    this.#touched.clear();
    this.#deleted.clear();
    this.#list();
  }

  get lastNumber() {
    return [...this.rows.keys()].reduce((one, other) => Math.max(one, other), 1);
  }

  text(number, column) {
    return this.rows.get(number)?.[column.name] ?? "";
  }

  shown(number, column) {
    const text = this.text(number, column);
    return column.phrases.find(([word]) => word === text)?.[1] ?? text;
  }

  // Without a column: those that belong to no cell on screen.
  marksOf(number, column) {
    const isElsewhere = (mark) => !this.columns.some(({ name }) => name === mark.column);
    return (this.marks.get(number) ?? []).filter((mark) => (column ? mark.column === column.name : isElsewhere(mark)));
  }

  // `was` is the row as the user saw it, by which the server tells a clash with another tab.
  change(number, columns, text, was = this.rows.get(number) ?? null) {
    const word = (column) => column.phrases.find(([, phrase]) => phrase.toLowerCase() === text.trim().toLowerCase());
    const now = { ...was, ...Object.fromEntries(columns.map((column) => [column.name, word(column)?.[0] ?? text])) };
    if (columns.every(({ name }) => now[name] === (was?.[name] ?? ""))) return [];
    this.#touched.add(number);
    return [{ number, was, now }];
  }

  remove(numbers) {
    const filled = numbers.filter((number) => this.rows.has(number));
    for (const number of filled) {
      this.#deleted.add(number);
      this.#touched.delete(number);
    }
    this.save(filled.map((number) => ({ number, was: this.rows.get(number), now: null })));
  }

  save(rows) {
    if (!rows.length) return;
    this.#pending.push(this.post({ kind: "rows", rows }));
    this.#apply(rows);
    this.#list();
  }

  // The server reads a block of cells, as it may have a header or need a preview.
  paste(cells, top, left) {
    const numbers = this.order.slice(top, top + cells.length);
    let next = numbers.reduce((one, other) => Math.max(one, other), this.lastNumber);
    while (numbers.length < cells.length) numbers.push(++next);
    const rows = numbers.map((number) => ({
      number,
      was: this.rows.get(number) ?? null,
      now: this.rows.get(number) ?? null,
    }));
    this.post({ kind: "paste", cells, rows, columns: this.columns.slice(left).map(({ name }) => name) });
  }

  post(edit) {
    return outbox.post({ ...edit, project: this.data.project, table: this.data.table });
  }

  #apply(changes) {
    for (const { number, was, now } of changes) {
      const typed = Object.entries(now ?? {}).filter(([name, text]) => text !== (was?.[name] ?? ""));
      const row = now && { ...this.rows.get(number), ...Object.fromEntries(typed) };
      if (row && Object.values(row).some((text) => text.trim())) this.rows.set(number, row);
      else this.rows.delete(number);
    }
  }

  #list() {
    this.order = this.#listed.filter((number) => this.rows.has(number) || this.#touched.has(number));
    if (this.data.only) return;
    const last = Math.max(this.lastNumber, this.#firstSpare - 1) + SPARE_ROWS;
    for (let number = this.#firstSpare; number <= last || this.order.length < LEAST_ROWS; number++) {
      if (this.rows.has(number) || !this.#deleted.has(number)) this.order.push(number);
    }
  }

  #passes(number) {
    const { words, column, marked } = this.filter;
    if (marked && !this.marks.has(number)) return false;
    const searched = words.length ? this.columns.filter(({ name }) => !column || name === column) : [];
    const text = searched.map((each) => this.shown(number, each).toLowerCase()).join("\n");
    return words.every((word) => text.includes(word));
  }

  // Blank cells come last either way.
  #compare(one, other) {
    const { column, sign } = this.sort;
    const [first, second] = [this.shown(one, column), this.shown(other, column)];
    if (!first || !second) return !first - !second;
    return sign * ((column.numeric && figureIn(first) - figureIn(second)) || byText(first, second));
  }
}

// Good enough to sort by: the last mark is the decimal one, unless it is repeated.
function figureIn(text) {
  const digits = text.replace(/[\s']/g, "").match(/-?[\d.,]+/)?.[0] ?? "";
  const mark = digits.match(/[.,](?=\d*$)/)?.[0];
  const parts = mark ? digits.split(mark) : [digits];
  return parseFloat(parts.length === 2 ? `${parts[0].replace(/[.,]/g, "")}.${parts[1]}` : parts.join(""));
}
