"""Changes to a line by hand. The result may break rules: the checker says which. Places count from 1."""

from collections.abc import Iterable
from dataclasses import replace

from linedesign.model.line import Line, Placement
from linedesign.model.problem import Block, Problem

Place = tuple[int, int]
"""A station, and a position in its activation order."""


def head_at(line: Line, place: Place) -> Placement | None:
    return next((each for station, position, each in line.placements() if (station, position) == place), None)


def place_of(line: Line, block: str) -> Place | None:
    return next(((station, position) for station, position, each in line.placements() if each.block == block), None)


def move_head(line: Line, source: Place, target: Place) -> Line:
    """`target` is where the head ends up. The station after the last is a new one."""
    head = head_at(line, source)
    return _inserted(remove_head(line, source), target, head) if head else line


def remove_head(line: Line, place: Place) -> Line:
    """A station that is left empty stays, so that the others keep their numbers."""
    return Line(
        tuple(
            tuple(each for position, each in enumerate(station, 1) if (number, position) != place)
            for number, station in enumerate(line.stations, 1)
        )
    )


def add_head(problem: Problem, line: Line, block: str, place: Place) -> Line:
    """A partly used head takes only the operations that no other performs, if it has any such."""
    operations = problem.block_named[block].operations
    if problem.settings.partial_blocks:
        missing = missing_operations(problem, line)
        operations = tuple(name for name in operations if name in missing) or operations
    return _inserted(line, place, Placement(block, operations))


def swap_head(problem: Problem, line: Line, place: Place, block: str) -> Line:
    return add_head(problem, remove_head(line, place), block, place)


def set_operations(line: Line, place: Place, operations: Iterable[str]) -> Line:
    head = head_at(line, place)
    if head is None:
        return line
    return _inserted(remove_head(line, place), place, replace(head, operations=tuple(operations)))


def add_station(line: Line, number: int) -> Line:
    """An empty station that gets this number."""
    return Line((*line.stations[: number - 1], (), *line.stations[number - 1 :]))


def remove_station(line: Line, number: int) -> Line:
    return Line(line.stations[: number - 1] + line.stations[number:])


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


def _inserted(line: Line, place: Place, head: Placement) -> Line:
    stations = [list(station) for station in line.stations]
    if place[0] > len(stations):
        stations.append([head])
    else:
        stations[place[0] - 1].insert(place[1] - 1, head)
    return Line(tuple(map(tuple, stations)))
