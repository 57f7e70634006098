"""The independent checker: one function for each rule, in exact arithmetic, sharing no code with a solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import Any

from linedesign.model.building_rules import Followers, objections, unbuildable_blocks
from linedesign.model.line import Line
from linedesign.model.numbers import decimal_text
from linedesign.model.problem import Exclusion, Problem
from linedesign.model.station import Station, Unit


@dataclass(frozen=True)
class Violation:
    """A broken rule in words, with the stations and heads that it concerns."""

    rule: str
    """cover, built_head, precedence, step, unit, stage, cycle_time, inclusion, exclusion, size, pin, buffer, output."""
    text: str
    stations: tuple[int, ...] = ()
    blocks: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "rule": self.rule,
            "stations": list(self.stations),
            "blocks": list(self.blocks),
        }


def check(problem: Problem, line: Line) -> tuple[Violation, ...]:
    """Every rule that the line breaks, but that of its output: `linedesign.output.rule.check` adds that."""
    layout = _Layout(problem, line)
    rules = (
        *(_catalogue, _built_heads, _fixed_heads, _cover, _precedence, _steps, _units, _stages),
        *(_cycle_time, _inclusion, _exclusion, _size, _pins, _buffers),
    )
    return tuple(dict.fromkeys(violation for rule in rules for violation in rule(layout)))


@dataclass(frozen=True)
class _Place:
    station: int
    step: int
    position: int
    block: str
    sides: tuple[str, ...]


@dataclass(frozen=True)
class _Layout:
    problem: Problem
    line: Line

    @cached_property
    def places(self) -> defaultdict[str, list[_Place]]:
        """Where each operation is performed."""
        places = defaultdict(list)
        for station, position, placement in self.line.placements():
            step = self.line.stations[station - 1].step_numbers[position - 1]
            sides = tuple(self.problem.unit_sides(placement.operations))
            for operation in placement.operations:
                places[operation].append(_Place(station, step, position, placement.block, sides))
        return places

    @cached_property
    def block_stations(self) -> defaultdict[str, set[int]]:
        """Where each block of the catalogue is. A built head that has the same name is not that block."""
        stations = defaultdict(set)
        for station, _, placement in self.line.placements():
            if placement.head_type is None:
                stations[placement.block].add(station)
        return stations


def _catalogue(layout: _Layout) -> Iterator[Violation]:
    for station, _, placement in layout.line.placements():
        name, performed = placement.block, placement.operations
        block = layout.problem.block_named.get(name)
        if placement.head_type is not None:
            continue
        if block is None:
            text = f"Head {name} on station {station} is not in the catalogue."
        elif foreign := [each for each in performed if each not in block.operations]:
            text = f"Head {name} cannot perform operation {', '.join(foreign)}."
        elif not performed:
            text = f"Head {name} on station {station} performs no operation."
        elif set(performed) != set(block.operations) and not layout.problem.settings.partial_blocks:
            idle = ", ".join(each for each in block.operations if each not in performed)
            text = f"Head {name} leaves out operation {idle}, but partly used heads are not allowed."
        else:
            continue
        yield Violation("cover", text, (station,), (name,))


def _built_heads(layout: _Layout) -> Iterator[Violation]:
    problem, followers = layout.problem, Followers(layout.problem)
    for station, _, placement in layout.line.placements():
        if placement.head_type is None:
            continue
        head = placement.built_head(problem)
        reasons = list(objections(head, followers)) if head else [f"there is no head type {placement.head_type}"]
        reasons += [
            f"there is no operation {name}" for name in placement.operations if name not in problem.operation_named
        ]
        if not placement.operations:
            reasons.append("it performs no operation")
        for reason in reasons:
            text = f"Head {placement.block} cannot be built: {reason}."
            yield Violation("built_head", text, (station,), (placement.block,))


def _fixed_heads(layout: _Layout) -> Iterator[Violation]:
    for name, reason in unbuildable_blocks(layout.problem).items():
        if stations := tuple(sorted(layout.block_stations[name])):
            yield Violation("built_head", f"Head {name} can no longer be built: {reason}.", stations, (name,))


def _cover(layout: _Layout) -> Iterator[Violation]:
    for name, count in Counter(each.block for _, _, each in layout.line.placements()).items():
        if count > 1:
            stations = tuple(sorted({number for number, _, each in layout.line.placements() if each.block == name}))
            yield Violation("cover", f"Head {name} is used {count} times.", stations, (name,))
    for operation in layout.problem.operations:
        places = layout.places[operation.name]
        if not places:
            yield Violation("cover", f"No head performs operation {operation.name}.")
        elif len(places) > 1:
            heads = ", ".join(place.block for place in places)
            yield _at("cover", f"Operation {operation.name} is performed more than once, by {heads}.", places)


def _precedence(layout: _Layout) -> Iterator[Violation]:
    by_side = layout.problem.settings.activation == "by_side"
    for arc in layout.problem.arcs:
        for first in layout.places[arc.before]:
            for second in layout.places[arc.after]:
                if by_side and first.station == second.station and first.sides != second.sides:
                    text = (
                        f"Operation {arc.before} must be finished before {arc.after}, but {first.block} and "
                        f"{second.block} are on different units of station {first.station}, which work at once."
                    )
                    yield _at("precedence", text, [first, second])
                elif (first.station, first.step) > (second.station, second.step):
                    text = (
                        f"Operation {arc.before} must not come after {arc.after}, but {first.block} on station "
                        f"{first.station} runs after {second.block} on station {second.station}."
                    )
                    yield _at("precedence", text, [first, second])
                elif first != second and (first.station, first.step) == (second.station, second.step):
                    text = (
                        f"Operation {arc.before} must be finished before {arc.after}, but {first.block} and "
                        f"{second.block} start together on station {first.station}."
                    )
                    yield _at("precedence", text, [first, second])


def _steps(layout: _Layout) -> Iterator[Violation]:
    problem, activation = layout.problem, layout.problem.settings.activation
    for number, station in enumerate(layout.line.stations, 1):
        if activation == "parallel" and len(station.steps) > 1:
            text = f"Station {number} has {len(station.steps)} steps, but all heads of a station must start together."
            yield Violation("step", text, (number,))
        for step in station.steps:
            if activation == "sequential" and len(step) > 1:
                names = tuple(each.block for each in step)
                text = f"Heads {', '.join(names)} start together on station {number}, but must run one after another."
                yield Violation("step", text, (number,), names)
            for one, other in combinations(step, 2):
                for side in sorted(problem.sides_of(one.operations) & problem.sides_of(other.operations)):
                    text = (
                        f"Heads {one.block} and {other.block} start together on station {number}, both on side {side}."
                    )
                    yield Violation("step", text, (number,), (one.block, other.block))


def _units(layout: _Layout) -> Iterator[Violation]:
    problem, most = layout.problem, layout.problem.settings.max_sides_per_station
    for number, station in enumerate(layout.line.stations, 1):
        units = station.units(problem)
        if most is not None and len(units) > most:
            yield Violation("unit", f"Station {number} has {len(units)} units; the limit is {most}.", (number,))
        for unit in units:
            if unit.is_turret:
                yield from _turret(problem, number, station, unit)


def _turret(problem: Problem, number: int, station: Station, unit: Unit) -> Iterator[Violation]:
    where = f"on side {unit.side} of station {number}" if unit.side else f"without a side on station {number}"
    names, most = tuple(head.block for head in unit.heads), problem.settings.max_heads_per_side
    if len(names) > most:
        yield Violation("unit", f"There are {len(names)} heads {where}; the limit is {most}.", (number,), names)
        return
    for head in unit.heads:
        if len(problem.sides_of(head.operations)) > 1:
            reason = "a head that works from several sides"
        elif not head.fits_turret(problem):
            reason = "its type"
        else:
            continue
        text = f"Head {head.block} shares the unit {where}, but {reason} cannot be on a turret."
        yield Violation("unit", text, (number,), (head.block,))
    # Heads that have a side and start together are reported with the steps.
    if not unit.side and any(sum(head in unit.heads for head in step) > 1 for step in station.steps):
        yield Violation("step", f"Two heads {where} have the same turn.", (number,), names)


def _stages(layout: _Layout) -> Iterator[Violation]:
    problem, stages = layout.problem, layout.line.stages(layout.problem)
    for number, (station, stage) in enumerate(zip(layout.line.stations, stages, strict=False), 1):
        if stage is not None:
            continue
        operations = [name for head in station for name in head.operations]
        if possible := problem.stages_for(operations):
            reached = max(each for each in stages[:number] if each is not None)
            text = f"Station {number} can be in stage {possible[-1]} at most, but follows a station of stage {reached}."
        else:
            needs = {" or ".join(map(str, problem.stages_for([name]))): name for name in reversed(operations)}
            listed = "; ".join(f"operation {name} needs {stage}" for stage, name in sorted(needs.items()))
            text = f"No one stage allows all the work of station {number}: {listed}."
        yield Violation("stage", text, (number,))


def _cycle_time(layout: _Layout) -> Iterator[Violation]:
    problem = layout.problem
    unit = f" {problem.settings.time_unit}".rstrip()
    for number, station in enumerate(layout.line.stations, 1):
        for product, allowed in problem.cycle_times.items():
            needed, copies = station.time(problem, product), station.copies
            if needed > allowed * copies:
                places = 3 if (needed - allowed * copies) * 100 >= 1 else 12
                text = (
                    f"Station {number} needs {decimal_text(needed)}{unit} for {product}, "
                    f"whose cycle time is {decimal_text(allowed, places)}{unit}"
                )
                if copies > 1:
                    text += f": {copies} copies allow {decimal_text(allowed * copies, places)}{unit}"
                yield Violation("cycle_time", text.removesuffix(".") + ".", (number,))


def _inclusion(layout: _Layout) -> Iterator[Violation]:
    for inclusion in layout.problem.inclusions:
        places = [place for operation in inclusion.operations for place in layout.places[operation]]
        stations = sorted({place.station for place in places})
        if inclusion.scope == "head" and len(set(places)) > 1:
            heads = ", ".join(dict.fromkeys(place.block for place in places))
            text = f"Operations {', '.join(inclusion.operations)} must share a head, but are performed by {heads}."
            yield _at("inclusion", text, places)
        elif len(stations) > 1:
            text = (
                f"Operations {', '.join(inclusion.operations)} must share a station, "
                f"but are on stations {', '.join(map(str, stations))}."
            )
            yield _at("inclusion", text, places)


def _exclusion(layout: _Layout) -> Iterator[Violation]:
    for exclusion in layout.problem.exclusions:
        if exclusion.sides:
            yield from _sides_apart(layout, exclusion.sides)
        elif exclusion.scope == "head" and exclusion.operations:
            yield from _not_on_one_head(layout, exclusion.operations)
        else:
            yield from _not_on_one_station(layout, exclusion)


def _not_on_one_station(layout: _Layout, exclusion: Exclusion) -> Iterator[Violation]:
    places = [layout.places[operation] for operation in exclusion.operations]
    members = [layout.block_stations[block] for block in exclusion.blocks]
    members += [{place.station for place in each} for each in places]
    kind = "Heads" if exclusion.blocks else "Operations"
    names = ", ".join(exclusion.blocks or exclusion.operations)
    for station in sorted(set.intersection(*members)):
        blocks = exclusion.blocks or tuple(dict.fromkeys(place.block for each in places for place in each))
        text = f"{kind} {names} may not all be on one station, but are on station {station}."
        yield Violation("exclusion", text, (station,), blocks)


def _not_on_one_head(layout: _Layout, operations: tuple[str, ...]) -> Iterator[Violation]:
    for place in layout.places[operations[0]]:
        if all(place in layout.places[name] for name in operations):
            text = f"Operations {', '.join(operations)} may not all be on one head, but {place.block} performs them."
            yield _at("exclusion", text, [place])


def _sides_apart(layout: _Layout, sides: tuple[str, ...]) -> Iterator[Violation]:
    for number, station in enumerate(layout.line.stations, 1):
        occupied = [(each.block, layout.problem.sides_of(each.operations) & set(sides)) for each in station]
        if set(sides) == {side for _, own in occupied for side in own}:
            text = f"Sides {', '.join(sides)} may not all be worked on one station, but are on station {number}."
            yield Violation("exclusion", text, (number,), tuple(name for name, own in occupied if own))


def _size(layout: _Layout) -> Iterator[Violation]:
    settings, stations = layout.problem.settings, layout.line.stations
    if settings.max_stations is not None and len(stations) > settings.max_stations:
        yield Violation("size", f"The line has {len(stations)} stations; the limit is {settings.max_stations}.")
    most = settings.max_blocks_per_station
    for number, station in enumerate(stations, 1):
        if not station:
            yield Violation("size", f"Station {number} has no head.", (number,))
        elif most is not None and len(station) > most:
            yield Violation("size", f"Station {number} has {len(station)} heads; the limit is {most}.", (number,))
        if not 1 <= station.copies <= settings.max_copies:
            text = f"Station {number} is built {station.copies} times; the limit is {settings.max_copies}."
            yield Violation("size", text, (number,))


def _pins(layout: _Layout) -> Iterator[Violation]:
    for block in layout.problem.blocks:
        stations = tuple(sorted(layout.block_stations[block.name]))
        if block.use == "never" and stations:
            text = f"Head {block.name} is banned, but is on station {stations[0]}."
        elif block.station is not None and stations != (block.station,):
            found = f"on station {', '.join(map(str, stations))}" if stations else "not in the line"
            text = f"Head {block.name} is fixed to station {block.station}, but is {found}."
        elif block.use == "must" and not stations:
            text = f"Head {block.name} is required, but is not in the line."
        else:
            continue
        yield Violation("pin", text, stations, (block.name,))


def _buffers(layout: _Layout) -> Iterator[Violation]:
    most = layout.problem.settings.max_buffer
    for number, places in layout.line.buffers.items():
        if most is None:
            text = f"Station {number} has a buffer, but the project allows none."
        elif number == len(layout.line.stations):
            text = f"Station {number} is the last, so it can have no buffer behind it."
        elif not 0 <= places <= most:
            text = f"The buffer behind station {number} has {places} places; the limit is {most}."
        else:
            continue
        yield Violation("buffer", text, (number,))


def _at(rule: str, text: str, places: list[_Place]) -> Violation:
    stations = tuple(sorted({place.station for place in places}))
    return Violation(rule, text, stations, tuple(dict.fromkeys(place.block for place in places)))
