"""A line: stations in order, each with its blocks in activation order. It may break rules."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from linedesign.model.problem import Problem


@dataclass(frozen=True)
class Placement:
    """A block on a station, and the operations that it performs there."""

    block: str
    operations: tuple[str, ...]


Station = tuple[Placement, ...]


@dataclass(frozen=True)
class Line:
    stations: tuple[Station, ...]

    @classmethod
    def of_blocks(cls, problem: Problem, stations: Iterable[Iterable[str]]) -> "Line":
        """A line on which each block performs all its operations."""
        catalogue = problem.block_named
        return cls(
            tuple(tuple(Placement(name, catalogue[name].operations) for name in station) for station in stations)
        )

    def placements(self) -> Iterator[tuple[int, int, Placement]]:
        """Station, position and placement of every block, counted from 1."""
        for number, station in enumerate(self.stations, 1):
            for position, placement in enumerate(station, 1):
                yield number, position, placement

    def to_json(self) -> list[dict[str, Any]]:
        return [
            {"blocks": [{"block": each.block, "operations": list(each.operations)} for each in station]}
            for station in self.stations
        ]

    @classmethod
    def from_json(cls, stations: list[dict[str, Any]]) -> "Line":
        return cls(
            tuple(
                tuple(Placement(each["block"], tuple(each["operations"])) for each in station["blocks"])
                for station in stations
            )
        )
