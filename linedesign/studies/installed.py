"""The line on the shop floor: whether it still does the job, and how a new line takes its place."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace

from linedesign.family.merge import in_precedence_order
from linedesign.model.checker import Violation, check
from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Problem
from linedesign.solvers import solve
from linedesign.studies.probing.rules import ample_cycle_time


@dataclass(frozen=True)
class Standing:
    """How the installed line stands against today's tables."""

    line: Line
    """Its heads in an activation order that keeps the precedence rules, if any does."""
    violations: tuple[Violation, ...]
    does_the_job: bool | None
    """None if time ran out before a way to share out the operations of partly used heads was decided."""

    @property
    def verdict(self) -> str:
        return {
            True: "The installed line still does the job.",
            False: "The installed line no longer does the job.",
            None: "Time ran out before it was decided whether the installed line still does the job.",
        }[self.does_the_job]


def standing(problem: Problem, time_limit: float = 10, stop: threading.Event | None = None) -> Standing:
    """The installed table gives no activation order, nor what a partly used head does: look for both."""
    line, decided = _in_order(problem, _as_installed(problem)), True
    if problem.settings.partial_blocks and check(problem, line):
        as_it_stands = _fixed_in_place(problem)
        result = solve(as_it_stands, time_limit=time_limit / 2, first_line=True, stop=stop)
        decided = result.status != "unknown"
        if result.line is None:
            # Where only time is short, say that, and not the faults of an arbitrary sharing.
            unhurried = as_it_stands.with_common_cycle_time(ample_cycle_time(problem))
            result = solve(unhurried, time_limit=time_limit / 2, first_line=True, stop=stop)
        line = result.line or line
    violations = check(problem, line)
    return Standing(line, violations, not violations if decided or not violations else None)


def from_nothing(problem: Problem) -> Problem:
    """The same job on an empty shop floor."""
    return replace(problem, installed=())


def _as_installed(problem: Problem) -> Line:
    """Of partly used heads, the first that can perform an operation does."""
    done: set[str] = set()
    stations = []
    for number in problem.installed_stations:
        station = []
        for entry in problem.installed:
            if entry.station == number:
                operations = problem.block_named[entry.block].operations
                if problem.settings.partial_blocks:
                    operations = tuple(name for name in operations if name not in done)
                    done.update(operations)
                station.append(Placement(entry.block, operations))
        stations.append(tuple(station))
    return Line(tuple(stations))


def _in_order(problem: Problem, line: Line) -> Line:
    return Line(tuple(_activation_order(problem, station) for station in line.stations))


def _activation_order(problem: Problem, station: Iterable[Placement]) -> Station:
    """As near to the given order as precedence allows. The heads of a circuit stay together."""
    heads = list(station)
    holder = {name: index for index, head in enumerate(heads) for name in head.operations}
    arcs = [
        (holder[arc.before], holder[arc.after]) for arc in problem.arcs if arc.before in holder and arc.after in holder
    ]
    return Station(heads[index] for group in in_precedence_order(range(len(heads)), arcs) for index in group)


def _fixed_in_place(problem: Problem) -> Problem:
    """Only the installed heads, each on its station. The user's pins and limits are left to the checker."""
    rank = {number: index for index, number in enumerate(problem.installed_stations, 1)}
    station_of = {entry.block: rank[entry.station] for entry in problem.installed}
    return replace(
        from_nothing(problem),
        settings=replace(problem.settings, max_stations=len(rank), max_blocks_per_station=None),
        blocks=tuple(
            replace(block, use=None, station=station_of[block.name])
            for block in problem.blocks
            if block.name in station_of
        ),
        exclusions=tuple(each for each in problem.exclusions if station_of.keys() >= set(each.blocks)),
    )
