// The cursor and the selection, and what keys, the mouse and the tools do with them.
const HOW_TO = "Click a cell and type, or paste from a spreadsheet. Ctrl+Z undoes.";
const ARROWS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-12, 0],
  PageDown: [12, 0],
};
const grids = new WeakMap();

class Grid {
  sheet = new GridSheet();
  cursor = { row: 0, column: 0 };
  // The selection's other corner.
  corner = this.cursor;
  // After Tab, Tab, Enter, typing goes on under the cell where it began.
  #tabbedFrom = null;
  // Escape, then Tab, leaves the grid.
  #escaped = false;

  constructor(root) {
    this.part = (name) => root.querySelector(`.${name}`);
    this.drawing = new GridDrawing(root, this.sheet);
    this.editor = new CellEditor(root, this.sheet, () => this.#move(0, 0));
    this.#listenToKeys();
    this.#listenToMouse();
    this.#listenToTools();
  }

  // The cursor stays with its cell, wherever that is now.
  load(data) {
    const { columns } = this.sheet;
    const [cursor, corner] = [this.cursor, this.corner].map(({ row }) => this.sheet.order[row]);
    const moves = this.sheet.load(data, cursor);
    const { cell } = this.editor;
    if (cell) cell.number = moves.get(cell.number) ?? cell.number;
    const follow = (place, number) => {
      const row = this.sheet.order.indexOf(moves.get(number) ?? number);
      const column = this.sheet.columns.findIndex(({ name }) => name === columns[place.column]?.name);
      return { row: row < 0 ? place.row : row, column: column < 0 ? place.column : column };
    };
    [this.cursor, this.corner] = [follow(this.cursor, cursor), follow(this.corner, corner)];
    this.#listColumns();
    this.#draw();
  }

  get #range() {
    const [top, bottom] = [this.cursor.row, this.corner.row].sort((one, other) => one - other);
    const [left, right] = [this.cursor.column, this.corner.column].sort((one, other) => one - other);
    const { order, columns } = this.sheet;
    return { top, bottom, left, right, numbers: order.slice(top, bottom + 1), columns: columns.slice(left, right + 1) };
  }

  get #lastFilled() {
    return this.sheet.order.findLastIndex((number) => this.sheet.rows.has(number));
  }

  #within({ row, column }) {
    const clamp = (value, list) => Math.max(0, Math.min(list.length - 1, value));
    return { row: clamp(row, this.sheet.order), column: clamp(column, this.sheet.columns) };
  }

  #draw() {
    const { rows, order, marks, filter } = this.sheet;
    [this.cursor, this.corner] = [this.#within(this.cursor), this.#within(this.corner)];
    this.drawing.drawHeader();
    this.drawing.drawRows();
    const shown = order.filter((number) => rows.has(number)).length;
    this.part("count").textContent =
      `${shown < rows.size ? `${shown} of ` : ""}${rows.size} row${rows.size === 1 ? "" : "s"}`;
    const problems = {
      hidden: !marks.size && !filter.marked,
      textContent: `${marks.size} to check`,
      ariaPressed: filter.marked,
    };
    Object.assign(this.part("problems"), problems);
    const rare = this.sheet.data.columns.filter((column) => column.rare).map(({ label }) => label);
    Object.assign(this.part("more"), {
      hidden: !rare.length,
      textContent: this.sheet.showsAllColumns ? "Fewer columns" : "More columns",
      title: `Blank so far: ${rare.join(", ")}`,
    });
    this.part("add").hidden = this.part("insert").hidden = !this.sheet.canAdd;
    this.#drawCursor();
  }

  #drawCursor() {
    const { sheet, editor, cursor } = this;
    const [number, column] = [sheet.order[cursor.row], sheet.columns[cursor.column]];
    const isActive = editor.box.matches(":focus");
    this.drawing.drawSelection(this.#range, cursor);
    editor.placeOver(this.drawing.cell(cursor));
    editor.box.ariaLabel = `${sheet.data.label}, row ${number}, ${column.label}: ${sheet.shown(number, column)}`;
    const marks = isActive ? [...sheet.marksOf(number, column), ...sheet.marksOf(number)] : [];
    const hint = editor.hint || (sheet.rows.size ? "" : HOW_TO);
    const textContent = marks.map(({ text }) => text).join("\n") || hint;
    Object.assign(this.part("message"), { textContent, className: `message ${marks[0]?.level ?? ""}` });
    this.part("delete").disabled = !isActive || this.#range.top > this.#lastFilled;
    this.part("insert").disabled = !isActive || !sheet.isAsSaved || cursor.row > this.#lastFilled;
  }

  #select(cursor, corner = cursor, reveal = corner) {
    this.editor.close(true);
    [this.cursor, this.corner, this.#tabbedFrom, this.#escaped] = [cursor, corner, null, false];
    this.editor.box.focus({ preventScroll: true });
    this.#draw();
    if (reveal) this.drawing.reveal(this.#within(reveal));
    this.#drawCursor();
  }

  #move(down, across, extend = false) {
    const from = extend ? this.corner : this.cursor;
    const to = { row: from.row + down, column: from.column + across };
    this.#select(extend ? this.cursor : to, to);
  }

  #open(byTyping) {
    const number = this.sheet.order[this.cursor.row];
    if (number === undefined) return (this.editor.box.value = "");
    this.corner = this.cursor;
    this.editor.open(number, this.sheet.columns[this.cursor.column], byTyping);
    this.drawing.reveal(this.cursor);
    this.#drawCursor();
  }

  #fill(text) {
    const { numbers, columns } = this.#range;
    this.sheet.save(numbers.flatMap((number) => this.sheet.change(number, columns, text)));
    this.#draw();
  }

  #deleteRows() {
    this.editor.close(true);
    const { numbers, top } = this.#range;
    this.sheet.remove(numbers);
    this.#select({ row: top, column: this.cursor.column });
  }

  #insertRow() {
    this.editor.close(true);
    if (!this.sheet.isAsSaved) return;
    this.sheet.insertAbove(this.#range.numbers[0]);
    this.#select({ row: this.#range.top, column: 0 });
  }

  #clear() {
    if (this.#range.columns.length === this.sheet.columns.length) this.#deleteRows();
    else this.#fill("");
  }

  #listenToKeys() {
    const { box } = this.editor;
    box.onkeydown = (event) => {
      // Streamlit has one-letter shortcuts, and cannot see that this is a text box.
      event.stopPropagation();
      if (event.isComposing) return;
      const isUsed = this.editor.cell ? this.#keyInOpenCell(event) : this.#shortcut(event) || this.#key(event);
      if (isUsed) event.preventDefault();
      if (event.key !== "Shift") this.#escaped = event.key === "Escape" && !isUsed;
    };
    box.oninput = () => {
      if (this.editor.cell) this.editor.offer();
      else this.#open(true);
      this.#drawCursor();
    };
    box.onfocus = () => this.#drawCursor();
    box.onblur = () => {
      // A look at another window leaves the cell open.
      if (document.hasFocus()) this.editor.close(true);
      this.#draw();
    };
    box.oncopy = box.oncut = (event) => {
      if (this.editor.cell) return;
      event.preventDefault();
      const { numbers, columns } = this.#range;
      const cells = numbers.map((number) => columns.map((column) => this.sheet.text(number, column)));
      event.clipboardData.setData("text/plain", textOfCells(cells));
      if (event.type === "cut") this.#clear();
    };
    box.onpaste = (event) => {
      event.preventDefault();
      this.#paste(cellsOfClipboard(event.clipboardData));
    };
  }

  // Several cells go to several cells, also from inside an open one.
  #paste(cells) {
    if (cells.length > 1 || cells[0]?.length > 1) {
      this.editor.close(false);
      this.sheet.paste(cells, this.#range.top, this.#range.left);
      this.#draw();
    } else if (cells.length && this.editor.cell) this.editor.insert(cells[0][0]);
    else if (cells.length) this.#fill(cells[0][0]);
  }

  // Each of these says whether it has used the key.
  #keyInOpenCell(event) {
    const { key } = event;
    if (this.editor.takesKey(event)) return true;
    if (key === "Escape") {
      this.editor.close(false);
      this.#draw();
      return true;
    }
    const leaves = key === "Enter" || key === "Tab" || (key in ARROWS && this.editor.cell.byTyping && !event.shiftKey);
    return leaves && this.#key(event);
  }

  #shortcut(event) {
    const { key, ctrlKey, metaKey, shiftKey, altKey } = event;
    if (!(ctrlKey || metaKey) || altKey) return false;
    const last = { row: this.#lastFilled, column: this.sheet.columns.length - 1 };
    const letter = key.toLowerCase();
    if (stepsOfKey(event)) this.sheet.post({ kind: "step", steps: stepsOfKey(event) });
    else if (letter === "a") this.#select({ row: 0, column: 0 }, last, null);
    else if (key === "Enter") this.#insertRow();
    else if (letter === "f") this.part("filter").focus();
    else if (key in ARROWS || key === "Home" || key === "End") {
      const [down, across] = ARROWS[key] ?? (key === "Home" ? [-1, -1] : [1, 1]);
      const edge = (sign, name) => (sign ? (sign > 0 ? last[name] : 0) : this.corner[name]);
      const to = { row: edge(down, "row"), column: edge(across, "column") };
      this.#select(shiftKey ? this.cursor : to, to);
    } else return false;
    return true;
  }

  #key({ key, shiftKey, altKey }) {
    const { row, column } = this.cursor;
    const width = this.sheet.columns.length;
    const sign = shiftKey ? -1 : 1;
    if (
      key === "F2" ||
      (key === "Enter" && !this.editor.cell && this.#tabbedFrom === null) ||
      (key === "ArrowDown" && altKey)
    )
      this.#open(false);
    else if (key in ARROWS) this.#move(...ARROWS[key], shiftKey);
    else if (key === "Enter") this.#select({ row: row + sign, column: this.#tabbedFrom ?? column });
    else if (key === "Tab") {
      if (this.#escaped) return false;
      const [next, from] = [row * width + column + sign, this.#tabbedFrom ?? column];
      if (next < 0 || next >= this.sheet.order.length * width) return false;
      this.#select({ row: Math.floor(next / width), column: next % width });
      if (this.cursor.row === row) this.#tabbedFrom = from;
    } else if (key === "Home" || key === "End") this.#move(0, key === "Home" ? -width : width, shiftKey);
    else if (key === "Backspace" && this.#range.numbers.length * this.#range.columns.length === 1) this.#open(true);
    else if (key === "Delete" || key === "Backspace") this.#clear();
    else if (key === " " && shiftKey)
      this.#select({ row, column: 0 }, { row: this.corner.row, column: width - 1 }, null);
    else return false;
    return true;
  }

  #listenToMouse() {
    const { body, table, scroller } = this.drawing;
    let dragged = null;
    const placeOf = ({ target }) => {
      const cell = target.closest("td, th");
      return cell && { row: cell.parentElement.sectionRowIndex, column: cell.cellIndex - 1 };
    };
    // A row's number stands for all its cells.
    const reach = (from, to) => {
      if (dragged === "rows")
        this.#select({ ...from, column: 0 }, { ...to, column: this.sheet.columns.length - 1 }, null);
      else this.#select(from, to, null);
    };
    body.onmousedown = (event) => {
      const place = placeOf(event);
      event.preventDefault();
      if (!place || event.button) return;
      dragged = place.column < 0 ? "rows" : "cells";
      window.addEventListener("mouseup", () => (dragged = null), { once: true, capture: true });
      reach(event.shiftKey ? this.cursor : place, place);
    };
    body.onmousemove = (event) => {
      const place = dragged && event.buttons && placeOf(event);
      if (place && (place.row !== this.corner.row || place.column !== this.corner.column)) reach(this.cursor, place);
    };
    body.ondblclick = (event) => placeOf(event)?.column >= 0 && this.#open(false);
    table.tHead.onclick = (event) => {
      const column = this.sheet.columns[placeOf(event)?.column];
      const sign = column && this.sheet.sort?.column.name === column.name ? this.sheet.sort.sign : 0;
      this.sheet.sort = column && sign >= 0 ? { column, sign: sign ? -1 : 1 } : null;
      this.#arrange();
    };
    scroller.onscroll = () => {
      if (scroller.scrollTop + 2 * scroller.clientHeight > scroller.scrollHeight) this.drawing.drawMore();
      this.#drawCursor();
    };
  }

  #listenToTools() {
    const { filter } = this.sheet;
    this.part("tools").onkeydown = (event) => event.stopPropagation();
    this.part("filter").oninput = this.part("within").onchange = () => {
      filter.words = this.part("filter").value.toLowerCase().split(/\s+/).filter(Boolean);
      filter.column = this.part("within").value;
      this.#arrange();
    };
    this.part("problems").onclick = () => {
      filter.marked = !filter.marked;
      this.#arrange();
    };
    this.part("more").onclick = () => {
      this.sheet.toggleRareColumns();
      this.#listColumns();
      const first = this.sheet.columns.findIndex(({ rare }) => rare);
      this.#select({ row: this.cursor.row, column: Math.max(0, first) });
    };
    this.part("add").onclick = () => this.#select({ row: this.#lastFilled + 1, column: 0 });
    this.part("insert").onmousedown = this.part("delete").onmousedown = (event) => event.preventDefault();
    this.part("insert").onclick = () => this.#insertRow();
    this.part("delete").onclick = () => this.#deleteRows();
  }

  #arrange() {
    this.editor.close(true);
    this.sheet.arrange();
    this.cursor = this.corner = { row: 0, column: this.cursor.column };
    this.drawing.rewind();
    this.#draw();
  }

  #listColumns() {
    const select = this.part("within");
    const columns = [{ name: "", label: "in any column" }, ...this.sheet.columns];
    if (columns.length === select.length && columns.every(({ label }, at) => select.options[at].text === label)) return;
    select.replaceChildren(
      ...columns.map(({ name, label }) => new Option(label, name, false, name === this.sheet.filter.column)),
    );
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".grid");
  outbox.adopt(data.project);
  if (!grids.has(root)) grids.set(root, new Grid(root));
  const grid = grids.get(root);
  grid.load(data);
  // A cell that is still open when the page goes is saved too.
  const keepOpenCell = (grid.keepOpenCell ??= () => grid.editor.close(true));
  window.addEventListener("pagehide", keepOpenCell);
  return () => {
    if (root.isConnected) return;
    keepOpenCell();
    window.removeEventListener("pagehide", keepOpenCell);
  };
}
