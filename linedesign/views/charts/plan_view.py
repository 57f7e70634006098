"""The plan view: the conveyor from above, with each station's heads on their sides and its copies side by side."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, cycle
from typing import Literal

from linedesign.model.line import Line, Placement, Station
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.built_again import as_built
from linedesign.studies.figures import sides_text
from linedesign.views.charts import style
from linedesign.views.charts.timeline import Track, lay_out
from linedesign.views.markup import render

Spot = Literal["far", "near", "over", "ahead", "behind", "under"]
"""Where a head is drawn. Parts travel to the right, so their left side is the far one."""

_USUAL_NAMES: dict[Spot, str] = {
    "far": "left l links gauche izquierda sinistra esquerda stânga lewa слева 左",
    "near": "right r rechts droite derecha destra direita dreapta prawa справа 右",
    "over": "top t above oben haut dessus arriba sopra cima sus góra сверху 上",
    "ahead": "front f vorn vorne avant frente davanti față przód спереди 前",
    "behind": "back rear hinten arrière atrás dietro spate tył сзади 後 后",
    "under": "bottom below underside unten bas dessous abajo sotto baixo jos dół снизу 下",
}
_MOST_COPIES_DRAWN = 6
_COLOURS = (style.BLUE, style.GREEN, style.PURPLE, style.SKY, "#C9B800", style.VERMILION)


@dataclass(frozen=True)
class DrawnHead:
    name: str
    step: int | None
    """None where the station has only one."""
    work: str
    """Such as `drill ×8`. Empty for a head of the catalogue."""
    time: str
    details: str


@dataclass(frozen=True)
class SideOfStation:
    name: str
    spot: Spot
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


def plan_view(problem: Problem, line: Line, product: str | None = None) -> str:
    """HTML with its own style and no script. It takes the page's text colour, and wraps to the page's width."""
    stations, unit = drawn_stations(problem, line, product), problem.settings.time_unit
    return render("charts/plan_view.html.jinja", stations=stations, unit=unit, most_copies=_MOST_COPIES_DRAWN)


def drawn_stations(problem: Problem, line: Line, product: str | None = None) -> list[DrawnStation]:
    """All heads are drawn. With a product, the times are that product's."""
    layout, spots = lay_out(problem, line, product), spots_of_sides(problem)
    bottlenecks = {lane.station for lane in layout.bottlenecks}
    drawn = []
    for number, station in enumerate(line.stations, 1):
        lanes = [lane for lane in layout.lanes if lane.station == number]
        fullest = max(lanes, key=lambda lane: lane.load / lane.allowed)
        sides = _sides(problem, station, lanes, spots)
        cycle_time = fullest.load / station.copies
        drawn.append(DrawnStation(number, station.copies, sides, cycle_time, number in bottlenecks, fullest.faults))
    return drawn


def spots_of_sides(problem: Problem) -> dict[str, Spot]:
    """The same on every station. A side with a name of the user's own takes a spot that is still free."""
    sides = list(dict.fromkeys(each.side for each in problem.operations))
    usual = {word: spot for spot, words in _USUAL_NAMES.items() for word in words.split()}
    known = {side: usual[word] for side in sides for word in side.casefold().split() if word in usual}
    beside: tuple[Spot, ...] = ("far", "near")
    free = chain([spot for spot in _USUAL_NAMES if spot not in (*known.values(), "under")], cycle(beside))
    return {side: known.get(side) or next(free) for side in sides}


def _sides(problem: Problem, station: Station, lanes: list[Track], spots: dict[str, Spot]) -> tuple[SideOfStation, ...]:
    """A head that occupies several sides is drawn on the first, under all their names."""
    groups: dict[tuple[str, str], list[DrawnHead]] = {}
    for head, step in zip(station, station.step_numbers, strict=True):
        first = min(problem.sides_of(head.operations), default="")
        drawn = _head(problem, head, step if len(station.steps) > 1 else None, lanes)
        groups.setdefault((first, sides_text(problem, head)), []).append(drawn)
    colours = dict(zip(filter(None, spots), cycle(_COLOURS)))
    return tuple(
        SideOfStation(name, spots.get(first, "far"), colours.get(first, style.GREY), tuple(heads))
        for (first, name), heads in groups.items()
    )


def _head(problem: Problem, head: Placement, step: int | None, lanes: list[Track]) -> DrawnHead:
    times = [bar.time for lane in lanes for bar in lane.bars if bar.block == head.block]
    time = readable(max(times), problem.settings.time_unit, 1) if times else "idle"
    built, work = as_built(problem, head), ""
    if built:
        kinds = ", ".join(dict.fromkeys(each.kind for each in built.operations if each.kind))
        work = f"{kinds} ×{built.spindles}".strip()
    details = " · ".join(filter(None, (head.block, head.head_type, ", ".join(head.operations))))
    return DrawnHead(head.block, step, work, time, details)
