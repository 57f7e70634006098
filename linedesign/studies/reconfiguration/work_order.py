"""The work that turns the installed line into a new one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, assert_never, get_args

from linedesign.model.line import Line, Placement, Station
from linedesign.model.numbers import json_number
from linedesign.model.pricing import Price, price
from linedesign.model.problem import InstalledBlock, Problem
from linedesign.studies.figures import sides_text
from linedesign.studies.layout import stages_of, units_of
from linedesign.studies.words import counted

# In an order in which the work can be done: a station or a unit is there before its heads, and empty before it goes.
Action = Literal[
    "remove",
    "remove copy",
    "add station",
    "duplicate station",
    "add unit",
    "add turret",
    "add buffer",
    "enlarge buffer",
    "move",
    "retire turret",
    "retire unit",
    "retire copy",
    "retire buffer",
    "retire station",
    "buy",
    "set steps",
    "keep",
]
NUMBERING = "“Old” stations are numbered as they stand today, and “new” ones as they will stand in the new line."
KEPT_ORDERS = "Steps and turns are listed only where heads come or go. Check the others against the new line's timing."


@dataclass(frozen=True)
class WorkItem:
    """One thing to do, to a head or to a station, and what it costs."""

    action: Action
    block: str
    """Empty for a step that concerns a station or a unit."""
    old_station: int | None
    """As numbered in the installed table."""
    new_station: int | None
    """As numbered in the new line."""
    cost: Fraction
    text: str

    def to_dict(self) -> dict[str, Any]:
        return {
            "action": self.action,
            "block": self.block or None,
            "old_station": self.old_station,
            "new_station": self.new_station,
            "cost": json_number(self.cost),
            "text": self.text,
        }


@dataclass(frozen=True)
class WorkOrder:
    """The items, in an order in which they can be done."""

    steps: tuple[WorkItem, ...]

    @property
    def total(self) -> Fraction:
        return sum((step.cost for step in self.steps), Fraction(0))

    @property
    def counts(self) -> Counter[Action]:
        return Counter(step.action for step in self.steps)

    @property
    def changes(self) -> tuple[WorkItem, ...]:
        return tuple(step for step in self.steps if step.action != "keep")


def work_order(problem: Problem, line: Line) -> WorkOrder:
    """An item for each head, all else that comes or goes, and for each new order of work. They add up to the price."""
    priced = price(problem, line)
    steps = [*_station_steps(problem, line, priced), *_head_steps(problem, line, priced)]
    for number, (station, origin) in enumerate(zip(line.stations, priced.origins, strict=True), 1):
        site = _Site(problem, station, number, origin)
        steps += [*site.copies(), *site.buffer(), *site.new_units(), *site.spare_units(), *site.sequences()]
    return WorkOrder(tuple(sorted(steps, key=lambda step: get_args(Action).index(step.action))))


def _station_steps(problem: Problem, line: Line, priced: Price) -> Iterator[WorkItem]:
    for number, (origin, stage) in enumerate(zip(priced.origins, stages_of(problem, line), strict=True), 1):
        if origin is None:
            after = number > 1 and _station_name(number - 1, priced.origins[number - 2])
            place = f"after {after}" if after else "at the start of the line"
            text = f"Add new station {number}, {place}{f', in stage {stage.number}' if stage else ''}."
            yield WorkItem("add station", "", None, number, problem.settings.station_cost, text)
    for old in problem.installed_stations:
        if old not in priced.origins:
            buffer = " and the buffer behind it" if old in problem.installed_buffers else ""
            yield WorkItem("retire station", "", old, None, Fraction(0), f"Retire old station {old}{buffer}.")


@dataclass(frozen=True)
class _Site:
    """A station of the new line, with the installed one that it reuses."""

    problem: Problem
    station: Station
    number: int
    origin: int | None

    @property
    def name(self) -> str:
        return _station_name(self.number, self.origin)

    def copies(self) -> Iterator[WorkItem]:
        """A new station's first copy is paid for when it is added."""
        before, after = self.problem.installed_copies[self.origin] if self.origin else 1, self.station.copies
        change = f"{self.name}, from {before} to {after} side by side."
        if after > before:
            cost = self.problem.settings.cost_of_stations(after, before)
            yield self._item("duplicate station", f"Duplicate {change}", cost)
        elif after < before:
            yield self._item("retire copy", f"Reduce {change}")

    def buffer(self) -> Iterator[WorkItem]:
        before, after = self.problem.installed_buffers.get(self.origin), self.station.buffer
        cost, behind = self.problem.settings.cost_of_buffer(after, before), f"behind {self.name}"
        if before is None and after is not None:
            yield self._item("add buffer", f"Add a buffer of {counted(after, 'place')} {behind}.", cost)
        elif before is not None and after is None:
            yield self._item("retire buffer", f"Take out the buffer {behind}.")
        elif before is not None and after is not None and after != before:
            change = f"the buffer {behind} from {before} to {counted(after, 'place')}."
            if after > before:
                yield self._item("enlarge buffer", f"Enlarge {change}", cost)
            else:
                yield self._item("retire buffer", f"Reduce {change}")

    def new_units(self) -> Iterator[WorkItem]:
        settings, copies = self.problem.settings, self.station.copies
        added = max(0, copies - self.problem.installed_copies[self.origin]) if self.origin else copies
        for unit in units_of(self.problem, self.station):
            standing = self._standing.get(unit.side, 0)
            if count := added if standing else copies:
                text = f"Fit {counted(count, 'unit')} to {self._place(unit.side)}."
                yield self._item("add unit", text, count * settings.unit_cost)
            if unit.is_turret and (count := added if standing > 1 else copies):
                text = f"Fit {counted(count, 'turret')} for {len(unit.heads)} heads to {self._place(unit.side)}."
                yield self._item("add turret", text, count * settings.turret_cost)

    def spare_units(self) -> Iterator[WorkItem]:
        needed = {unit.side: len(unit.heads) for unit in self.station.units(self.problem)}
        for side, standing in self._standing.items():
            if side not in needed:
                yield self._item("retire unit", f"Take the unit off {self._place(side)}.")
            elif needed[side] == 1 < standing:
                yield self._item("retire turret", f"Take the turret off {self._place(side)}.")

    def sequences(self) -> Iterator[WorkItem]:
        """The installed table holds no order, so one is set only where heads come or go, or for a new copy."""
        orders: list[tuple[str, Sequence[Sequence[Placement]], set[str]]] = []
        standing = {
            each.block: self.problem.unit_sides(self.problem.block_named[each.block].operations)
            for each in self.problem.installed
            if each.station == self.origin and each.copies >= self.station.copies
        }
        match self.problem.settings.activation:
            case "by_side":
                for unit in units_of(self.problem, self.station):
                    if unit.is_turret:
                        before = {name for name, sides in standing.items() if unit.side in sides}
                        orders.append((f"turns on {self._place(unit.side)}", [[head] for head in unit.heads], before))
            case "sequential" | "mixed":
                if len(self.station) > 1:
                    orders.append((f"steps of {self.name}", self.station.steps, set(standing)))
            case "parallel":
                pass
            case other:
                assert_never(other)
        for what, steps, before in orders:
            names = (" with ".join(head.block for head in step) for step in steps)
            order = "; ".join(f"({number}) {name}" for number, name in enumerate(names, 1))
            heads = [head for step in steps for head in step]
            if any(head.head_type for head in heads) or {head.block for head in heads} != before:
                yield self._item("set steps", f"Set the {what}: {order}.")

    @property
    def _standing(self) -> dict[str, int]:
        """How many heads each unit of the installed station has."""
        if self.problem.settings.activation != "by_side":
            return {}
        return {side: count for (old, side), count in self.problem.installed_units.items() if old == self.origin}

    def _place(self, side: str) -> str:
        return f"side {side} of {self.name}" if side else self.name

    def _item(self, action: Action, text: str, cost: Fraction = Fraction(0)) -> WorkItem:
        return WorkItem(action, "", self.origin, self.number, cost, text)


def _head_steps(problem: Problem, line: Line, priced: Price) -> Iterator[WorkItem]:
    unplaced = {entry.block: entry for entry in problem.installed}
    for number, _, head in line.placements():
        name, origin, copies = head.block, priced.origins[number - 1], line.stations[number - 1].copies
        target, block = _station_name(number, origin), head.as_block(problem)
        if sides := sides_text(problem, head):
            target = f"side {sides} of {target}"
        head_price = block.cost if block else Fraction(0)
        entry = None if head.head_type else unplaced.pop(name, None)
        if entry is None:
            text = f"Buy {_several(copies, name)}{_built_as(head)} for {target}."
            yield WorkItem("buy", name, None, number, copies * head_price, text)
            continue
        kept = _several(min(copies, entry.copies), name)
        if entry.station == origin:
            yield WorkItem("keep", name, origin, number, Fraction(0), f"Keep {kept} on {target}.")
        else:
            text = f"Move {kept} from old station {entry.station} to {target}."
            yield WorkItem("move", name, entry.station, number, entry.cost_of_move(copies), text)
        if copies > entry.copies:
            text = f"Buy {copies - entry.copies} more of {name} for {target}."
            yield WorkItem("buy", name, None, number, entry.cost_of_copies(head_price, copies), text)
        elif copies < entry.copies:
            yield _removal(entry, copies)
    yield from (_removal(entry, 0) for entry in unplaced.values())


def _removal(entry: InstalledBlock, left: int) -> WorkItem:
    gone = entry.copies - left
    what = f"{gone} of the {entry.copies} × {entry.block}" if left else _several(gone, entry.block)
    sale = f" and sell {'it' if gone == 1 else 'them'}" * (entry.removal_cost < 0)
    text, cost = f"Remove {what} from old station {entry.station}{sale}.", entry.cost_of_copies(Fraction(0), left)
    return WorkItem("remove copy" if left else "remove", entry.block, entry.station, None, cost, text)


def _several(count: int, name: str) -> str:
    return name if count == 1 else f"{count} × {name}"


def _built_as(head: Placement) -> str:
    return f" ({head.head_type}, built for {', '.join(head.operations)})" if head.head_type else ""


def _station_name(number: int, origin: int | None) -> str:
    """Both numbers, also where they are the same: whoever reads one line alone must find the station."""
    return f"new station {number} ({f'old station {origin}' if origin else 'added'})"
