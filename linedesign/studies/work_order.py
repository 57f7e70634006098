"""The work that turns the installed line into a new one."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, get_args

from linedesign.model.line import Line
from linedesign.model.numbers import json_number
from linedesign.model.pricing import Price, price
from linedesign.model.problem import Problem

# In an order in which the work can be done: a station is there before its heads, and empty before it goes.
Action = Literal["remove", "add station", "move", "retire station", "buy", "keep"]


@dataclass(frozen=True)
class WorkItem:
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
    """A step for each head, and for each station that comes or goes. Their costs add up to the price."""
    priced = price(problem, line)
    steps = [*_station_steps(problem, priced), *_head_steps(problem, line, priced)]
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


def _head_steps(problem: Problem, line: Line, priced: Price) -> Iterator[WorkItem]:
    unplaced = {entry.block: entry for entry in problem.installed}
    for number, _, placement in line.placements():
        name, origin = placement.block, priced.origins[number - 1]
        target = _station_name(number, origin)
        entry = unplaced.pop(name, None)
        if entry is None:
            cost = problem.block_named[name].cost if name in problem.block_named else Fraction(0)
            yield WorkItem("buy", name, None, number, cost, f"Buy {name} for {target}.")
        elif entry.station == origin:
            yield WorkItem("keep", name, origin, number, Fraction(0), f"Keep {name} on {target}.")
        else:
            text = f"Move {name} from old station {entry.station} to {target}."
            yield WorkItem("move", name, entry.station, number, entry.move_cost, text)
    for name, entry in unplaced.items():
        text = f"Remove {name} from old station {entry.station}{' and sell it' * (entry.removal_cost < 0)}."
        yield WorkItem("remove", name, entry.station, None, entry.removal_cost, text)


def _station_name(number: int, origin: int | None) -> str:
    if origin is None:
        return f"new station {number}"
    return f"station {number}" if origin == number else f"station {number} (old station {origin})"
