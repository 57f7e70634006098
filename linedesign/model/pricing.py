"""What a line costs: built from nothing, or made out of the installed line."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.line import Line, Station
from linedesign.model.problem import Problem


@dataclass(frozen=True)
class Price:
    """A line's cost in its parts, and what becomes of the installed line."""

    stations: Fraction
    """The new stations and new copies, with the cost of splitting the flow."""
    blocks: Fraction
    """The heads that are bought."""
    moves: Fraction
    removals: Fraction
    origins: tuple[int | None, ...]
    """For each station of the line, the installed station that it reuses, or None for a new one."""
    moved: tuple[str, ...]
    removed: tuple[str, ...]
    units: Fraction = Fraction(0)
    """The new units and turrets."""
    stages: Fraction = Fraction(0)
    buffers: Fraction = Fraction(0)

    @property
    def total(self) -> Fraction:
        return self.stations + self.blocks + self.moves + self.removals + self.units + self.stages + self.buffers

    @property
    def disturbed(self) -> int:
        """How many installed blocks do not stay where they are."""
        return len(self.moved) + len(self.removed)


def price(problem: Problem, line: Line) -> Price:
    """Heads that the problem lacks cost nothing here; the checker reports them."""
    origins = _match_stations(problem, line)
    stations = units = buffers = bought = moves = removals = Fraction(0)
    moved: list[str] = []
    unplaced = {entry.block: entry for entry in problem.installed}
    for station, origin in zip(line.stations, origins, strict=True):
        copies = station.copies
        stations += problem.settings.cost_of_stations(copies, problem.installed_copies[origin] if origin else 0)
        units += station.cost_of_units(problem, origin)
        buffers += _cost_of_buffer(problem, station, origin)
        for placement in station:
            block = placement.as_block(problem)
            head_price = block.cost if block else Fraction(0)
            entry = None if placement.head_type else unplaced.pop(placement.block, None)
            if entry is None:
                bought += copies * head_price
                continue
            if copies > entry.copies:
                bought += entry.cost_of_copies(head_price, copies)
            else:
                removals += entry.cost_of_copies(head_price, copies)
            if entry.station != origin:
                moves += entry.cost_of_move(copies)
                moved.append(entry.block)
    removals += sum(entry.cost_of_copies(Fraction(0), 0) for entry in unplaced.values())
    stages = problem.cost_of_stages
    return Price(stations, bought, moves, removals, origins, tuple(moved), tuple(unplaced), units, stages, buffers)


def _cost_of_buffer(problem: Problem, station: Station, origin: int | None) -> Fraction:
    return problem.settings.cost_of_buffer(station.buffer, problem.installed_buffers.get(origin))


def _match_stations(problem: Problem, line: Line) -> tuple[int | None, ...]:
    """Pair the line's stations with installed ones, keeping their order, as in a sequence alignment.

    The best pairing saves the most money, then keeps the most blocks in place, then reuses the most stations.
    """
    old_stations, cost_of_stations = problem.installed_stations, problem.settings.cost_of_stations
    installed = {entry.block: entry for entry in problem.installed}
    Pairing = tuple[tuple[Fraction, int, int], tuple[int | None, ...]]  # noqa: N806
    # best[j] pairs the stations seen so far with the first j installed ones.
    best: list[Pairing] = [((Fraction(0), 0, 0), ())] * (len(old_stations) + 1)
    for station in line.stations:
        staying = defaultdict(list)
        for placement in station:
            if not placement.head_type and (entry := installed.get(placement.block)):
                staying[entry.station].append(entry.cost_of_move(station.copies))
        as_new = (
            cost_of_stations(station.copies) + station.cost_of_units(problem) + _cost_of_buffer(problem, station, None)
        )
        following = [(score, (*origins, None)) for score, origins in best]
        for j, old in enumerate(old_stations):
            (saved, kept, reused), origins = best[j]
            as_old = cost_of_stations(station.copies, problem.installed_copies[old])
            as_old += _cost_of_buffer(problem, station, old)
            saved += sum(staying[old], as_new - as_old - station.cost_of_units(problem, old))
            paired = (saved, kept + len(staying[old]), reused + 1), (*origins, old)
            following[j + 1] = max(following[j], following[j + 1], paired, key=lambda pairing: pairing[0])
        best = following
    return best[-1][1]
