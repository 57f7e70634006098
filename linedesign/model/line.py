"""A line: stations in order. It may break rules."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from linedesign.model.problem import Problem
from linedesign.model.station import Placement, Station, as_station

__all__ = ["Line", "Placement", "Station"]


@dataclass(frozen=True, init=False)
class Line:
    """What a solve returns and the checker judges."""

    stations: tuple[Station, ...]

    def __init__(self, stations: Iterable[Iterable[Placement]]) -> None:
        """A station may be given as a plain tuple of heads, which then run one after another."""
        object.__setattr__(self, "stations", tuple(map(as_station, stations)))

    @classmethod
    def of_blocks(cls, problem: Problem, stations: Iterable[Iterable[str]]) -> "Line":
        """A line on which each block performs all its operations."""
        catalogue = problem.block_named
        return cls((Placement(name, catalogue[name].operations) for name in station) for station in stations)

    def placements(self) -> Iterator[tuple[int, int, Placement]]:
        """Station, position and placement of every head, counted from 1."""
        for number, station in enumerate(self.stations, 1):
            for position, placement in enumerate(station, 1):
                yield number, position, placement

    @property
    def extra_copies(self) -> int:
        """How many stations are built beyond one of each."""
        return sum(station.copies - 1 for station in self.stations)

    @property
    def buffers(self) -> dict[int, int]:
        """The places of each buffer, by the number of the station that it is behind."""
        return {number: each.buffer for number, each in enumerate(self.stations, 1) if each.buffer is not None}

    def with_buffers(self, buffers: Mapping[int, int]) -> "Line":
        """The same stations with these buffers, and no others."""
        return Line(each.with_buffer(buffers.get(number)) for number, each in enumerate(self.stations, 1))

    def stages(self, problem: Problem) -> tuple[int | None, ...]:
        """For each station the lowest stage that fits, or None if none does. Empty if the problem has no stages."""
        if not problem.all_stages:
            return ()
        stages: list[int | None] = []
        reached = problem.all_stages[0].number
        for station in self.stations:
            possible = problem.stages_for(name for head in station for name in head.operations)
            stage = next((each for each in possible if each >= reached), None)
            stages.append(stage)
            if stage is not None:
                reached = stage
        return tuple(stages)

    def to_json(self, stages: Iterable[int | None] = ()) -> list[dict[str, Any]]:
        """`stages`, if given, has one for each station."""
        stations: list[dict[str, Any]] = [
            {
                "copies": station.copies,
                "blocks": [
                    {
                        "block": each.block,
                        "operations": list(each.operations),
                        "step": step,
                        "head_type": each.head_type,
                    }
                    for each, step in zip(station, station.step_numbers, strict=True)
                ],
            }
            for station in self.stations
        ]
        for entry, stage in zip(stations, stages, strict=False):
            entry["stage"] = stage
        if self.buffers:
            for entry, station in zip(stations, self.stations, strict=True):
                entry["buffer"] = station.buffer
        return stations

    @classmethod
    def from_json(cls, stations: list[dict[str, Any]]) -> "Line":
        """`copies`, `buffer`, `step` and `head_type` may be missing, as they are in format 1."""
        return cls(
            Station(
                (
                    Placement(each["block"], tuple(each["operations"]), each.get("head_type"))
                    for each in station["blocks"]
                ),
                (each.get("step", position) for position, each in enumerate(station["blocks"], 1)),
                station.get("copies", 1),
                station.get("buffer"),
            )
            for station in stations
        )
