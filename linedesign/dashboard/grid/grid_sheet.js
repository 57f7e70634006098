// A table's rows as saved, with the edits that are still on their way, in the order on screen.
// A row is an object of texts by column name, and is known by its number, which never changes once it is saved.
//
// Another tab may take the number of a row that is being added here. So such a row also has a key of our making, and
// the server says under which number it has `placed` each key.
const SPARE_ROWS = 10;
const LEAST_ROWS = 20;
const byText = new Intl.Collator(undefined, { numeric: true }).compare;

class GridSheet {
  rows = new Map();
  order = [];
  sort = null;
  filter = { words: [], column: "", marked: false };
  columns = [];
  showsAllColumns = false;
  #pending = null;
  // By number: the keys of new rows, until the server has answered.
  #keys = new Map();
  // Rows that stay on screen though they are blank or the view would hide them: they were cleared, inserted or typed.
  #kept = new Set();
  #inView = new Set();

  // Returns the new number of each row on screen that has had to move. `cursor` is the number of the cursor's row.
  load(data, cursor) {
    const view = (each) => each?.product ?? String(each?.only);
    const isOtherView = view(data) !== view(this.data);
    const blanks = [...this.#kept, cursor].filter((number) => number !== undefined && !this.rows.has(number));
    const done = new Set(data.done);
    const isOurs = (edit) => edit.kind === "rows" && edit.project === data.project && edit.table === data.table;
    const posted = this.#pending ?? outbox.edits.filter(isOurs);
    const wasUndone = posted.some(({ id, kind }) => kind === "step" && done.has(id));
    const record = (cells) => Object.fromEntries(data.fields.map((field, at) => [field, cells[at]]));
    this.data = data;
    this.#chooseColumns();
    this.marks = new Map();
    for (const mark of data.marks) this.marks.set(mark.row, [...(this.marks.get(mark.row) ?? []), mark]);
    this.rows = new Map(data.numbers.map((number, at) => [number, record(data.rows[at])]));
    this.#pending = posted.filter(({ id }) => !done.has(id));
    const moves = this.#moveNewRows(wasUndone ? [] : blanks);
    for (const edit of this.#pending) if (edit.kind === "rows") this.#apply(edit.rows);
    if (isOtherView) this.arrange();
    else this.#list();
    return moves;
  }

  // Only on request, so that a row does not move away while it is being typed.
  arrange() {
    this.#kept.clear();
    this.#inView = new Set(this.#numbersInView());
    this.order = [...this.#inView].filter((number) => this.#passes(number));
    if (this.sort) this.order.sort((one, other) => this.#compare(one, other));
    this.#list();
  }

  toggleRareColumns() {
    this.showsAllColumns = !this.showsAllColumns;
    this.columns = [];
    this.#chooseColumns();
  }

  get canAdd() {
    return !this.data.only || Boolean(this.data.product);
  }

  // Whether the rows are on screen in their saved order, so that there is a place between two of them.
  get isAsSaved() {
    return this.canAdd && !this.sort && !this.filter.words.length && !this.filter.marked;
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
    this.#keep(number);
    return [{ ...this.#naming(number, was), was, now }];
  }

  // A blank row above this one. It is saved with its first cell.
  insertAbove(number) {
    const at = this.order.indexOf(number);
    const spare = this.order.filter((each) => this.#isSpare(each));
    if (spare.includes(number)) return;
    this.order = this.order.filter((each) => !spare.includes(each));
    this.order.splice(at, 0, this.#nextNumber());
    this.#kept.add(this.order[at]);
    this.#list();
  }

  remove(numbers) {
    const filled = numbers.filter((number) => this.rows.has(number));
    for (const number of numbers) this.#kept.delete(number);
    this.save(filled.map((number) => ({ ...this.#naming(number), was: this.rows.get(number), now: null })));
    this.#list();
  }

  save(rows) {
    if (!rows.length) return;
    this.post({ kind: "rows", rows });
    this.#apply(rows);
    this.#list();
  }

  // The server reads a block of cells, as it may have a header or need a preview.
  paste(cells, top, left) {
    const numbers = this.order.slice(top, top + cells.length);
    let next = numbers.reduce((one, other) => Math.max(one, other + 1), this.#nextNumber());
    while (numbers.length < cells.length) numbers.push(next++);
    const rows = numbers.map((number) => {
      const was = this.rows.get(number) ?? null;
      return { ...this.#naming(number, was), was, now: was };
    });
    this.post({ kind: "paste", cells, rows, columns: this.columns.slice(left).map(({ name }) => name) });
  }

  post(edit) {
    const { project, table, product } = this.data;
    this.#pending.push(outbox.post({ ...edit, project, table, product }));
  }

  // One that is on screen stays when its last cell is cleared.
  #chooseColumns() {
    const shown = new Set(this.columns.map(({ name }) => name));
    this.columns = this.data.columns.filter(({ name, rare }) => !rare || this.showsAllColumns || shown.has(name));
  }

  // How an edit names this row. A new one also says where it is, if the screen tells.
  #naming(number, was = this.rows.get(number)) {
    if (was) return { number, key: this.#keys.get(number) };
    if (!this.#keys.has(number)) this.#keys.set(number, crypto.getRandomValues(new Uint32Array(2)).join("-"));
    const at = this.isAsSaved ? this.order.indexOf(number) : -1;
    const following = at < 0 ? undefined : this.order.slice(at + 1).find((each) => this.rows.has(each));
    const isLast = this.isAsSaved ? !following : [...this.rows.keys()].every((each) => each < number);
    return { number, key: this.#keys.get(number), above: following && this.#naming(following), isLast };
  }

  // New rows go where the server has placed them. Those that it does not know yet make way for the saved ones, and so
  // do the `blanks` on screen: what is typed next must not land in a row that has come from elsewhere.
  #moveNewRows(blanks) {
    const { placed } = this.data;
    const moves = new Map();
    for (const [number, key] of this.#keys) if (key in placed) moves.set(number, placed[key]);
    const waiting = new Set(this.#pending.flatMap(({ rows }) => rows?.map(({ key }) => key) ?? []));
    const unplaced = [...this.#keys].filter(([, key]) => waiting.has(key) && !(key in placed)).map(([each]) => each);
    const own = [...new Set([...blanks, ...unplaced])].filter((each) => !moves.has(each)).sort((one, other) => one - other);
    const taken = new Set([...this.rows.keys(), ...moves.values()]);
    let next = [...taken].reduce((one, other) => Math.max(one, other), 1) + 1;
    let isShifted = false;
    for (const number of own) {
      if (taken.has(number) || (number < next && (isShifted || !this.#kept.has(number)))) {
        moves.set(number, next++);
        isShifted = true;
      } else next = Math.max(next, number + 1);
    }
    const moved = (number) => moves.get(number) ?? number;
    const targets = new Set(moves.values());
    this.#keys = new Map([...this.#keys].filter(([, key]) => waiting.has(key)).map(([each, key]) => [moved(each), key]));
    this.#kept = new Set([...this.#kept].map(moved));
    this.order = this.order.filter((number) => moves.has(number) || !targets.has(number)).map(moved);
    return moves;
  }

  #apply(changes) {
    const numbers = new Map([...this.#keys].map(([number, key]) => [key, number]));
    for (const { was, now, above, ...named } of changes) {
      const number = numbers.get(named.key) ?? named.number;
      const typed = Object.entries(now ?? {}).filter(([name, text]) => text !== (was?.[name] ?? ""));
      const row = now && { ...this.rows.get(number), ...Object.fromEntries(typed) };
      if (!row || !Object.values(row).some((text) => text.trim())) this.rows.delete(number);
      else if (this.rows.has(number) || !above) this.rows.set(number, row);
      else {
        const rows = [...this.rows];
        const at = rows.findIndex(([each]) => each === (numbers.get(above.key) ?? above.number));
        this.rows = new Map(rows.toSpliced(at < 0 ? rows.length : at, 0, [number, row]));
      }
    }
  }

  // With the blank rows above it, or it would jump up as soon as it is typed.
  #keep(number) {
    const at = this.order.indexOf(number);
    if (this.#isSpare(number)) for (const each of this.order.slice(0, at)) if (this.#isSpare(each)) this.#kept.add(each);
    this.#kept.add(number);
  }

  #isSpare(number) {
    return !this.rows.has(number) && !this.#kept.has(number);
  }

  #nextNumber() {
    return [...this.rows.keys(), ...this.#kept].reduce((one, other) => Math.max(one, other), 1) + 1;
  }

  #numbersInView() {
    const only = this.data.only && new Set(this.data.only);
    return [...this.rows.keys()].filter((number) => !only || only.has(number) || this.#kept.has(number));
  }

  #list() {
    const [before, known] = [this.order, this.#inView];
    this.#inView = new Set(this.#numbersInView());
    if (this.isAsSaved) {
      this.order = [...this.#inView];
      let following;
      for (const number of before.toReversed()) {
        if (this.#kept.has(number) && !this.rows.has(number))
          this.order.splice(following === undefined ? this.order.length : this.order.indexOf(following), 0, number);
        else if (!this.#inView.has(number) || !(known.has(number) || this.#kept.has(number))) continue;
        following = number;
      }
    } else {
      const staying = before.filter((number) => this.#inView.has(number) || this.#kept.has(number));
      this.order = [...new Set([...staying, ...[...this.#inView].filter((number) => !known.has(number))])];
    }
    if (!this.canAdd) return;
    const [first, spare] = [this.#nextNumber(), Math.max(SPARE_ROWS, LEAST_ROWS - this.order.length)];
    for (let number = first; number < first + spare; number++) this.order.push(number);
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
