"""What a line costs: built from nothing, or made out of the installed line."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.line import Line
from linedesign.model.problem import InstalledBlock, Problem


@dataclass(frozen=True)
class Price:
    stations: Fraction
    """The new stations."""
    blocks: Fraction
    """The blocks that are bought."""
    moves: Fraction
    removals: Fraction
    origins: tuple[int | None, ...]
    """For each station of the line, the installed station that it reuses, or None for a new one."""
    moved: tuple[str, ...]
    removed: tuple[str, ...]

    @property
    def total(self) -> Fraction:
        return self.stations + self.blocks + self.moves + self.removals

    @property
    def disturbed(self) -> int:
        """How many installed blocks do not stay where they are."""
        return len(self.moved) + len(self.removed)


def price(problem: Problem, line: Line) -> Price:
    """Blocks that the catalogue lacks cost nothing here; the checker reports them."""
    installed = {entry.block: entry for entry in problem.installed}
    origins = _match_stations(problem, line, installed)
    bought = Fraction(0)
    moved: list[InstalledBlock] = []
    unplaced = dict(installed)
    for number, _, placement in line.placements():
        if entry := unplaced.pop(placement.block, None):
            if entry.station != origins[number - 1]:
                moved.append(entry)
        elif block := problem.block_named.get(placement.block):
            bought += block.cost
    return Price(
        stations=problem.settings.station_cost * origins.count(None),
        blocks=bought,
        moves=sum((entry.move_cost for entry in moved), Fraction(0)),
        removals=sum((entry.removal_cost for entry in unplaced.values()), Fraction(0)),
        origins=origins,
        moved=tuple(entry.block for entry in moved),
        removed=tuple(unplaced),
    )


def _match_stations(problem: Problem, line: Line, installed: dict[str, InstalledBlock]) -> tuple[int | None, ...]:
    """Pair the line's stations with installed ones, keeping their order, as in a sequence alignment.

    The best pairing saves the most money, then keeps the most blocks in place, then reuses the most stations.
    """
    old_stations = problem.installed_stations
    Pairing = tuple[tuple[Fraction, int, int], tuple[int | None, ...]]  # noqa: N806
    # best[j] pairs the stations seen so far with the first j installed ones.
    best: list[Pairing] = [((Fraction(0), 0, 0), ())] * (len(old_stations) + 1)
    for station in line.stations:
        staying = defaultdict(list)
        for placement in station:
            if entry := installed.get(placement.block):
                staying[entry.station].append(entry.move_cost)
        following = [(score, (*origins, None)) for score, origins in best]
        for j, old in enumerate(old_stations):
            (saved, kept, reused), origins = best[j]
            saved += sum(staying[old], problem.settings.station_cost)
            paired = (saved, kept + len(staying[old]), reused + 1), (*origins, old)
            following[j + 1] = max(following[j], following[j + 1], paired, key=lambda pairing: pairing[0])
        best = following
    return best[-1][1]
