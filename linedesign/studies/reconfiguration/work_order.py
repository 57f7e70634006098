"""The work that turns the installed line into a new one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, get_args

from linedesign.model.line import Line, Placement
from linedesign.model.numbers import json_number
from linedesign.model.pricing import Price, price
from linedesign.model.problem import InstalledBlock, Problem

# In an order in which the work can be done: a station is there before its heads, and empty before it goes.
Action = Literal[
    "remove", "remove copy", "add station", "duplicate station", "move", "retire copy", "retire station", "buy", "keep"
]


@dataclass(frozen=True)
class WorkItem:
    """One thing to do, to a head or to a station, and what it costs."""

    action: Action
    block: str
    """Empty for a step that concerns a whole station."""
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
    """A step for each head, and for each station or copy that comes or goes. Their costs add up to the price."""
    priced = price(problem, line)
    steps = [*_station_steps(problem, priced), *_copy_steps(problem, line, priced), *_head_steps(problem, line, priced)]
    return WorkOrder(tuple(sorted(steps, key=lambda step: get_args(Action).index(step.action))))


def _station_steps(problem: Problem, priced: Price) -> Iterator[WorkItem]:
    previous = None
    for number, origin in enumerate(priced.origins, 1):
        if origin is not None:
            previous = origin
            continue
        place = f", after old station {previous}" if previous else ", at the start of the line"
        text = f"Add new station {number}{place if problem.installed else ''}."
        yield WorkItem("add station", "", None, number, problem.settings.station_cost, text)
    for old in problem.installed_stations:
        if old not in priced.origins:
            yield WorkItem("retire station", "", old, None, Fraction(0), f"Retire old station {old}.")


def _copy_steps(problem: Problem, line: Line, priced: Price) -> Iterator[WorkItem]:
    """A new station's first copy is paid for when it is added."""
    for number, (station, origin) in enumerate(zip(line.stations, priced.origins, strict=True), 1):
        before = problem.installed_copies[origin] if origin else 1
        change = f"{_station_name(number, origin)}, from {before} to {station.copies} side by side."
        cost = problem.settings.cost_of_stations(station.copies, before)
        if station.copies > before:
            yield WorkItem("duplicate station", "", origin, number, cost, f"Duplicate {change}")
        elif station.copies < before:
            yield WorkItem("retire copy", "", origin, number, cost, f"Reduce {change}")


def _head_steps(problem: Problem, line: Line, priced: Price) -> Iterator[WorkItem]:
    unplaced = {entry.block: entry for entry in problem.installed}
    for number, _, head in line.placements():
        name, origin, copies = head.block, priced.origins[number - 1], line.stations[number - 1].copies
        target, block = _station_name(number, origin), head.as_block(problem)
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
    if origin is None:
        return f"new station {number}"
    return f"station {number}" if origin == number else f"station {number} (old station {origin})"
