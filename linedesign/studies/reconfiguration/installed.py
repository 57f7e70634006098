"""The line on the shop floor: whether it still does the job, and how a new line takes its place."""

import threading
import time
from dataclasses import dataclass, replace
from fractions import Fraction

from linedesign.model import checker
from linedesign.model.checker import Violation
from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Problem
from linedesign.output.rule import check
from linedesign.solvers import solve
from linedesign.studies.figures import FALLS_SHORT, figures
from linedesign.studies.probing.rules import ample_cycle_time
from linedesign.studies.reconfiguration.arrangement import arranged


@dataclass(frozen=True)
class Standing:
    """How the installed line stands against today's tables."""

    line: Line
    """Its heads in an order and in steps that keep the rules, if any do."""
    violations: tuple[Violation, ...]
    does_the_job: bool | None
    """None if time ran out before the steps, or the operations of partly used heads, were decided."""
    falls_short: bool
    """Of the whole demand, which the takts need not reflect."""

    @property
    def verdict(self) -> str:
        if self.does_the_job and self.falls_short:
            return f"The installed line keeps every rule, but {FALLS_SHORT}."
        return {
            True: "The installed line still does the job.",
            False: "The installed line no longer does the job.",
            None: "Time ran out before it was decided whether the installed line still does the job.",
        }[self.does_the_job]


def standing(
    problem: Problem, time_limit: float = 10, stop: threading.Event | None = None, workers: int | None = None
) -> Standing:
    """The installed table gives no order, no steps, nor what a partly used head does: look for them all."""
    deadline = time.monotonic() + time_limit / 3
    found = [arranged(problem, station, deadline) for station in _as_installed(problem).stations]
    line, decided = Line(station for station, _ in found), all(settled for _, settled in found)
    if problem.settings.partial_blocks and checker.check(problem, line):
        shared, decided = _shared_out(problem, time_limit / 3, stop, workers)
        if shared is None:
            # Where only time is short, say that, and not the faults of an arbitrary sharing.
            unhurried = problem.with_common_cycle_time(ample_cycle_time(problem))
            shared, _ = _shared_out(unhurried, time_limit / 3, stop, workers)
        if shared:
            deadline = time.monotonic() + time_limit / 3
            faulty = checker.check(problem, shared)
            line = Line(arranged(problem, each, deadline)[0] for each in shared.stations) if faulty else shared
    line = line.with_buffers(_installed_buffers(problem))
    violations = check(problem, line)
    return Standing(
        line, violations, not violations if decided or not violations else None, figures(problem, line).falls_short
    )


def takes_a_search(problem: Problem) -> bool:
    """Whether `standing` must try out steps, or what partly used heads perform. Else it answers at once."""
    return problem.settings.partial_blocks or problem.settings.activation == "mixed"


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
        stations.append(Station(station, copies=problem.installed_copies[number]))
    return Line(tuple(stations))


def _installed_buffers(problem: Problem) -> dict[int, int]:
    """By the stations' places in the line, which need not be their numbers in the table."""
    places = problem.installed_buffers
    return {at: places[old] for at, old in enumerate(problem.installed_stations[:-1], 1) if old in places}


def _shared_out(
    problem: Problem, time_limit: float, stop: threading.Event | None, workers: int | None
) -> tuple[Line | None, bool]:
    """The installed heads with the operations shared out to keep the rules, and whether the answer is certain."""
    result = solve(_fixed_in_place(problem), time_limit=time_limit, known_bound=Fraction(0), stop=stop, workers=workers)
    result.raise_if_failed()
    if result.line is None or result.cost:
        return None, result.status == "infeasible" or bool(result.bound)
    copies = (problem.installed_copies[number] for number in problem.installed_stations)
    return Line(map(Station.with_copies, result.line.stations, copies)), True


def _fixed_in_place(problem: Problem) -> Problem:
    """Only the installed heads, each on its station, and priced so that a line is free unless it needs more copies.

    The user's pins and limits are left to the checker.
    """
    rank = {number: index for index, number in enumerate(problem.installed_stations, 1)}
    station_of = {entry.block: rank[entry.station] for entry in problem.installed}
    free, most_copies = Fraction(0), max(problem.installed_copies.values())
    limits = replace(problem.settings, max_stations=len(rank), max_blocks_per_station=None, max_copies=most_copies)
    return replace(
        problem,
        settings=replace(limits, station_cost=free, split_cost=free, unit_cost=free, turret_cost=free),
        # Without a time or a stroke no head can be built. The types stay, as they say what a turret carries.
        operations=tuple(replace(each, time=None, stroke=None) for each in problem.operations),
        blocks=tuple(
            replace(block, cost=Fraction(1), use=None, station=station_of[block.name], fixed=False)
            for block in problem.blocks
            if block.name in station_of
        ),
        head_types=problem.head_types if any(each.head_type for each in problem.blocks) else (),
        exclusions=tuple(each for each in problem.exclusions if station_of.keys() >= set(each.blocks)),
        installed=tuple(replace(each, move_cost=free, removal_cost=free) for each in problem.installed),
    )
