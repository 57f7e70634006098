"""A line laid out in time, ready to be drawn on screen or on paper."""

from dataclasses import dataclass
from fractions import Fraction

from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.model.station import Run
from linedesign.studies.figures import idle_spindles


@dataclass(frozen=True)
class Bar:
    block: str
    operations: tuple[str, ...]
    idle_spindles: tuple[str, ...]
    start: Fraction
    time: Fraction
    blamed: bool


@dataclass(frozen=True)
class Track:
    """A station's cycle for the products that run the same heads on it."""

    station: int
    products: tuple[str, ...]
    """Empty where the lane stands for every product shown."""
    bars: tuple[Bar, ...]
    load: Fraction
    takt: Fraction
    """The shortest among the lane's products."""
    faults: tuple[str, ...]

    @property
    def idle(self) -> Fraction:
        return max(self.takt - self.load, Fraction(0))

    def breaks(self, bar: Bar) -> bool:
        """Whether a broken rule names the head, or the head overruns the takt."""
        return bar.blamed or bar.start + bar.time > self.takt


@dataclass(frozen=True)
class Timeline:
    lanes: tuple[Track, ...]
    transfer_time: Fraction

    @property
    def span(self) -> Fraction:
        return max((max(lane.takt, lane.load) for lane in self.lanes), default=Fraction(1))

    @property
    def bottlenecks(self) -> tuple[Track, ...]:
        """The lanes that use the greatest share of their takt."""
        peak = max((lane.load / lane.takt for lane in self.lanes), default=0)
        return tuple(lane for lane in self.lanes if lane.load / lane.takt == peak)


def lay_out(problem: Problem, line: Line, product: str | None = None) -> Timeline:
    """For one product, or for all."""
    shown = (product,) if product else tuple(problem.cycle_times)
    violations = check(problem, line)
    transfer = problem.settings.transfer_time
    lanes = []
    for number, station in enumerate(line.stations, 1):
        here = [each for each in violations if number in each.stations]
        blamed = {block for each in here for block in each.blocks}
        groups: dict[tuple[Run, ...], list[str]] = {}
        for name in shown:
            groups.setdefault(tuple(station.schedule(problem, name)), []).append(name)
        for running, products in groups.items():
            lane = Track(
                station=number,
                products=tuple(products) if len(groups) > 1 else (),
                bars=tuple(_bar(problem, run, blamed) for run in running),
                load=station.time(problem, products[0]),
                takt=min(problem.cycle_times[name] for name in products),
                faults=tuple(each.text for each in here),
            )
            lanes.append(lane)
    return Timeline(tuple(lanes), transfer)


def _bar(problem: Problem, run: Run, blamed: set[str]) -> Bar:
    head = run.placement
    return Bar(head.block, head.operations, idle_spindles(problem, head), run.start, run.time, head.block in blamed)
