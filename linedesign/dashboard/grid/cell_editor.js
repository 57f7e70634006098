// One text box has the focus all along, unseen until a cell is opened. So no key can fall between two cells.
const MOST_OFFERS = 50;

class CellEditor {
  // While a cell is open: its row's number, its column, and the row as it was then.
  cell = null;
  #offers = [];
  #chosen = -1;

  constructor(root, sheet, onPicked) {
    this.sheet = sheet;
    this.box = root.querySelector("textarea");
    this.list = root.querySelector(".offers");
    this.list.onmousedown = (event) => {
      event.preventDefault();
      const at = [...this.list.children].indexOf(event.target);
      if (at >= 0 && this.#pick(at)) onPicked();
    };
  }

  // Typing replaces the cell's text; otherwise it is there to be changed.
  open(number, column, byTyping) {
    const shown = this.sheet.shown(number, column);
    this.cell = { number, column, byTyping, was: this.sheet.rows.get(number) ?? null };
    if (!byTyping) this.box.value = shown;
    this.cell.untouched = byTyping ? null : this.box.value;
    this.box.classList.add("open");
    this.offer();
  }

  close(keep) {
    if (!this.cell) return;
    const { number, column, was, untouched } = this.cell;
    const typed = this.box.value.toWellFormed?.() ?? this.box.value;
    this.cell = null;
    this.box.value = "";
    this.box.classList.remove("open");
    this.list.hidden = true;
    const text = column.list ? typed.replace(/,\s*$/, "") : typed;
    if (keep && typed !== untouched) this.sheet.save(this.sheet.change(number, [column], text, was));
  }

  placeOver(cell) {
    if (!cell) return;
    const { style } = this.box;
    const room = cell.offsetParent.offsetWidth - cell.offsetLeft;
    const width = this.cell ? Math.min(room, Math.max(cell.offsetWidth, 20 + 7 * this.box.value.length)) : 1;
    Object.assign(style, {
      top: `${cell.offsetTop}px`,
      left: `${cell.offsetLeft}px`,
      width: `${width}px`,
      height: "1px",
    });
    if (!this.cell) return;
    style.height = `${Math.max(cell.offsetHeight, this.box.scrollHeight + 4)}px`;
    const { left, top, bottom } = this.box.getBoundingClientRect();
    const fits = bottom + this.list.offsetHeight < innerHeight;
    Object.assign(this.list.style, { left: `${left}px`, top: `${fits ? bottom : top - this.list.offsetHeight}px` });
  }

  // None is chosen at first, so that Enter keeps what was typed.
  offer() {
    const { column, untouched } = this.cell;
    const parts = column.list ? this.box.value.split(/[,;]/).map((part) => part.trim()) : [this.box.value.trim()];
    this.cell.adds = this.box.value === untouched && (!column.list || column.offers.includes(parts.at(-1)));
    const begun = this.cell.adds ? "" : parts.pop().toLowerCase();
    const place = (name) => name.toLowerCase().indexOf(begun);
    const found = column.offers.filter((name) => place(name) >= 0 && !(column.list && parts.includes(name)));
    this.#offers = found.sort((one, other) => (place(one) > 0) - (place(other) > 0)).slice(0, MOST_OFFERS);
    if (found.length === 1 && found[0].toLowerCase() === begun && this.box.value.endsWith(found[0])) this.#offers = [];
    this.#chosen = -1;
    this.list.replaceChildren(...this.#offers.map((name) => element("li", { role: "option" }, name)));
    this.list.hidden = !this.#offers.length;
  }

  get hint() {
    if (!this.cell || this.list.hidden) return "";
    return `Click a name in the list, or press ${this.cell.byTyping ? "Alt+↓" : "↓"} and Enter.`;
  }

  insert(text) {
    this.box.setRangeText(text, this.box.selectionStart, this.box.selectionEnd, "end");
    this.box.dispatchEvent(new Event("input"));
  }

  // Says whether the key is used up by the offers. After typing over a cell, a plain arrow goes on to the next cell.
  takesKey({ key, altKey }) {
    if (this.list.hidden) return false;
    if ((key === "ArrowDown" || key === "ArrowUp") && (altKey || !this.cell.byTyping || this.#chosen >= 0)) {
      this.#chosen = Math.max(-1, Math.min(this.#offers.length - 1, this.#chosen + (key === "ArrowDown" ? 1 : -1)));
      [...this.list.children].forEach((item, at) => (item.ariaSelected = String(at === this.#chosen)));
      this.list.children[this.#chosen]?.scrollIntoView({ block: "nearest" });
      return true;
    }
    if (this.#chosen < 0 || (key !== "Enter" && key !== "Tab")) return false;
    return !this.#pick(this.#chosen) && key === "Enter";
  }

  // Says whether the cell is complete. A list stays open for its next name.
  #pick(at) {
    const name = this.#offers[at];
    if (!this.cell.column.list) {
      this.box.value = name;
      return true;
    }
    const before = this.cell.adds ? `${this.box.value},` : this.box.value.replace(/[^,;]*$/, "");
    this.box.value = `${before} ${name}, `.trimStart();
    this.offer();
    this.box.dispatchEvent(new Event("input"));
    return false;
  }
}
