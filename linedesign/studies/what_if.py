"""Changes to try out, and the ranges over which it is worth trying them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.studies.curve import time_tick
from linedesign.tables.cells.numerals import as_typed, number_cell
from linedesign.tables.edits import set_cell, set_setting
from linedesign.tables.schema import SETTINGS
from linedesign.tables.table import Tables

_FEWEST_NOTCHES = 50


@dataclass(frozen=True)
class WhatIf:
    """Takts, demands and settings to try in place of the saved ones."""

    cycle_times: Mapping[str, Fraction] = field(default_factory=dict)
    demands: Mapping[str, Fraction] = field(default_factory=dict)
    settings: Mapping[str, Fraction | int | str] = field(default_factory=dict)

    def applied(self, tables: Tables, problem: Problem) -> Tables:
        """Trying and adopting both use these tables, so that they cannot differ."""
        # A takt such as 80/3 is rounded up: rounded down, the line that just keeps it would not.
        takts = {name: as_typed(takt, math.ceil) for name, takt in self.cycle_times.items()}
        for product in problem.products:
            for column, values in (("cycle_time", takts), ("demand", self.demands)):
                if product.name in values:
                    tables = set_cell(tables, "products", product.row, column, number_cell(values[product.name]))
        for name, value in self.settings.items():
            tables = set_setting(tables, name, value if isinstance(value, str) else number_cell(value))
        return tables

    def described(self, problem: Problem) -> str:
        """The changes in a few words; empty if there are none."""
        unit, takts = problem.settings.time_unit, set(self.cycle_times.values())
        if len(takts) == 1 and len(self.cycle_times) == len(problem.products):
            parts = [f"Takt {readable(takts.pop(), unit)}"]
        else:
            parts = [f"Takt of {name} {readable(takt, unit)}" for name, takt in self.cycle_times.items()]
        parts += [f"Demand for {name} {readable(demand)}" for name, demand in self.demands.items()]
        parts += [_setting_in_words(problem, name, value) for name, value in self.settings.items()]
        return "; ".join(parts)


def _setting_in_words(problem: Problem, name: str, value: Fraction | int | str) -> str:
    if isinstance(value, str):
        return {"sequential": "Heads in turn", "mixed": "Heads at once"}[value]
    match name:
        case "max_copies":
            return f"Up to {value} copies" if value > 1 else "No copies"
        case "max_heads_per_side":
            return f"Turrets of up to {value} heads" if value > 1 else "No turrets"
        case "max_sides_per_station":
            return f"Up to {value} units on a station"
    unit = problem.settings.time_unit if SETTINGS[name].kind == "time" else problem.settings.currency
    return f"{SETTINGS[name].label} {readable(value, unit)}"


@dataclass(frozen=True)
class Scale:
    """The range of a slider, with round notches."""

    low: Fraction
    high: Fraction
    notch: Fraction

    @classmethod
    def between(cls, low: Fraction, high: Fraction, finest: Fraction = Fraction(1, 10**9)) -> "Scale":
        notch = max(Fraction(10) ** math.floor(math.log10((high - low) / _FEWEST_NOTCHES or 1)), finest)
        start = max(low // notch * notch, notch if low else Fraction(0))
        return cls(start, max(math.ceil(high / notch) * notch, start + notch), notch)

    def nearest(self, value: float) -> Fraction:
        return min(max(round(Fraction(value) / self.notch) * self.notch, self.low), self.high)


def takt_scale(problem: Problem, low: Fraction | None = None, high: Fraction | None = None) -> Scale:
    """By default from well below the shortest takt to well above the longest."""
    takts = problem.cycle_times.values()
    finest = Fraction(10) ** math.floor(math.log10(time_tick(problem)) - 1)
    return Scale.between(low or min(takts) * Fraction(3, 5), high or max(takts) * Fraction(3, 2), finest)
