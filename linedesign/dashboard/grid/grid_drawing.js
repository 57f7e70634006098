// The sheet as an HTML table. Users' text is only ever set as text.
const ROWS_AT_A_TIME = 60;
const SHORT_TEXT = 14;
const LONG_TEXT = 30;
const MANY_COLUMNS = 13;

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class GridDrawing {
  #drawn = ROWS_AT_A_TIME;
  #selected = [];

  constructor(root, sheet) {
    this.sheet = sheet;
    this.scroller = root.querySelector(".scroller");
    this.table = root.querySelector("table");
    this.body = root.querySelector("tbody");
  }

  drawHeader() {
    const { columns, sort, data } = this.sheet;
    const row = this.table.tHead.rows[0];
    const headings = [{ label: "Row", help: "The number that messages give. A row keeps it when others are inserted or deleted." }, ...columns];
    const look = JSON.stringify(headings.map(({ label }) => label));
    if (row.look !== look) {
      row.look = look;
      // In a narrow window, a unit such as mm/min may break after its stroke.
      const parts = (label) => label.split(/(?<=\/)/).flatMap((part) => [part, element("wbr", {})]);
      const button = ({ label, help }) => element("button", { title: `${help} Click to sort.` }, ...parts(label));
      row.replaceChildren(
        ...headings.map((each) => element("th", { className: each.numeric ? "numeric" : "" }, button(each))),
      );
    }
    const direction = sort?.sign > 0 ? "ascending" : "descending";
    headings.forEach(({ name }, at) => (row.cells[at].ariaSort = sort && sort.column.name === name ? direction : null));
    this.table.ariaLabel = data.label;
    this.table.classList.toggle("wide", columns.length >= MANY_COLUMNS);
    this.scroller.style.maxHeight = `${data.height}px`;
  }

  // Rows are drawn as they come into reach. Cells are kept, so that a redraw cannot swallow a click.
  drawRows() {
    const { order, columns } = this.sheet;
    const numbers = order.slice(0, this.#drawn);
    while (this.body.rows.length > numbers.length) this.body.lastChild.remove();
    const rows = [...this.body.rows];
    numbers.forEach((number, at) => {
      const row = rows[at] ?? this.body.appendChild(element("tr", {}, element("th", { scope: "row" })));
      while (row.cells.length > columns.length + 1) row.lastChild.remove();
      while (row.cells.length < columns.length + 1) row.append(element("td", { role: "gridcell" }));
      this.#fill(row.cells[0], String(number), this.sheet.marksOf(number), false);
      columns.forEach((column, index) => {
        this.#fill(
          row.cells[index + 1],
          this.sheet.shown(number, column),
          this.sheet.marksOf(number, column),
          column.numeric,
        );
      });
    });
  }

  drawMore(row = this.#drawn) {
    if (row + ROWS_AT_A_TIME / 2 < this.#drawn || this.#drawn >= this.sheet.order.length) return;
    this.#drawn = row + ROWS_AT_A_TIME;
    this.drawRows();
  }

  rewind() {
    this.#drawn = ROWS_AT_A_TIME;
    this.scroller.scrollTop = 0;
  }

  cell({ row, column }) {
    return this.body.rows[row]?.cells[column + 1];
  }

  drawSelection({ top, bottom, left, right }, cursor) {
    for (const cell of this.#selected) {
      cell.ariaSelected = null;
      cell.classList.remove("cursor");
    }
    this.#selected = [...this.body.rows]
      .slice(top, bottom + 1)
      .flatMap((row) => [...row.cells].slice(left + 1, right + 2));
    for (const cell of this.#selected) cell.ariaSelected = "true";
    this.cell(cursor)?.classList.add("cursor");
  }

  reveal(place) {
    this.drawMore(place.row);
    const cell = this.cell(place);
    if (!cell) return;
    const name = place.column && this.table.matches(".wide") ? cell.parentElement.cells[1].offsetWidth : 0;
    cell.style.scrollMargin = `${this.table.tHead.offsetHeight}px 0 0 ${40 + name}px`;
    cell.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  #fill(cell, text, marks, numeric) {
    const title = marks.map((mark) => mark.text).join("\n");
    const look = JSON.stringify([text, title, numeric]);
    if (cell.look === look) return;
    Object.assign(cell, { look, title, textContent: text, ariaInvalid: marks[0]?.level === "fault" ? "true" : null });
    const length = text.length > LONG_TEXT ? "long" : text.length <= SHORT_TEXT && "short";
    cell.className = [marks[0]?.level, numeric && "numeric", length].filter(Boolean).join(" ");
  }
}
