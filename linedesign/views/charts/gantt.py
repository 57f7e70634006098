"""The Gantt layout: a row for each station or unit, with its steps in turn and the heads of a step stacked."""

import textwrap
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from typing import Any, NamedTuple

import plotly.graph_objects as go

from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.views.charts import style
from linedesign.views.charts.style import literal
from linedesign.views.charts.timeline import Bar, Timeline, Track, lay_out

_Trace = dict[str, Any]
"""Not Plotly's own objects, which it checks again at each step."""
_MOST_TEXT_LINES = 3
_MOST_LANES_WITH_FULL_TEXT = 6
_LINE_PIXELS = 13
_LEGEND_PIXELS = 32
_CHARACTER_PIXELS = 5.6
_TITLE_PIXELS = 110
_STATION_GAP = 0.22
_GAP_AFTER_UNITS = 0.5
_HEAD_STYLES: dict[str, tuple[dict[str, object], str]] = {
    "Spindle head": ({"color": style.BLUE}, "white"),
    "Bottleneck": ({"color": style.ORANGE}, "black"),
    "Breaks a rule": (
        {
            "color": "#A8320A",
            "pattern": {
                "shape": "/",
                "solidity": 0.3,
                "size": 12,
                "fgcolor": "#5E1A03",
                "bgcolor": "#A8320A",
            },
        },
        "white",
    ),
}


class _Band(NamedTuple):
    """A stretch of the vertical axis, on which one head is 1 high."""

    top: float
    height: float

    @property
    def middle(self) -> float:
        return self.top + self.height / 2


def gantt(problem: Problem, line: Line, product: str | None = None, width: int = 720) -> go.Figure:
    """For one product or all. A station or unit has one lane for each set of heads that some product runs on it.

    Labels are cut to suit a time axis of about `width` pixels. A head's `customdata` is its name and station.
    """
    chart = _Chart(lay_out(problem, line, product), problem.settings.time_unit, width)
    layout = dict(
        style.frame(chart.height(), top=_LEGEND_PIXELS),
        barmode="overlay",
        xaxis={
            "title": {"text": style.axis_title("Time in the cycle", chart.unit), "standoff": 4},
            "range": [0, float(chart.layout.span) * (1.2 if chart.has_copies else 1.11)],
            "fixedrange": True,
            "automargin": True,
        },
        yaxis={
            "tickvals": [row.middle for row, _ in chart.rows],
            "ticktext": chart.lane_names(),
            "range": [chart.depth + 0.1, -0.1],
            "fixedrange": True,
            "automargin": True,
            "ticklabelstandoff": 6,
            "showgrid": False,
            "zeroline": False,
        },
    )
    moves = [*chart.transfer(), *chart.indexing()]
    if chart.has_units:
        layout |= chart.station_titles()
    return go.Figure([*moves, *chart.heads(), chart.idle(), chart.takt(), chart.loads()], layout)


class _Chart:
    def __init__(self, layout: Timeline, unit: str, width: int) -> None:
        self.layout, self.unit = layout, unit
        self.characters_per_time = width / _CHARACTER_PIXELS / float(layout.span)
        self.rows: list[tuple[_Band, Track]] = []
        self.has_units = any(lane.unit for lane in layout.lanes)
        gap = _GAP_AFTER_UNITS if self.has_units else _STATION_GAP
        filled = 0
        for lane in layout.lanes:
            self.rows.append((_Band(filled + (lane.station - 1) * gap, lane.depth), lane))
            filled += lane.depth
        self.depth = sum(self.rows[-1][0]) if self.rows else 1
        self.has_copies = any(lane.copies > 1 for lane in layout.lanes)
        # A tall line gets less text, so that more of it is in view at once.
        full_text = _MOST_TEXT_LINES - (filled > _MOST_LANES_WITH_FULL_TEXT)
        self.text_lines = 1 if self.has_units or filled > len(layout.lanes) else full_text
        self.bottlenecks = layout.bottlenecks

    def height(self) -> int:
        lines = max((len(self._label(bar)) for lane in self.layout.lanes for bar in lane.bars), default=1)
        return round(96 + self.depth * max(lines * _LINE_PIXELS + 6, 26 if self.text_lines > 1 else 0))

    def lane_names(self) -> list[str]:
        """A station's first lane bears its title, unless `station_titles` does."""
        names = []
        for _, lanes in groupby(self.layout.lanes, lambda lane: lane.station):
            for index, lane in enumerate(lanes):
                title = "" if index or self.has_units else _title(lane)
                names.append(f"{title} {literal(_cut(lane.name, 30 if lane.unit else 18))}".strip())
        return names

    def station_titles(self) -> dict[str, Any]:
        """The layout that puts them in a column of their own, left of the units' names."""
        left = _TITLE_PIXELS + round(_CHARACTER_PIXELS * max(map(len, self.lane_names())))
        firsts = (next(rows) for _, rows in groupby(self.rows, lambda row: row[1].station))
        place = {"xref": "paper", "x": 0, "xshift": -left, "xanchor": "left", "showarrow": False}
        titles = [{"text": _title(lane), "y": row.middle, **place} for row, lane in firsts]
        return {"annotations": titles, "margin": style.frame(0, top=_LEGEND_PIXELS)["margin"] | {"l": left}}

    def transfer(self) -> list[_Trace]:
        time = self.layout.transfer_time
        spans = [(row, Fraction(0), time, f"Transfer: {self._time(time)}") for row, _ in self.rows]
        return [_spans("Transfer", spans, {"color": style.GREY})] if time else []

    def indexing(self) -> list[_Trace]:
        spans = [
            (row, bar.start - bar.index_time, bar.index_time, f"Turret indexes: {self._time(bar.index_time)}")
            for row, lane in self.rows
            for bar in lane.bars
            if bar.index_time
        ]
        return [_spans("Turret indexes", spans, {"color": style.SKY})] if spans else []

    def heads(self) -> list[_Trace]:
        kinds: dict[str, list[tuple[_Band, Track, Bar]]] = {kind: [] for kind in _HEAD_STYLES}
        for row, lane in self.rows:
            usual = "Bottleneck" if lane in self.bottlenecks else "Spindle head"
            for band, bar in _stacked(row, lane):
                kinds["Breaks a rule" if lane.breaks(bar) else usual].append((band, lane, bar))
        return [self._heads_of(kind, members) for kind, members in kinds.items() if members]

    def _heads_of(self, kind: str, members: list[tuple[_Band, Track, Bar]]) -> _Trace:
        marker, ink = _HEAD_STYLES[kind]
        spans = [(row, bar.start, bar.time, self._hover(lane, bar)) for row, lane, bar in members]
        return dict(
            _spans(kind, spans, {**marker, "line": {"color": "white", "width": 1}}),
            text=["<br>".join(self._label(bar)) for _, _, bar in members],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": ink, "size": 10},
            customdata=[[bar.block, lane.station] for _, lane, bar in members],
        )

    def idle(self) -> _Trace:
        spans = [(row, lane.load, lane.idle, f"Idle: {self._time(lane.idle)}") for row, lane in self.rows]
        return _spans("Idle", spans, {"color": style.FAINT})

    def takt(self) -> _Trace:
        return {
            "type": "scatter",
            "name": literal(self.layout.takt_text(self.unit)),
            "x": [float(lane.allowed) for _, lane in self.rows for _ in range(2)],
            "y": [edge for row, _ in self.rows for edge in (row.top, row.top + row.height)],
            "mode": "lines",
            "line": {"color": style.VERMILION, "width": 2, "dash": "dash", "shape": "hv"},
            "hoverinfo": "skip",
        }

    def loads(self) -> _Trace:
        return {
            "type": "scatter",
            "x": [float(self.layout.span) * 1.012] * len(self.rows),
            "y": [row.middle for row, _ in self.rows],
            "text": [self._load(lane) + " ◄" * (lane in self.bottlenecks) for _, lane in self.rows],
            "mode": "text",
            "textposition": "middle right",
            "textfont": {"size": 11},
            "cliponaxis": False,
            "hoverinfo": "skip",
            "showlegend": False,
        }

    def _load(self, lane: Track) -> str:
        each_part = self._time(lane.load / lane.copies)
        return f"{readable(lane.load)} ÷ {lane.copies} = {each_part}" if lane.copies > 1 else each_part

    def _label(self, bar: Bar) -> list[str]:
        """The head's name and as many of its operations as fit."""
        room = int(float(bar.time) * self.characters_per_time) - 1
        name = bar.title
        if room < len(name) + 4 or not bar.summary:
            return [f"<b>{literal(_cut(name, max(room, 4)))}</b>"]
        # The name is one word, whatever it holds, and bold type is wider.
        gap = "_" * (len(name) + 1)
        first, *rest = textwrap.wrap(f"{gap} {bar.summary}", room, max_lines=self.text_lines, placeholder="…")
        return [f"<b>{literal(name)}</b>{literal(first.removeprefix(gap))}", *map(literal, rest)]

    def _hover(self, lane: Track, bar: Bar) -> str:
        end = self._time(bar.start + bar.time)
        where = f"Station {lane.station}, {lane.step_word} {bar.step}"
        lines = [f"{where}: {self._time(bar.time)}, from {readable(bar.start)} to {end}"]
        lines += [f"∅ {name}: not on this product" if name in bar.absent else f"• {name}" for name in bar.operations]
        lines += [f"◦ idle spindle: {name}" for name in bar.idle_spindles]
        lines += [f"For {', '.join(lane.products)}"] * bool(lane.products)
        lines += [part for fault in lane.faults for part in textwrap.wrap(f"✕ {fault}", 70)]
        return "<br>".join([f"<b>{literal(bar.block)}</b>", *map(literal, lines)])

    def _time(self, time: Fraction) -> str:
        return literal(readable(time, self.unit))


def _title(lane: Track) -> str:
    copies = f" ×{lane.copies}" if lane.copies > 1 else ""
    return f"<b>{'✕ ' if lane.faults else ''}Station {lane.station}{copies}</b>"


def _stacked(row: _Band, lane: Track) -> Iterator[tuple[_Band, Bar]]:
    """The heads of a step share the height of their lane."""
    for step in lane.steps:
        height = row.height / len(step)
        yield from ((_Band(row.top + index * height, height), bar) for index, bar in enumerate(step))


def _spans(name: str, spans: list[tuple[_Band, Fraction, Fraction, str]], marker: object) -> _Trace:
    """Each span is a band, a start, a length and a hover text."""
    return {
        "type": "bar",
        "name": name,
        "orientation": "h",
        "y": [band.middle for band, _, _, _ in spans],
        "base": [float(start) for _, start, _, _ in spans],
        "x": [float(length) for _, _, length, _ in spans],
        "hovertext": [hover for _, _, _, hover in spans],
        "hoverinfo": "text",
        "width": [band.height - 0.06 for band, _, _, _ in spans],
        "marker": marker,
    }


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
