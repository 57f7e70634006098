"""How often the things of a line stop, and the sections into which its buffers cut it. All of this is exact."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from linedesign.model.line import Line, Station
from linedesign.model.problem import Operation, Problem, Stop

_ZERO = Fraction(0)


@dataclass(frozen=True)
class Source:
    """One row of the stops at one thing: a station, a turret, a head, or all the tools of an operation."""

    stop: Stop
    thing: str
    """The name of the head or the operation, or the turret's side. Blank for a station."""
    by_part: Fraction = _ZERO
    by_time: Fraction = _ZERO
    """Stops in a unit of time while its section runs."""

    def stops_a_part(self, beat: Fraction) -> Fraction:
        return self.by_part + self.by_time * beat

    def lost_a_part(self, beat: Fraction) -> Fraction:
        return self.stops_a_part(beat) * self.stop.duration


@dataclass(frozen=True)
class Section:
    """The stations between two buffers, while they make one product. They act as one machine."""

    stations: range
    """Their numbers."""
    beat: Fraction
    sources: tuple[tuple[int, Source], ...]
    """Each with its station."""

    @cached_property
    def stops_by_duration(self) -> dict[Fraction, Fraction]:
        """For each mean duration, how many stops of it fall on a part."""
        rates: defaultdict[Fraction, Fraction] = defaultdict(Fraction)
        for _, source in self.sources:
            rates[source.stop.duration] += source.stops_a_part(self.beat)
        return dict(sorted(rates.items()))

    @property
    def stopped(self) -> Fraction:
        """The mean time that its own stops add to a part."""
        return sum((duration * rate for duration, rate in self.stops_by_duration.items()), _ZERO)


def sections(problem: Problem, line: Line, product: str) -> tuple[Section, ...]:
    """In the order of the line, which may break rules. A buffer behind the last station cuts nothing."""
    count = len(line.stations)
    found = []
    for before, last in pairwise([0, *(number for number in line.buffers if number < count), count]):
        own = list(enumerate(line.stations[before:last], before + 1))
        beat = max((station.cycle_time(problem, product) for _, station in own), default=_ZERO)
        sources = tuple((number, each) for number, station in own for each in sources_at(problem, station, product))
        found.append(Section(range(before + 1, last + 1), beat, sources))
    return tuple(found)


def sources_at(problem: Problem, station: Station, product: str) -> Iterator[Source]:
    """Everything that stops this station while it makes the product."""
    known = problem.operation_named
    yield from tool_sources(
        problem, (known[name] for head in station for name in head.operations if name in known), product
    )
    for stop in problem.stops:
        for thing in _things(problem, station, product, stop):
            yield wear(stop, thing, station.copies)


def wear(stop: Stop, thing: str, copies: int) -> Source:
    """Of a station, a turret or a head. Each copy ages all the time, but sees only its share of the parts."""
    return Source(stop, thing, 1 / stop.parts if stop.parts else _ZERO, copies / stop.mtbf if stop.mtbf else _ZERO)


def _things(problem: Problem, station: Station, product: str, stop: Stop) -> Iterator[str]:
    if stop.at == "station":
        yield ""
    elif stop.at == "turret":
        yield from (unit.side for unit in station.units(problem) if unit.is_turret)
    elif stop.at == "head":
        for head in station:
            # A built head may have the name of a block, and is not that block.
            block = None if head.head_type else problem.block_named.get(head.block)
            names = (block.name, block.head_type) if block else (head.head_type,)
            if stop.concerns(*names) and product in problem.products_served(head.operations):
                yield head.block


def tool_sources(problem: Problem, operations: Iterable[Operation], product: str) -> Iterator[Source]:
    """These are the same on every line."""
    stops = [stop for stop in problem.stops if stop.at == "tool"]
    for operation in operations:
        for stop in stops if product in operation.products else ():
            if stop.concerns(operation.name, operation.kind) and (rate := _changes_a_part(problem, operation, stop)):
                yield Source(stop, operation.name, rate * operation.spindles)


def _changes_a_part(problem: Problem, operation: Operation, stop: Stop) -> Fraction:
    if stop.parts:
        return 1 / stop.parts
    minute = problem.settings.units_per_minute
    life = stop.mtbf or (operation.tool_life or _ZERO) * minute
    if not life:
        return _ZERO
    if operation.travel is not None and operation.feed:
        return operation.travel / operation.feed * minute / life
    return (operation.time or _ZERO) / life
