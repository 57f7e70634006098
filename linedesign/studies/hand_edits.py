"""Changes to a line by hand. The result may break rules: the checker says which. Places count from 1.

An edit leaves the other heads' steps, and every station's copies and buffer, as they were. With `together`, a head
that comes to a station starts with those that are there, as the activation `parallel` asks. Where stations work by
side, make an edit through `keeping_turns`.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import count
from typing import assert_never

from linedesign.model.building_rules import Followers, objections
from linedesign.model.built_head import BuiltHead
from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Block, Problem

Place = tuple[int, int]
"""A station, and a position in its activation order."""


def unit_by_unit(problem: Problem, line: Line) -> Line:
    """The line as the Board lists it: on a station that works by side, one unit's heads after another's."""
    if problem.settings.activation != "by_side":
        return line
    return Line(
        _refilled(station, sorted(station, key=lambda head: problem.unit_sides(head.operations)[0]))
        for station in line.stations
    )


def keeping_turns(problem: Problem, edit: Callable[[Line], Line], line: Line) -> Line:
    """Make an edit whose places count `unit_by_unit`. Every turret's turns then run from 1 without a gap."""
    listed = unit_by_unit(problem, line)
    edited = unit_by_unit(problem, edit(listed))
    return line if edited == listed else Line(station.in_turns(problem) for station in edited.stations)


def head_at(line: Line, place: Place) -> Placement | None:
    return next((each for station, position, each in line.placements() if (station, position) == place), None)


def place_of(line: Line, block: str) -> Place | None:
    return next(((station, position) for station, position, each in line.placements() if each.block == block), None)


def move_head(line: Line, source: Place, target: Place, together: bool = False) -> Line:
    """To a step of its own at `target`, or just past the step that is there. The station after the last is new."""
    head = head_at(line, source)
    upwards = source[0] == target[0] and source > target
    return _inserted(remove_head(line, source), target, head, together, upwards) if head else line


def start_together(line: Line, source: Place, other: Place) -> Line:
    """The head at `source` joins the step of the head at `other`."""
    head = head_at(line, source)
    if head is None or head_at(line, other) is None or source == other:
        return line
    position = other[1] - (source[0] == other[0] and source < other)
    line = remove_head(line, source)
    station = line.stations[other[0] - 1]
    steps = (*station.step_numbers, station.step_numbers[position - 1])
    return _with_station(line, other[0], _refilled(station, (*station, head), steps))


def remove_head(line: Line, place: Place) -> Line:
    """A station that is left empty stays, so that the others keep their numbers."""
    if head_at(line, place) is None:
        return line
    station, at = line.stations[place[0] - 1], place[1] - 1
    steps = station.step_numbers[:at] + station.step_numbers[at + 1 :]
    return _with_station(line, place[0], _refilled(station, station[:at] + station[at + 1 :], steps))


def add_head(problem: Problem, line: Line, block: str, place: Place) -> Line:
    """A partly used head takes only the operations that no other performs, if it has any such."""
    return _inserted(line, place, _from_catalogue(problem, line, block), starts_all_together(problem))


def swap_head(problem: Problem, line: Line, place: Place, block: str) -> Line:
    return _replaced(line, place, _from_catalogue(problem, remove_head(line, place), block))


def set_operations(line: Line, place: Place, operations: Iterable[str]) -> Line:
    head = head_at(line, place)
    return _replaced(line, place, replace(head, operations=tuple(operations))) if head else line


def set_head_type(line: Line, place: Place, head_type: str) -> Line:
    head = head_at(line, place)
    return _replaced(line, place, replace(head, head_type=head_type)) if head and head.head_type else line


def build_head(problem: Problem, line: Line, operations: Iterable[str], head_type: str, place: Place) -> Line:
    """A new built head, under the first name that is free."""
    name = next(free_names(problem, line))
    return _inserted(line, place, Placement(name, tuple(operations), head_type), starts_all_together(problem))


def free_names(problem: Problem, line: Line) -> Iterator[str]:
    """H1, H2 and so on, without those that the line or the catalogue has."""
    taken = {each.block for _, _, each in line.placements()} | problem.block_named.keys()
    return (name for number in count(1) if (name := f"H{number}") not in taken)


def without_name_clashes(problem: Problem, line: Line) -> Line:
    """A built head whose name one of the line's blocks has gets a free one."""
    blocks = {head.block for _, _, head in line.placements() if not head.head_type}
    free = free_names(problem, line)
    return Line(
        station.with_heads(
            replace(head, block=next(free)) if head.head_type and head.block in blocks else head for head in station
        )
        for station in line.stations
    )


def move_operation(line: Line, operation: str, source: Place, target: Place) -> Line:
    """From one built head to another. A head that is left with no operation goes."""
    giver, taker = head_at(line, source), head_at(line, target)
    if not (giver and taker and giver.head_type and taker.head_type) or source == target:
        return line
    if operation not in giver.operations:
        return line
    return _without(set_operations(line, target, dict.fromkeys((*taker.operations, operation))), source, operation)


def split_off(problem: Problem, line: Line, operation: str, source: Place, target: Place, head_type: str) -> Line:
    """The operation leaves its built head for a new one, which is put in at `target`."""
    giver = head_at(line, source)
    if not (giver and giver.head_type and operation in giver.operations):
        return line
    line = build_head(problem, line, [operation], head_type, target)
    return _without(line, place_of(line, giver.block) or source, operation)


def suitable_head_types(problem: Problem, operations: Iterable[str]) -> list[str]:
    """Those that suit the operations best, the cheapest first. Unless the problem has no type, there is one."""
    planned = tuple(problem.operation_named[name] for name in operations if name in problem.operation_named)
    heads = [BuiltHead("", each, planned, problem.settings) for each in problem.head_types]
    followers = Followers(problem)
    faults = [len(list(objections(head, followers))) for head in heads]
    best = (head for head, own in zip(heads, faults, strict=True) if own == min(faults))
    return [head.head_type.name for head in sorted(best, key=lambda head: (head.price, head.time))]


def set_copies(line: Line, number: int, copies: int) -> Line:
    if copies < 1 or not 1 <= number <= len(line.stations):
        return line
    return _with_station(line, number, line.stations[number - 1].with_copies(copies))


def set_buffer(line: Line, number: int, places: int | None) -> Line:
    """Behind this station. None takes it away."""
    if not 1 <= number <= len(line.stations):
        return line
    return _with_station(line, number, line.stations[number - 1].with_buffer(places))


def add_station(line: Line, number: int) -> Line:
    """An empty station that gets this number."""
    return Line((*line.stations[: number - 1], (), *line.stations[number - 1 :]))


def remove_station(line: Line, number: int) -> Line:
    return Line(line.stations[: number - 1] + line.stations[number:])


def end_of(line: Line, number: int) -> Place:
    """The place after a station's last head."""
    return number, 1 + sum(map(len, line.stations[number - 1 : number]))


def starts_all_together(problem: Problem) -> bool:
    match problem.settings.activation:
        case "parallel":
            return True
        case "sequential" | "mixed" | "by_side":
            return False
        case other:
            assert_never(other)


def missing_operations(problem: Problem, line: Line) -> set[str]:
    performed = {name for _, _, each in line.placements() for name in each.operations}
    return problem.operation_named.keys() - performed


def spare_heads(problem: Problem, line: Line, wanted: Iterable[str]) -> list[Block]:
    """The heads that are not in the line, those nearest to the wanted operations first, then the cheapest."""
    used, needed = {each.block for _, _, each in line.placements()}, set(wanted)

    def distance(block: Block) -> tuple[int, int]:
        return -len(needed.intersection(block.operations)), len(set(block.operations) - needed)

    spare = (block for block in problem.blocks if block.name not in used)
    return sorted(spare, key=lambda block: (distance(block), block.cost))


def _from_catalogue(problem: Problem, line: Line, block: str) -> Placement:
    operations = problem.block_named[block].operations
    if problem.settings.partial_blocks:
        missing = missing_operations(problem, line)
        operations = tuple(name for name in operations if name in missing) or operations
    return Placement(block, operations)


def _without(line: Line, place: Place, operation: str) -> Line:
    head = head_at(line, place)
    rest = [name for name in head.operations if name != operation] if head else []
    return set_operations(line, place, rest) if rest else remove_head(line, place)


def _inserted(line: Line, place: Place, head: Placement, together: bool, upwards: bool = False) -> Line:
    """A place inside a step does not part it: the head goes after that step, or with `upwards` before it."""
    if place[0] > len(line.stations):
        return Line((*line.stations, (head,)))
    station, at = line.stations[place[0] - 1], place[1] - 1
    heads = (*station[:at], head, *station[at:])
    if together:
        return _with_station(line, place[0], _refilled(station, heads, [1] * len(heads)))
    # The others' steps are doubled, which leaves an odd number between any two.
    before, after = ([2 * step for step in part] for part in (station.step_numbers[:at], station.step_numbers[at:]))
    own = after[0] - 1 if upwards and after else max(before, default=0) + 1
    return _with_station(line, place[0], _refilled(station, heads, (*before, own, *after)))


def _replaced(line: Line, place: Place, head: Placement) -> Line:
    return Line(
        station.with_heads(head if (number, position) == place else each for position, each in enumerate(station, 1))
        for number, station in enumerate(line.stations, 1)
    )


def _refilled(station: Station, heads: Iterable[Placement], steps: Iterable[int] | None = None) -> Station:
    return Station(heads, steps, station.copies, station.buffer)


def _with_station(line: Line, number: int, station: Station) -> Line:
    return Line((*line.stations[: number - 1], station, *line.stations[number:]))
