// Station cards whose heads can be dragged, or moved with the arrow keys. A built head's operations can be dragged too.
// Components are not sanitised, so every text goes in through textContent.
// A place is [station, position], counted from 1. The server holds the line; this only reports wishes.

const SEEN = new WeakMap();
const HEADS = new WeakMap();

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

  const focused = parentElement.activeElement?.dataset.focus;
  if (old) old.replaceWith(board);
  else parentElement.append(board);
  [...board.querySelectorAll("[data-focus]")].find((each) => each.dataset.focus === focused)?.focus();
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
  const chips = station.heads.map((head, index) => headChip(head, [number, index + 1], context));
  const groups = station.heads.map((head) => head.unit || head.step);
  for (const group of new Set(groups)) {
    const members = chips.filter((_, index) => groups[index] === group);
    heads.append(headGroup(members, station.heads[groups.indexOf(group)].unit));
  }
  const loads = element("div", "loads");
  loads.append(...station.loads.map(loadBar));
  card.append(stationHeader(station, number, context));
  if (station.stage) card.append(element("div", "together", station.stage));
  card.append(heads, loads);
  if (station.copies > 1 || context.mostCopies > 1) card.append(copiesRow(station, number, context));
  card.classList.toggle("copied", station.copies > 1);
  if (context.editable) acceptDrops(card, number, context);
  return card;
}

// The heads of a unit, or else of a step.
function headGroup(chips, unit) {
  if (chips.length === 1 && !unit) return chips[0];
  const group = element("div", unit ? "unit" : "step");
  group.append(element("div", "together", unit || "start together"), ...chips);
  return group;
}

function copiesRow({ copies }, number, context) {
  const row = element("div", "copies");
  const stepper = (sign, word, wanted, allowed) => {
    const change = () => allowed && context.act({ kind: "copies", station: number, copies: wanted });
    const made = button("small", sign, `One copy ${word} of station ${number}`, change);
    // A button that is really disabled would lose the keyboard's focus at the limit.
    made.ariaDisabled = String(!allowed);
    made.dataset.focus = `${word} ${number}`;
    return made;
  };
  row.append(element("span", "", copies === 1 ? "1 copy" : `${copies} copies`));
  if (context.editable) {
    row.append(stepper("−", "fewer", copies - 1, copies > 1), stepper("+", "more", copies + 1, copies < context.mostCopies));
  }
  return row;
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
  bar.title = `${load.product}: ${load.text} (time on this station ÷ its copies / takt)`;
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
  chip.append(top);
  if (head.about) chip.append(element("div", "operations about", head.about));
  chip.append(operationList(head, place, context));
  if (head.idle) chip.append(element("div", "operations idle", `idle: ${head.idle}`));
  if (head.pin) chip.append(element("span", "mark pin", head.pin));
  if (head.mark) chip.append(mark(head.mark));
  if (context.editable) makeMovable(chip, head, place, context);
  return chip;
}

function operationList(head, place, context) {
  const names = head.operations.join(", ");
  // A task's head has the task's name.
  if (!head.built || !context.editable) return element("div", "operations", names === head.name ? "" : names);
  const list = element("div", "operations");
  for (const operation of head.operations) {
    const token = element("span", "operation", operation);
    makeDraggable(token, { head: head.name, from: place, operation }, context);
    list.append(token);
  }
  return list;
}

function makeDraggable(handle, wish, context) {
  handle.draggable = true;
  handle.ondragstart = (event) => {
    event.stopPropagation();
    event.dataTransfer.setData("text/plain", wish.operation ?? wish.head);
    context.dragged = { handle, wish };
    handle.classList.add("dragged");
  };
  handle.ondragend = () => {
    context.dragged = null;
    handle.classList.remove("dragged");
    clearTarget(context);
  };
}

function makeMovable(chip, { name, built }, place, context) {
  const select = () => context.act({ kind: "select", head: name });
  Object.assign(chip, { tabIndex: 0, role: "button", onclick: select });
  chip.dataset.focus = `head ${name}`;
  chip.ariaPressed = String(name === context.selected);
  HEADS.set(chip, { name, built, place });
  makeDraggable(chip, { head: name, from: place }, context);
  chip.onkeydown = (event) => {
    const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (arrow) {
      const joins = event.shiftKey && context.joinable && arrow[1];
      const target = joins ? neighbouringStep(place, arrow[1], context) : stepFrom(place, arrow, context);
      if (target) context.act({ kind: "move", head: name, from: place, ...target });
    } else if (event.key === "Enter" || event.key === " ") select();
    else return;
    event.preventDefault();
  };
}

function neighbouringStep([station, position], down, context) {
  const { heads } = context.stations[station - 1];
  const index = heads.findIndex((head) => head.step === heads[position - 1].step + down);
  return index < 0 ? null : { to: [station, index + 1], onto: heads[index].name };
}

// A head that changes station enters at the near end, which keeps the order of the operations.
function stepFrom([station, position], [across, down], context) {
  if (across > 0) return { to: [station + 1, 1] };
  if (across < 0) return station > 1 ? { to: [station - 1, context.stations[station - 2].heads.length + 1] } : null;
  return { to: [station, Math.max(1, position + down)] };
}

// What a drop at this height would do, and the head and the class that show it.
function dropAt(card, number, y, context) {
  const { handle, wish } = context.dragged;
  const chips = [...card.querySelectorAll(".head")].filter((chip) => chip !== handle);
  const share = (chip) => {
    const box = chip.getBoundingClientRect();
    return (y - box.top) / box.height;
  };
  // An operation goes onto a built head anywhere; a head joins another only on its middle half.
  const takes = (chip) =>
    Math.abs(share(chip) - 0.5) < (wish.operation ? 0.5 * HEADS.get(chip).built : 0.25 * context.joinable);
  const onto = chips.find(takes);
  if (onto) return { target: { to: HEADS.get(onto).place, onto: HEADS.get(onto).name }, chip: onto, look: "onto" };
  const above = chips.filter((chip) => share(chip) > 0.5).length;
  return { target: { to: [number, above + 1] }, chip: chips[Math.max(0, above - 1)], look: above ? "gap-below" : "gap-above" };
}

function acceptDrops(card, number, context) {
  card.ondragenter = card.ondragover = (event) => {
    if (!context.dragged) return;
    event.preventDefault();
    clearTarget(context);
    card.classList.add("target");
    const { chip, look } = dropAt(card, number, event.clientY, context);
    chip?.classList.add(look);
  };
  card.ondrop = (event) => {
    if (!context.dragged) return;
    event.preventDefault();
    context.act({ kind: "move", ...context.dragged.wish, ...dropAt(card, number, event.clientY, context).target });
  };
}

function clearTarget(context) {
  for (const each of context.board.querySelectorAll(".target, .onto, .gap-above, .gap-below")) {
    each.classList.remove("target", "onto", "gap-above", "gap-below");
  }
}
