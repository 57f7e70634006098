// A graph that pans and zooms. It is a copy of the drawing that Graphviz makes, unseen, elsewhere on the page.
// Components are not sanitised, so every text goes in through textContent or an attribute.
//
// With `data.editing` ({project, product, cyclic}), arcs can be drawn and deleted. The server holds them; this only
// posts each change to the outbox.

// Graphviz writes in 11 units, so a graph opens with text of 12 to 16 pixels, even if it must then be panned.
const READABLE = 1.1, ROOMY = 1.45, CLOSEST = 3;
const TALLEST = 520, EDITING_HEIGHT = 416, MARGIN = 12, DRAG_PIXELS = 5, PAN_PIXELS = 80;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const VIEWERS = new WeakMap();

export default function ({ data, parentElement }) {
  if (!VIEWERS.has(parentElement)) VIEWERS.set(parentElement, new Viewer(parentElement));
  const viewer = VIEWERS.get(parentElement);
  viewer.update(data);
  return () => viewer.watcher.disconnect();
}

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

class Viewer {
  constructor(parent) {
    this.hint = element("div", "hint");
    this.hint.role = "status";
    this.camera = new Camera(element("div", "window"));
    this.eraser = Object.assign(element("button", "eraser", "Delete arc"), { hidden: true });
    const bar = element("div", "bar");
    bar.append(this.hint, this.eraser, ...this.camera.buttons());
    const frame = element("div", "viewer");
    frame.append(bar, this.camera.window);
    parent.append(frame);
    this.watcher = new MutationObserver(() => this.copyDrawing());
  }

  update(data) {
    this.data = data;
    if (data.editing) (this.pen ??= new Pen(this.camera, this.hint, this.eraser)).update(data.editing);
    else this.hint.textContent = "Drag to pan. Ctrl and the wheel zoom.";
    this.watcher.observe(document.body, { childList: true, subtree: true });
    this.copyDrawing();
  }

  copyDrawing() {
    const { id, titles, downwards, editing } = this.data;
    if (this.shown === id) return this.watcher.disconnect();
    const svg = document.getElementById(id)?.closest("svg").cloneNode(true);
    if (!svg) return;
    this.watcher.disconnect();
    // Graphviz's own titles are the generated ids, and would pop up.
    for (const title of svg.querySelectorAll("title")) title.remove();
    const [nodes, hadFocus] = [JSON.stringify([titles, downwards]), this.camera.window.matches(":focus-within")];
    this.camera.show(svg, nodes === this.nodes, editing && EDITING_HEIGHT);
    this.pen?.attach(svg, titles, downwards, hadFocus);
    [this.shown, this.nodes] = [id, nodes];
  }
}

// Which part of the drawing is in the window, and how large.
class Camera {
  constructor(window) {
    Object.assign(this, { window, x: 0, y: 0, scale: 1 });
    Object.assign(window, { tabIndex: 0, role: "group", ariaLabel: "Graph" });
    window.onpointerdown = (event) => event.button === 0 && this.drag(event);
    window.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    window.addEventListener("keydown", (event) => this.key(event));
    new ResizeObserver(() => this.svg && (this.moved ? this.place() : this.open())).observe(window);
  }

  buttons() {
    const button = (text, label, onclick) => Object.assign(element("button", "", text), { ariaLabel: label, title: label, onclick });
    return [
      button("−", "Zoom out", () => this.zoom(0.8)),
      button("+", "Zoom in", () => this.zoom(1.25)),
      button("Fit", "Fit the whole graph", () => this.zoom(Math.min(this.whole(), ROOMY) / this.scale)),
    ];
  }

  show(svg, sameNodes, height) {
    Object.assign(this, { svg, height, size: svg.viewBox.baseVal, moved: this.moved && sameNodes });
    Object.assign(svg.style, { width: `${this.size.width}px`, height: `${this.size.height}px` });
    this.window.replaceChildren(svg);
    if (this.moved) this.place();
    else this.open();
  }

  whole(height = this.window.clientHeight) {
    return Math.min((this.window.clientWidth - 2 * MARGIN) / this.size.width, (height - 2 * MARGIN) / this.size.height);
  }

  // At the first operations, if not all can be read at once.
  open() {
    this.scale = Math.max(READABLE, Math.min(ROOMY, this.whole(this.height || TALLEST)));
    this.window.style.height = `${this.height || Math.min(TALLEST, Math.ceil(this.size.height * this.scale) + 2 * MARGIN)}px`;
    this.x = this.y = MARGIN;
    this.place();
    this.reveal(this.svg.querySelector(".node"));
  }

  // A drawing that fits is centred; a larger one cannot be pushed out of sight.
  place() {
    const within = (at, room, length) =>
      length + 2 * MARGIN <= room ? (room - length) / 2 : Math.min(MARGIN, Math.max(at, room - length - MARGIN));
    this.x = within(this.x, this.window.clientWidth, this.size.width * this.scale);
    this.y = within(this.y, this.window.clientHeight, this.size.height * this.scale);
    this.svg.style.transform = `translate(${this.x}px, ${this.y}px) scale(${this.scale})`;
  }

  pan(right, down) {
    Object.assign(this, { x: this.x + right, y: this.y + down, moved: true });
    this.place();
  }

  zoom(factor, x = this.window.clientWidth / 2, y = this.window.clientHeight / 2) {
    if (!this.svg) return;
    const growth = Math.min(CLOSEST, Math.max(Math.min(this.whole(), 1), this.scale * factor)) / this.scale;
    this.scale *= growth;
    this.pan((x - this.x) * (1 - growth), (y - this.y) * (1 - growth));
  }

  reveal(node) {
    if (!node) return;
    const [box, frame] = [node.getBoundingClientRect(), this.window.getBoundingClientRect()];
    const way = (from, to, start, end) => (from < start || to > end ? (start + end - from - to) / 2 : 0);
    this.x += way(box.left, box.right, frame.left, frame.right);
    this.y += way(box.top, box.bottom, frame.top, frame.bottom);
    this.place();
  }

  drag(start) {
    let last = start;
    this.dragged = false;
    this.window.onpointermove = (event) => {
      if (!event.buttons || !this.svg) return void (this.window.onpointermove = null);
      this.dragged ||= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > DRAG_PIXELS;
      if (!this.dragged) return;
      this.window.setPointerCapture(event.pointerId);
      this.pan(event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    };
  }

  // The wheel alone scrolls the page, as everywhere else.
  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const frame = this.window.getBoundingClientRect();
    this.zoom(Math.exp(-event.deltaY / 400), event.clientX - frame.left, event.clientY - frame.top);
  }

  key(event) {
    const [factor, arrow] = [{ "+": 1.25, "=": 1.25, "-": 0.8 }[event.key], ARROWS[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey || !this.svg) return;
    if (factor) this.zoom(factor);
    else if (arrow && event.target === this.window) this.pan(-arrow[0] * PAN_PIXELS, -arrow[1] * PAN_PIXELS);
    else return;
    event.preventDefault();
  }
}

// Draws and deletes arcs. Operations go by name, because their ids may change with the drawing.
class Pen {
  constructor(camera, hint, eraser) {
    Object.assign(this, { camera, hint, eraser, nodes: new Map(), first: null, current: null, arc: null });
    eraser.onclick = () => {
      camera.window.focus({ preventScroll: true });
      this.post(false, ...this.ends(this.arc));
    };
    camera.window.classList.add("editable");
    camera.window.addEventListener("click", (event) => camera.dragged || this.click(event.target));
    camera.window.addEventListener("keydown", (event) => this.key(event));
    camera.window.addEventListener("focusin", () => this.explain());
  }

  update(editing) {
    this.editing = editing;
    this.explain();
  }

  attach(svg, titles, downwards, hadFocus) {
    Object.assign(this, { titles, downwards, nodes: new Map() });
    const edges = [...svg.querySelectorAll(".edge")];
    for (const edge of edges) {
      const line = edge.querySelector("path");
      const reach = line.cloneNode();
      reach.setAttribute("class", "reach");
      reach.removeAttribute("stroke-dasharray");
      line.before(reach);
      edge.ariaLabel = this.ends(edge).join(" → ");
    }
    this.arcs = edges.map((edge) => this.ends(edge));
    for (const node of svg.querySelectorAll(".node")) {
      const name = titles[node.id];
      const following = this.arcs.filter(([before]) => before === name).map(([, after]) => after);
      Object.assign(node, { role: "button", ariaLabel: name, ariaDescription: `Before: ${following.join(", ") || "none"}` });
      node.parentNode.append(node); // Above the arcs, so that a click on a box never deletes one.
      this.nodes.set(name, node);
    }
    const known = this.nodes.has(this.current);
    this.moveTo(known ? this.current : [...this.nodes.keys()][0], hadFocus, known);
    this.choose(this.nodes.has(this.first) ? this.first : null);
  }

  ends(edge) {
    return edge.id.split("-").map((id) => this.titles[id]);
  }

  click(target) {
    const [node, edge] = [target.closest(".node"), target.closest(".edge")];
    if (node) {
      this.moveTo(this.titles[node.id], true, false);
      this.pick();
    } else if (edge && this.first === null) {
      this.camera.window.focus({ preventScroll: true });
      this.choose(null, edge);
    } else this.choose(null);
  }

  key(event) {
    const { first, current } = this;
    if (event.key === "Escape") this.choose(null);
    else if (this.arc && (event.key === "Delete" || event.key === "Backspace")) this.post(false, ...this.ends(this.arc));
    else if (!event.target.closest(".node") || event.altKey) return;
    else if (event.key in ARROWS) this.moveTo(this.neighbour(...ARROWS[event.key]), true, true);
    else if (event.key === "Enter" || event.key === " ") this.pick();
    else if (event.key === "Delete" || event.key === "Backspace") {
      const between = ([a, b]) => (a === first && b === current) || (a === current && b === first);
      const arcs = this.arcs.filter(between);
      if (arcs.length) this.post(false, ...(arcs.find(([before]) => before === first) ?? arcs[0]));
    } else return;
    event.preventDefault();
  }

  pick() {
    if (this.first === null) this.choose(this.current);
    else if (this.first === this.current) this.choose(null);
    else this.post(true, this.first, this.current);
  }

  // An operation to start an arc from, or an arc to delete.
  choose(name, arc = null) {
    this.arc?.classList.remove("chosen");
    arc?.classList.add("chosen");
    Object.assign(this, { first: name, arc });
    this.eraser.hidden = !arc;
    for (const [each, node] of this.nodes) node.ariaPressed = each === name;
    this.explain();
  }

  post(add, before, after) {
    const { project, product } = this.editing;
    outbox.post({ kind: "arc", project, product, add, before, after });
    this.choose(null);
  }

  // Only one operation is a tab stop, so that Tab leads out of the graph.
  moveTo(name, focus, reveal) {
    this.current = name;
    for (const [each, node] of this.nodes) node.tabIndex = each === name ? 0 : -1;
    if (reveal) this.camera.reveal(this.nodes.get(name));
    if (focus) this.nodes.get(name)?.focus({ preventScroll: true });
  }

  // Along the flow, the nearest operation. Across it, the next in order, so that every one can be reached.
  neighbour(right, down) {
    const places = [...this.nodes].map(([name, node]) => {
      const box = node.querySelector("path").getBBox();
      const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
      return this.downwards ? { name, along: y, across: x } : { name, along: x, across: y };
    });
    places.sort((a, b) => (Math.abs(a.along - b.along) > 2 ? a.along - b.along : a.across - b.across));
    const at = places.findIndex((place) => place.name === this.current);
    const [forwards, sideways] = this.downwards ? [down, right] : [right, down];
    if (sideways) return (places[at + sideways] ?? places[at]).name;
    const distance = (place) => Math.hypot(place.along - places[at].along, 2 * (place.across - places[at].across));
    const ahead = places.filter((place) => (place.along - places[at].along) * forwards > 2);
    return (ahead.sort((a, b) => distance(a) - distance(b))[0] ?? places[at]).name;
  }

  explain() {
    const keys = this.camera.window.querySelector(":focus-visible");
    const cyclic = this.editing.cyclic && this.first === null && !this.arc;
    this.hint.classList.toggle("cyclic", cyclic);
    if (cyclic) this.hint.textContent = "The thick orange arcs form a cycle. Delete one of them, or press Undo.";
    else if (this.arc) this.hint.textContent = `The arc ${this.arc.ariaLabel} is chosen. Press Delete to delete it. Esc cancels.`;
    else if (this.first !== null) {
      const how = keys ? "Go to what follows it: Enter adds the arc, Delete deletes it." : "Click what must follow it.";
      this.hint.textContent = `From ${this.first}. ${how} Esc cancels.`;
    } else if (keys) this.hint.textContent = "Arrow keys go from operation to operation. Enter chooses the one that comes first.";
    else this.hint.textContent = "Click two operations to add an arc, or an arc to choose it. Drag to pan; Ctrl and the wheel zoom.";
  }
}
