"""A station: its heads in their steps, how often it is built, and what follows for its time and cost."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Self

from linedesign.model.built_head import BuiltHead
from linedesign.model.problem import Block, Problem


@dataclass(frozen=True)
class Placement:
    """A head on a station, and the operations that it performs there."""

    block: str
    """The head's name: that of a block of the catalogue, unless the head is built."""
    operations: tuple[str, ...]
    head_type: str | None = None
    """Given for a built head only."""

    def built_head(self, problem: Problem) -> BuiltHead | None:
        """None for a block of the catalogue, and for a type that the problem lacks."""
        head_type = problem.head_type_named.get(self.head_type or "")
        if head_type is None:
            return None
        known = problem.operation_named
        operations = tuple(known[name] for name in self.operations if name in known)
        return BuiltHead(self.block, head_type, operations, problem.settings)

    def as_block(self, problem: Problem) -> Block | None:
        """The head with its time and price, be it built or of the catalogue. None if the problem lacks it."""
        if self.head_type is None:
            return problem.block_named.get(self.block)
        built = self.built_head(problem)
        return built.as_block() if built else None

    def fits_turret(self, problem: Problem) -> bool:
        """Whether its type may be on a turret. A block without a type may."""
        block = self.as_block(problem)
        head_type = problem.head_type_named.get(block.head_type or "") if block else None
        return head_type is None or head_type.on_turret


@dataclass(frozen=True)
class Unit:
    """What works one side of a station: one head, or a turret of heads in their turns."""

    side: str
    """Blank for the heads that occupy no side."""
    heads: tuple[Placement, ...]

    @property
    def is_turret(self) -> bool:
        return len(self.heads) > 1


@dataclass(frozen=True)
class Run:
    """A head at work on one product. `start` counts from the start of the transfer."""

    placement: Placement
    step: int
    start: Fraction
    time: Fraction

    @property
    def end(self) -> Fraction:
        return self.start + self.time


class Station(tuple[Placement, ...]):
    """A tuple of heads in activation order. With a head a step, one copy and no buffer, it equals that tuple.

    Heads that the problem lacks take no time and cost nothing here; the checker reports them.
    """

    step_numbers: tuple[int, ...]
    """For each head, its step: from 1, without gaps."""
    copies: int
    buffer: int | None
    """The places of the buffer behind it. None is no buffer; 0 cuts the transfer, but holds no part."""

    def __new__(
        cls,
        heads: Iterable[Placement] = (),
        steps: Iterable[int] | None = None,
        copies: int = 1,
        buffer: int | None = None,
    ) -> Self:
        """`steps` has a number for each head. Heads with the same number start together; by default none do."""
        heads = tuple(heads)
        numbers = tuple(range(len(heads)) if steps is None else steps)
        ordered = sorted(zip(numbers, heads, strict=True), key=lambda each: each[0])
        rank = {number: index for index, number in enumerate(sorted(set(numbers)), 1)}
        station = super().__new__(cls, (head for _, head in ordered))
        vars(station).update(step_numbers=tuple(rank[number] for number, _ in ordered), copies=copies, buffer=buffer)
        return station

    @classmethod
    def of_steps(cls, steps: Iterable[Iterable[Placement]], copies: int = 1, buffer: int | None = None) -> Self:
        """Empty steps are left out."""
        numbered = [(number, head) for number, step in enumerate(steps) for head in step]
        return cls((head for _, head in numbered), (number for number, _ in numbered), copies, buffer)

    @property
    def steps(self) -> tuple[tuple[Placement, ...], ...]:
        """The heads that start together, in turn."""
        numbered = zip(self.step_numbers, self, strict=True)
        return tuple(tuple(head for _, head in step) for _, step in groupby(numbered, lambda each: each[0]))

    def with_heads(self, heads: Iterable[Placement]) -> Self:
        """The same steps, copies and buffer, with another head in each place."""
        return type(self)(heads, self.step_numbers, self.copies, self.buffer)

    def with_copies(self, copies: int) -> Self:
        return type(self)(self, self.step_numbers, copies, self.buffer)

    def with_buffer(self, places: int | None) -> Self:
        return type(self)(self, self.step_numbers, self.copies, places)

    def units(self, problem: Problem) -> tuple[Unit, ...]:
        """One for each side that is worked. There are none unless the activation is `by_side`."""
        if problem.settings.activation != "by_side":
            return ()
        heads = defaultdict(list)
        for head in self:
            for side in problem.unit_sides(head.operations):
                heads[side].append(head)
        return tuple(Unit(side, tuple(own)) for side, own in heads.items())

    def in_turns(self, problem: Problem) -> Self:
        """With each head's step set to its turn on its unit, if the station works by side."""
        turns = {head: turn for unit in self.units(problem) for turn, head in enumerate(unit.heads, 1)}
        return type(self)(self, (turns[head] for head in self), self.copies, self.buffer) if turns else self

    def schedule(self, problem: Problem, product: str) -> Iterator[Run]:
        """The heads that run for the product, each once."""
        if problem.settings.activation == "by_side":
            runs = (run for unit in self.units(problem) for run in _turns(unit, problem, product))
            # A head that occupies several sides is on several units.
            return iter({run.placement: run for run in sorted(runs, key=lambda run: run.end)}.values())
        return self._steps_in_turn(problem, product)

    def _steps_in_turn(self, problem: Problem, product: str) -> Iterator[Run]:
        """A step starts when the slowest head of the step before has ended."""
        start = problem.settings.transfer_time
        for number, step in enumerate(self.steps, 1):
            runs = [
                Run(head, number, start, block.time_for(product))
                for head in step
                if product in problem.products_served(head.operations) and (block := head.as_block(problem))
            ]
            yield from runs
            start = max((run.end for run in runs), default=start)

    def time(self, problem: Problem, product: str) -> Fraction:
        """How long one part stays, its transfer included."""
        return max((run.end for run in self.schedule(problem, product)), default=problem.settings.transfer_time)

    def cycle_time(self, problem: Problem, product: str) -> Fraction:
        """How often a part leaves, as the copies take parts in turn."""
        return self.time(problem, product) / self.copies

    def price_of_heads(self, problem: Problem) -> Fraction:
        """Of one copy."""
        return sum((block.cost for head in self if (block := head.as_block(problem))), Fraction(0))

    def cost_of_units(self, problem: Problem, origin: int | None = None) -> Fraction:
        """Of the units and turrets of all its copies, less those that the installed station `origin` has."""
        settings, cost = problem.settings, Fraction(0)
        added = max(0, self.copies - problem.installed_copies[origin]) if origin else self.copies
        for unit in self.units(problem):
            standing = problem.installed_units.get((origin, unit.side), 0) if origin else 0
            cost += settings.unit_cost * (added if standing else self.copies)
            if unit.is_turret:
                cost += settings.turret_cost * (added if standing > 1 else self.copies)
        return cost

    def cost(self, problem: Problem) -> Fraction:
        """Bought new, with all its copies and their units and heads, but without its buffer."""
        bare = problem.settings.cost_of_stations(self.copies)
        return bare + self.cost_of_units(problem) + self.copies * self.price_of_heads(problem)

    @property
    def _is_plain(self) -> bool:
        return self.copies == 1 and self.buffer is None and len(set(self.step_numbers)) == len(self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple):
            return NotImplemented
        if isinstance(other, Station):
            return tuple(self) == tuple(other) and vars(self) == vars(other)
        return self._is_plain and tuple(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A station cannot be changed; make another.")

    def __repr__(self) -> str:
        heads = repr(tuple(self))
        if self._is_plain:
            return heads
        buffer = "" if self.buffer is None else f", buffer={self.buffer}"
        return f"Station({heads}, steps={self.step_numbers}, copies={self.copies}{buffer})"


def _turns(unit: Unit, problem: Problem, product: str) -> Iterator[Run]:
    """A turret indexes before each head that runs."""
    start = problem.settings.transfer_time
    index_time = problem.settings.index_time if unit.is_turret else 0
    for turn, head in enumerate(unit.heads, 1):
        if product in problem.products_served(head.operations) and (block := head.as_block(problem)):
            run = Run(head, turn, start + index_time, block.time_for(product))
            yield run
            start = run.end


def as_station(heads: Iterable[Placement]) -> Station:
    return heads if isinstance(heads, Station) else Station(heads)
