"""The line on the floor, in mm: outlines and labels for a drawing. Parts travel along x, from the origin."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.studies.words import counted
from linedesign.views.charts.plan.plan_view import DrawnStation, SideOfStation, drawn_stations

Layer = Literal["TRANSFER", "STATIONS", "UNITS", "BUFFERS"]
_FAR_FLANK, _NEAR_FLANK = ("under", "far", "over"), ("behind", "near", "ahead")
"""As in the plan view: a unit that works from above, from below or along the transfer stands beside it too."""
_WAYS = {"over": "from above", "under": "from below", "ahead": "from ahead", "behind": "from behind"}


class Outline(NamedTuple):
    layer: Layer
    corners: tuple[tuple[float, float], ...]
    is_closed: bool = True


class Label(NamedTuple):
    """Centred on its place."""

    text: str
    x: float
    y: float
    height: float
    is_upright: bool = True


@dataclass
class FloorPlan:
    """All sizes follow from the pitch and the unit length. A buffer and a new clamping each take one pitch."""

    pitch: float
    unit_length: float
    outlines: list[Outline] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    length: float = 0

    @property
    def edges(self) -> tuple[float, float]:
        """The least and the greatest y."""
        ys = [y for each in self.outlines for _, y in each.corners] or [0]
        return min(ys), max(ys)

    @property
    def width(self) -> float:
        return self.edges[1] - self.edges[0]

    @property
    def letter(self) -> float:
        return self.pitch / 24

    def add_station(self, station: DrawnStation) -> None:
        if station.is_clamped_anew:
            self._add_place("STATIONS", "New", "clamping")
        x, half = self._advance(), self.pitch / 4
        apart = 2 * (half + self.unit_length) + self.pitch / 3  # With an aisle between two copies.
        for copy in range(station.copies):
            y = -copy * apart
            self._box("STATIONS", x, y, 0.9 * self.pitch, 2 * half)
            name = f"Station {station.number}" + f", copy {copy + 1}" * (station.copies > 1)
            self.labels.append(Label(name, x, y + 0.6 * half, self.letter))
            if station.stage:
                self.labels.append(Label(f"Stage {station.stage.number}", x, y - 0.6 * half, self.letter))
            self._add_units(station, x, y)
            if copy:
                left, right = x - 0.48 * self.pitch, x + 0.48 * self.pitch
                branch = ((left, y + apart), (left, y), (right, y), (right, y + apart))
                self.outlines.append(Outline("TRANSFER", branch, False))
        if station.buffer is not None:
            self._add_place("BUFFERS", "Buffer", counted(station.buffer, "place"))

    def add_transfer(self) -> None:
        """Along all that was added, with an arrow at its end."""
        end, tip = self.length, self.pitch / 30
        self.outlines.append(Outline("TRANSFER", ((0, 0), (end, 0)), False))
        self.outlines.append(Outline("TRANSFER", ((end - 1.5 * tip, tip), (end, 0), (end - 1.5 * tip, -tip))))

    def _add_units(self, station: DrawnStation, x: float, y: float) -> None:
        for sign, slots in zip((1, -1), _flanks(station), strict=True):
            room = 0.9 * self.pitch / len(slots)
            middle = y + sign * (self.pitch / 4 + self.unit_length / 2)
            for at, side in enumerate(slots):
                if side is None:
                    continue
                centre = x + (at - (len(slots) - 1) / 2) * room
                self._box("UNITS", centre, middle, 0.9 * room, self.unit_length)
                rows = [side.name, _WAYS.get(side.spot or ""), ", ".join(head.name for head in side.heads)]
                texts = [each for each in rows if each]
                for row, text in enumerate(texts):
                    height = min(self.letter, room / 6, self.unit_length / (len(text) + 1))
                    across = (row - (len(texts) - 1) / 2) * room / 4
                    self.labels.append(Label(text, centre + across, middle, height, False))

    def _add_place(self, layer: Layer, above: str, below: str) -> None:
        x = self._advance()
        self._box(layer, x, 0, 0.7 * self.pitch, 0.7 * self.pitch)
        self.labels += [
            Label(above, x, 0.15 * self.pitch, self.letter),
            Label(below, x, -0.15 * self.pitch, self.letter),
        ]

    def _advance(self) -> float:
        """Takes the next pitch, and gives its middle."""
        self.length += self.pitch
        return self.length - self.pitch / 2

    def _box(self, layer: Layer, x: float, y: float, length: float, width: float) -> None:
        signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
        self.outlines.append(Outline(layer, tuple((x + a * length / 2, y + b * width / 2) for a, b in signs)))


def floor_plan(problem: Problem, line: Line) -> FloorPlan:
    """At the pitch and the unit length of the settings."""
    offer = problem.settings.offer
    plan = FloorPlan(float(offer.station_pitch), float(offer.unit_length))
    for station in drawn_stations(problem, line):
        plan.add_station(station)
    plan.add_transfer()
    return plan


def _flanks(station: DrawnStation) -> list[list[SideOfStation | None]]:
    """Each has three places. A unit whose place is taken, or that has none, gets one more on the shorter flank."""
    spots = (_FAR_FLANK, _NEAR_FLANK)
    flanks: list[list[SideOfStation | None]] = [[None] * len(each) for each in spots]
    places = {spot: (flank, at) for flank, own in zip(flanks, spots, strict=True) for at, spot in enumerate(own)}
    for side in station.sides:
        flank, at = places.pop(side.spot or "", None) or (min(flanks, key=len), None)
        if at is None:
            flank.append(side)
        else:
            flank[at] = side
    return flanks
