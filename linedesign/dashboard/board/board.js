// Station cards whose heads can be dragged, or moved with the arrow keys.
// Components are not sanitised, so every text goes in through textContent.
// A place is [station, position], counted from 1. The server holds the line; this only reports wishes.

const SEEN = new WeakMap();

export default function ({ data, parentElement, setTriggerValue }) {
  // The page also runs for other reasons, and drawing again would end a drag.
  const state = JSON.stringify(data);
  const old = parentElement.querySelector(".board");
  if (old && SEEN.get(old).state === state) {
    SEEN.get(old).send = setTriggerValue;
    return;
  }
  const board = element("div", "board");
  const link = { state, send: setTriggerValue };
  const context = { ...data, board, dragged: null, act: (action) => link.send("action", action) };
  SEEN.set(board, link);
  board.append(...data.stations.map((station, index) => stationCard(station, index + 1, context)));
  if (data.editable) board.append(newStationCard(data.stations.length + 1, context));

  const focused = parentElement.activeElement?.dataset.head;
  if (old) old.replaceWith(board);
  else parentElement.append(board);
  [...board.querySelectorAll(".head")].find((head) => head.dataset.head === focused)?.focus();
}

function element(tag, className, text = "") {
  const made = document.createElement(tag);
  made.className = className;
  made.textContent = text;
  return made;
}

function button(className, text, label, onclick) {
  const made = element("button", className, text);
  made.title = made.ariaLabel = label;
  made.onclick = onclick;
  return made;
}

function mark(text) {
  return element("span", `mark ${text.split(" ")[0]}`, text);
}

function stationCard(station, number, context) {
  const card = element("section", "station");
  card.ariaLabel = station.title;
  card.classList.toggle("broken", station.faults.length > 0);
  const heads = element("div", "heads");
  heads.append(...station.heads.map((head, index) => headChip(head, [number, index + 1], context)));
  const loads = element("div", "loads");
  loads.append(...station.loads.map(loadBar));
  card.append(stationHeader(station, number, context), heads, loads);
  if (context.editable) acceptDrops(card, number, context);
  return card;
}

function stationHeader(station, number, context) {
  const header = element("header", "");
  header.title = station.faults.join("\n");
  header.append(element("span", "title", (station.faults.length ? "⚠ " : "") + station.title));
  if (station.mark) header.append(mark(station.mark));
  if (context.editable && station.heads.length === 0) {
    const remove = () => context.act({ kind: "remove_station", station: number });
    header.append(button("small", "×", `Remove station ${number}`, remove));
  } else if (context.editable) {
    const insert = () => context.act({ kind: "add_station", station: number });
    header.append(button("small", "+", `Insert a station before station ${number}`, insert));
  }
  return header;
}

function newStationCard(number, context) {
  const add = () => context.act({ kind: "add_station", station: number });
  const card = button("station spare", "+ Add a station", "Add a station at the end", add);
  acceptDrops(card, number, context);
  return card;
}

function loadBar(load) {
  const bar = element("div", load.over ? "load over" : "load");
  bar.title = `${load.product}: ${load.text} (time on this station / takt)`;
  bar.style.setProperty("--share", `${Math.min(100, 100 * load.share)}%`);
  bar.append(element("span", "product", load.product), element("span", "", (load.over ? "⚠ " : "") + load.text));
  return bar;
}

function headChip(head, place, context) {
  const chip = element("div", "head");
  chip.dataset.head = head.name;
  chip.title = [head.name, head.details, ...head.faults].join("\n");
  chip.classList.toggle("broken", head.faults.length > 0);
  const top = element("div", "top");
  top.append(element("b", "", (head.faults.length ? "⚠ " : "") + head.name), element("span", "", head.time));
  chip.append(top, element("div", "operations", head.operations));
  if (head.idle) chip.append(element("div", "operations idle", `idle: ${head.idle}`));
  if (head.pin) chip.append(element("span", "mark pin", head.pin));
  if (head.mark) chip.append(mark(head.mark));
  if (context.editable) makeMovable(chip, head.name, place, context);
  return chip;
}

function makeMovable(chip, name, place, context) {
  const select = () => context.act({ kind: "select", head: name });
  Object.assign(chip, { draggable: true, tabIndex: 0, role: "button", onclick: select });
  chip.ariaPressed = String(name === context.selected);
  chip.ondragstart = (event) => {
    event.dataTransfer.setData("text/plain", name);
    context.dragged = { chip, name, place };
    chip.classList.add("dragged");
  };
  chip.ondragend = () => {
    context.dragged = null;
    chip.classList.remove("dragged");
    clearTarget(context);
  };
  chip.onkeydown = (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (step) context.act({ kind: "move", head: name, from: place, to: stepFrom(place, step, context) });
    else if (event.key === "Enter" || event.key === " ") select();
    else return;
    event.preventDefault();
  };
}

// A head that changes station enters at the near end, which keeps the order of the operations.
function stepFrom([station, position], [across, down], context) {
  if (across > 0) return [station + 1, 1];
  if (across < 0 && station > 1) return [station - 1, context.stations[station - 2].heads.length + 1];
  return [station, Math.max(1, position + down)];
}

function acceptDrops(card, number, context) {
  const others = () => [...card.querySelectorAll(".head")].filter((chip) => chip !== context.dragged.chip);
  const above = (event) =>
    others().filter((chip) => {
      const box = chip.getBoundingClientRect();
      return box.top + box.height / 2 < event.clientY;
    }).length;
  card.ondragenter = card.ondragover = (event) => {
    if (!context.dragged) return;
    event.preventDefault();
    clearTarget(context);
    card.classList.add("target");
    const count = above(event);
    if (count) others()[count - 1].classList.add("gap-below");
    else others()[0]?.classList.add("gap-above");
  };
  card.ondrop = (event) => {
    if (!context.dragged) return;
    event.preventDefault();
    const { name, place } = context.dragged;
    context.act({ kind: "move", head: name, from: place, to: [number, above(event) + 1] });
  };
}

function clearTarget(context) {
  for (const each of context.board.querySelectorAll(".target, .gap-above, .gap-below")) {
    each.classList.remove("target", "gap-above", "gap-below");
  }
}
