"""Invented figures for a cost a part and for machining centres, to be overwritten with the user's own."""

from fractions import Fraction

from linedesign.model.numbers import decimal_text
from linedesign.model.problem import Problem
from linedesign.tables import edits
from linedesign.tables.cells.numerals import number_cell
from linedesign.tables.cells.units import MINUTE, project_unit
from linedesign.tables.checking.assumed import NOTE, mark_for
from linedesign.tables.table import Tables

_YEARS = 8
_A_YEAR: dict[str, Fraction | int] = {
    "interest": Fraction(6, 100),
    "running_cost": 90000,
    "station_running_cost": 9000,
    "cnc_running_cost": 15000,
}
_SECONDS = {"cnc_tool_change": 4, "cnc_move_time": 1, "cnc_load_time": 15}
_OTHERS = {"cnc_cost": Fraction(250000), "cnc_feed_factor": Fraction(2)}
_HOURS_OF_A_YEAR, _USUAL_HOURS = (1000, 8784), 4000


def with_example_costing(tables: Tables, problem: Problem) -> Tables:
    """Fills only the settings that are blank, and marks each as illustrative."""
    for name, value in _examples(problem).items():
        if not tables.setting(name):
            tables = edits.set_setting(tables, name, number_cell(value))
            row = next(row for row, cells in tables.line.records() if cells["setting"].strip() == name)
            tables = edits.set_cell(tables, "line", row, NOTE, mark_for(decimal_text(value)))
    return tables


def _examples(problem: Problem) -> dict[str, Fraction]:
    """A period that could be a year's working hours is taken for a year. Any other gets its share of one."""
    settings, years, times = problem.settings, Fraction(1), {}
    unit = project_unit(settings.time_unit, "time")
    if unit and unit.basis == MINUTE.basis:
        times = {name: _two_digits(each * settings.units_per_minute / 60) for name, each in _SECONDS.items()}
        hours = (settings.period or 0) / settings.units_per_minute / 60
        if hours and not _HOURS_OF_A_YEAR[0] <= hours <= _HOURS_OF_A_YEAR[1]:
            years = hours / _USUAL_HOURS
    yearly = {name: _two_digits(each * years) for name, each in _A_YEAR.items()}
    return {"write_off": _two_digits(_YEARS / years), **yearly, **_OTHERS, **times}


def _two_digits(value: Fraction) -> Fraction:
    return min(round(Fraction(f"{float(value):.2g}"), 6), Fraction(10**9))
