"""A line laid out in time, ready to be drawn on screen or on paper."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.station import Run, Unit
from linedesign.studies.figures import idle_spindles, sides_text
from linedesign.studies.layout import unit_name, units_of

_Runs = tuple[Run, ...]


@dataclass(frozen=True)
class Bar:
    block: str
    operations: tuple[str, ...]
    idle_spindles: tuple[str, ...]
    start: Fraction
    time: Fraction
    blamed: bool
    step: int
    absent: tuple[str, ...]
    """Those of its operations that none of the lane's products has."""
    work: str
    """Such as `drill, top`, where the operations have kinds: a plan's operations are often just numbers."""
    index_time: Fraction
    """How long its turret turns, just before `start`."""

    @property
    def summary(self) -> str:
        """Its operations, with those apart that do no work in this lane. A task's head is not named twice."""
        working = ", ".join(name for name in self.operations if name not in self.absent)
        working = ": ".join(filter(None, (self.work, working))) if working != self.block and working else ""
        apart = {"not on this product": self.absent, "idle": self.idle_spindles}
        return " ".join([working, *(f"({why}: {', '.join(names)})" for why, names in apart.items() if names)]).strip()

    @property
    def title(self) -> str:
        """Its name, with a sign for idle spindles and one for absent operations."""
        return self.block + " ◐" * bool(self.idle_spindles) + " ∅" * bool(self.absent)


@dataclass(frozen=True)
class Track:
    """The cycle of a station, or of one of its units, for the products that run the same heads for the same times."""

    station: int
    products: tuple[str, ...]
    """Empty where the lane stands for every product shown."""
    bars: tuple[Bar, ...]
    load: Fraction
    """From the start of the transfer until its last head has ended."""
    takt: Fraction
    """The shortest among the lane's products."""
    faults: tuple[str, ...]
    copies: int
    unit: Unit | None = None
    """Given if the station works by side."""

    @property
    def name(self) -> str:
        """What tells it from the station's other lanes, such as `left turret · P1, P2`."""
        return " · ".join(filter(None, (unit_name(self.unit) if self.unit else "", ", ".join(self.products))))

    @property
    def step_word(self) -> str:
        return "turn" if self.unit else "step"

    @property
    def allowed(self) -> Fraction:
        """How long a part may stay: one takt for each copy."""
        return self.takt * self.copies

    @property
    def idle(self) -> Fraction:
        return max(self.allowed - self.load, Fraction(0))

    @property
    def steps(self) -> list[list[Bar]]:
        """The bars that start together, in turn."""
        return [list(bars) for _, bars in groupby(self.bars, lambda bar: bar.step)]

    @property
    def depth(self) -> int:
        """The most heads that work at once."""
        return max(map(len, self.steps), default=1)

    def breaks(self, bar: Bar) -> bool:
        """Whether a broken rule names the head, or the head overruns the time allowed."""
        return bar.blamed or bar.start + bar.time > self.allowed


@dataclass(frozen=True)
class Timeline:
    lanes: tuple[Track, ...]
    transfer_time: Fraction

    @property
    def span(self) -> Fraction:
        return max((max(lane.allowed, lane.load) for lane in self.lanes), default=Fraction(1))

    @property
    def bottlenecks(self) -> tuple[Track, ...]:
        """The lanes that use the greatest share of the time allowed."""
        peak = max((lane.load / lane.allowed for lane in self.lanes), default=0)
        return tuple(lane for lane in self.lanes if lane.load / lane.allowed == peak)

    @property
    def has_indexing(self) -> bool:
        return any(bar.index_time for lane in self.lanes for bar in lane.bars)

    def slowest_lanes(self) -> list[Track]:
        """For each station, the lane that uses most of the time allowed."""
        stations = groupby(self.lanes, lambda lane: lane.station)
        return [max(lanes, key=lambda lane: lane.load / lane.allowed) for _, lanes in stations]

    def takt_text(self, unit: str) -> str:
        """What the dashed line stands for."""
        takts = sorted({lane.takt for lane in self.lanes})
        ends = " to ".join(dict.fromkeys(readable(each, unit) for each in takts[:1] + takts[-1:]))
        return f"Takt {ends}" + ", times the copies" * any(lane.copies > 1 for lane in self.lanes)


def lay_out(problem: Problem, line: Line, product: str | None = None) -> Timeline:
    """For one product, or for all."""
    shown = (product,) if product else tuple(problem.cycle_times)
    violations = check(problem, line)
    transfer = problem.settings.transfer_time
    lanes = []
    for number, station in enumerate(line.stations, 1):
        here = [each for each in violations if number in each.stations]
        blamed = {block for each in here for block in each.blocks}
        schedules = {name: tuple(station.schedule(problem, name)) for name in shown}
        units: Sequence[Unit | None] = units_of(problem, station)
        for unit in units or [None]:
            for runs, products in _cycles(problem, schedules, unit).items():
                lane = Track(
                    station=number,
                    products=tuple(products) if len(products) < len(shown) else (),
                    bars=tuple(_bar(problem, run, unit, blamed, products) for run in runs),
                    load=max((run.end for run in runs), default=transfer),
                    takt=min(problem.cycle_times[name] for name in products),
                    faults=tuple(each.text for each in here),
                    copies=station.copies,
                    unit=unit,
                )
                lanes.append(lane)
    return Timeline(tuple(lanes), transfer)


def _cycles(problem: Problem, schedules: Mapping[str, _Runs], unit: Unit | None) -> dict[_Runs, list[str]]:
    """The products that run alike. On a unit, those that only skip some heads of another cycle get no lane."""
    cycles: dict[_Runs, list[str]] = {}
    for product, runs in schedules.items():
        cycles.setdefault(tuple(run for run in runs if not unit or run.placement in unit.heads), []).append(product)
    if unit is None:
        return cycles
    work = {runs: {(run.placement, run.time) for run in runs} for runs in cycles}
    takt = {runs: min(problem.cycle_times[name] for name in products) for runs, products in cycles.items()}
    return {
        runs: products
        for runs, products in cycles.items()
        if not any(work[runs] < work[other] and takt[runs] >= takt[other] for other in cycles)
    }


def _bar(problem: Problem, run: Run, unit: Unit | None, blamed: set[str], products: list[str]) -> Bar:
    head, known = run.placement, problem.operation_named
    work = "/".join(dict.fromkeys(known[name].kind for name in head.operations if name in known and known[name].kind))
    if work and not unit:  # A unit's lane names the side.
        work = ", ".join(filter(None, (work, sides_text(problem, head))))
    return Bar(
        block=head.block,
        operations=head.operations,
        idle_spindles=idle_spindles(problem, head),
        start=run.start,
        time=run.time,
        blamed=head.block in blamed,
        step=run.step,
        absent=tuple(name for name in head.operations if name in known and not {*products} & {*known[name].products}),
        work=work,
        index_time=problem.settings.index_time if unit and unit.is_turret else Fraction(0),
    )
