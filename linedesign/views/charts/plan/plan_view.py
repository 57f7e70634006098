"""The plan view: the transfer from above, with each station's heads on their sides, its copies and its stage."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate

from linedesign.model.line import Line, Placement, Station
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem, Stage
from linedesign.studies.figures import sides_text
from linedesign.studies.layout import as_built, clamped_anew, stages_of, unit_name, units_of
from linedesign.views.charts.plan.spots import Spot, apart, as_clamped, colour_of, spots_of_sides
from linedesign.views.charts.timeline import Track, lay_out
from linedesign.views.markup import render

_MOST_COPIES_DRAWN = 6


@dataclass(frozen=True)
class DrawnHead:
    name: str
    step: int | None
    """Its step, or its turn on a turret. None where there is only one."""
    kinds: str
    """Of a built head's operations. Empty for a head of the catalogue."""
    spindles: int
    time: str
    details: str

    @property
    def work(self) -> str:
        """Such as `drill ×8`."""
        return f"{self.kinds} ×{self.spindles}" if self.kinds else ""


@dataclass(frozen=True)
class SideOfStation:
    """The heads on one side. If the station works by side, they are a unit."""

    name: str
    spot: Spot | None
    """None for a unit that there is no room to draw."""
    colour: str
    heads: tuple[DrawnHead, ...]


@dataclass(frozen=True)
class DrawnStation:
    number: int
    copies: int
    sides: tuple[SideOfStation, ...]
    cycle_time: Fraction
    """How often a part leaves it, for the product that is nearest to its takt here."""
    is_bottleneck: bool
    faults: tuple[str, ...]
    stage: Stage | None
    is_clamped_anew: bool
    """Whether the part comes to it in another clamping than it had on the station before."""
    is_across: bool
    """Whether the part lies across the transfer."""
    buffer: int | None


def plan_view(problem: Problem, line: Line, product: str | None = None) -> str:
    """HTML and SVG with its own style and no script. It takes the page's text colour, and wraps to its width."""
    return render(
        "charts/plan/plan_view.html.jinja",
        stations=drawn_stations(problem, line, product),
        unit=problem.settings.time_unit,
        most_copies=_MOST_COPIES_DRAWN,
        by_side=problem.settings.activation == "by_side",
        has_stages=bool(problem.all_stages),
    )


def drawn_stations(problem: Problem, line: Line, product: str | None = None) -> list[DrawnStation]:
    """All heads are drawn. With a product, the times are that product's."""
    layout, usual = lay_out(problem, line, product), spots_of_sides(problem)
    bottlenecks = {lane.station for lane in layout.bottlenecks}
    stages, anew = stages_of(problem, line), clamped_anew(problem, line)
    drawn = []
    for station, fullest, worked in zip(
        line.stations, layout.slowest_lanes(), _worked(problem, line, anew), strict=True
    ):
        number, spots = fullest.station, as_clamped(usual, worked)
        lanes = [lane for lane in layout.lanes if lane.station == number]
        drawn.append(
            DrawnStation(
                number=number,
                copies=station.copies,
                sides=_units(problem, station, lanes, spots) or _sides(problem, station, lanes, spots),
                cycle_time=fullest.load / station.copies,
                is_bottleneck=number in bottlenecks,
                faults=fullest.faults,
                stage=stages[number - 1],
                is_clamped_anew=anew[number - 1],
                is_across=any(spots[side] != usual[side] for side in worked),
                buffer=station.buffer,
            )
        )
    return drawn


def _worked(problem: Problem, line: Line, clamped_anew: list[bool]) -> list[set[str]]:
    """For each station, the sides that are worked in its whole clamping."""
    clampings = list(accumulate(map(int, clamped_anew)))
    sides: dict[int, set[str]] = {clamping: set() for clamping in clampings}
    for number, _, head in line.placements():
        sides[clampings[number - 1]] |= problem.sides_of(head.operations)
    return [sides[clamping] for clamping in clampings]


def _units(problem: Problem, station: Station, lanes: list[Track], spots: dict[str, Spot]) -> tuple[SideOfStation, ...]:
    units, drawn = units_of(problem, station), []
    for unit, spot in zip(units, apart([spots.get(unit.side, "far") for unit in units]), strict=True):
        heads = (
            _head(problem, head, turn if unit.is_turret else None, lanes) for turn, head in enumerate(unit.heads, 1)
        )
        drawn.append(SideOfStation(unit_name(unit), spot, colour_of(spots, unit.side), tuple(heads)))
    return tuple(drawn)


def _sides(problem: Problem, station: Station, lanes: list[Track], spots: dict[str, Spot]) -> tuple[SideOfStation, ...]:
    """A head that occupies several sides is drawn on the first, under all their names."""
    groups: dict[tuple[str, str], list[DrawnHead]] = {}
    for head, step in zip(station, station.step_numbers, strict=True):
        first = min(problem.sides_of(head.operations), default="")
        drawn = _head(problem, head, step if len(station.steps) > 1 else None, lanes)
        groups.setdefault((first, sides_text(problem, head)), []).append(drawn)
    return tuple(
        SideOfStation(name, spots.get(first, "far"), colour_of(spots, first), tuple(heads))
        for (first, name), heads in groups.items()
    )


def _head(problem: Problem, head: Placement, step: int | None, lanes: list[Track]) -> DrawnHead:
    times = [bar.time for lane in lanes for bar in lane.bars if bar.block == head.block]
    time = readable(max(times), problem.settings.time_unit, 1) if times else "idle"
    kinds, spindles = "", len(head.operations)
    if built := as_built(problem, head):
        kinds, spindles = ", ".join(dict.fromkeys(each.kind for each in built.operations if each.kind)), built.spindles
    details = " · ".join(filter(None, (head.block, built.head_type.name if built else "", ", ".join(head.operations))))
    return DrawnHead(head.block, step, kinds, spindles, time, details)
