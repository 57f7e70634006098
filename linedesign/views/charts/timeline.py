"""A line laid out in time, ready to be drawn on screen or on paper."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.station import Run
from linedesign.studies.figures import idle_spindles, sides_text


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

    @property
    def summary(self) -> str:
        """Its operations, with those apart that do no work in this lane."""
        working = ", ".join(name for name in self.operations if name not in self.absent)
        working = f"{self.work}: {working}" if self.work and working else working
        apart = {"not on this product": self.absent, "idle": self.idle_spindles}
        return " ".join([working, *(f"({why}: {', '.join(names)})" for why, names in apart.items() if names)]).strip()

    @property
    def title(self) -> str:
        """Its name, with a sign for idle spindles and one for absent operations."""
        return self.block + " ◐" * bool(self.idle_spindles) + " ∅" * bool(self.absent)


@dataclass(frozen=True)
class Track:
    """A station's cycle for the products that run the same heads on it, for the same times."""

    station: int
    products: tuple[str, ...]
    """Empty where the lane stands for every product shown."""
    bars: tuple[Bar, ...]
    load: Fraction
    """How long one part stays."""
    takt: Fraction
    """The shortest among the lane's products."""
    faults: tuple[str, ...]
    copies: int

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
        groups: dict[tuple[Run, ...], list[str]] = {}
        for name in shown:
            groups.setdefault(tuple(station.schedule(problem, name)), []).append(name)
        for running, products in groups.items():
            lane = Track(
                station=number,
                products=tuple(products) if len(groups) > 1 else (),
                bars=tuple(_bar(problem, run, blamed, products) for run in running),
                load=station.time(problem, products[0]),
                takt=min(problem.cycle_times[name] for name in products),
                faults=tuple(each.text for each in here),
                copies=station.copies,
            )
            lanes.append(lane)
    return Timeline(tuple(lanes), transfer)


def _bar(problem: Problem, run: Run, blamed: set[str], products: list[str]) -> Bar:
    head, known = run.placement, problem.operation_named
    absent = tuple(name for name in head.operations if name in known and not {*products} & {*known[name].products})
    idle = idle_spindles(problem, head)
    kinds = "/".join(dict.fromkeys(known[name].kind for name in head.operations if name in known and known[name].kind))
    work = ", ".join(filter(None, (kinds, sides_text(problem, head)))) if kinds else ""
    return Bar(head.block, head.operations, idle, run.start, run.time, head.block in blamed, run.step, absent, work)
