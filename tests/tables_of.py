"""The tables that a user would have typed for a problem, and the answer saved for them."""

from linedesign.model.result import Result
from linedesign.studies.why_not.explain import explain
from linedesign.tables.cells.numerals import number_cell
from linedesign.tables.checking.validation import validate
from linedesign.tables.schema import CUTTING_DATA
from linedesign.tables.table import Table, Tables
from linedesign.workspace.saved_line import Design

SETTINGS = (
    "station_cost",
    "max_stations",
    "max_blocks_per_station",
    "period",
    "transfer_time",
    "idle_blocks",
    "availability",
    "period_use",
    "partial_blocks",
    "time_unit",
    "currency",
)
LATER_SETTINGS = {"activation": "sequential", "max_copies": 1, "split_cost": 0}
LATER_SETTINGS |= {"max_heads_per_side": 1, "max_sides_per_station": None, "unit_cost": 0, "turret_cost": 0}
LATER_SETTINGS |= {"index_time": 0, "heads_mix_products": True, "min_feed_share": 0}
LATER_SETTINGS |= {"max_buffer": None, "buffer_cost": 0, "buffer_place_cost": 0}
FORMAT_3 = {
    "operations": dict.fromkeys(("stage", *CUTTING_DATA, "tool_life")) | {"tool": "", "passes": 1},
    "head_types": {"max_power": None, "on_turret": True},
    "blocks": {"head_type": None},
    "installed": {"buffer": None},
}
"""Each column with its default."""
PLAN = ("side", "kind", "spindles", "time", "stroke", "feed", "min_feed")
HEAD_TYPE = ("cost", "kinds", "spindle_cost", "max_spindles", "extra_time")
UNITS = {60: "s", 1: "min", 100: "cmin"}


def tables_of(problem):
    settings = {name: getattr(problem.settings, name) for name in SETTINGS}
    settings |= {
        name: given for name, usual in LATER_SETTINGS.items() if (given := getattr(problem.settings, name)) != usual
    }
    if any(each.feed for each in problem.operations):
        settings["time_unit"] = settings["time_unit"] or UNITS[problem.settings.units_per_minute]
    copies = ("copies",) * any(each.copies > 1 for each in problem.installed)
    if copies:
        settings["format_version"] = 2
    plan = PLAN if problem.head_types or problem.stops else ("side",)
    parts = {
        "products": [_cells(each, "demand", "cycle_time", product="name") for each in problem.products],
        "operations": [_cells(each, "products", *plan, operation="name") for each in problem.operations],
        "precedence": [_cells(each, "before", "after", product="products") for each in problem.arcs],
        "blocks": [
            _cells(each, "operations", "time", "cost", "use", "station", block="name") for each in problem.blocks
        ],
        "head_types": [_cells(each, *HEAD_TYPE, head_type="name") for each in problem.head_types],
        "times": [
            {"block": each.name, "product": product, "time": time}
            for each in problem.blocks
            for product, time in each.times
        ],
        "inclusions": [_cells(each, "operations") | _scope(each) for each in problem.inclusions],
        "exclusions": [_cells(each, "blocks", "operations", "sides") | _scope(each) for each in problem.exclusions],
        "installed": [
            _cells(each, "block", "station", "move_cost", "removal_cost", *copies) for each in problem.installed
        ],
        "stages": [
            _cells(each, "sides", "cost", "new_clamping", "description", stage="number") for each in problem.stages
        ],
        "stops": [
            _cells(each, "at", "only", "mtbf", "parts", "duration", "cost", stop="name") for each in problem.stops
        ],
    }
    if _add_format_3(problem, parts) or problem.stages or problem.stops:
        settings["format_version"] = 3
    parts["line"] = [{"setting": name, "value": value} for name, value in settings.items()]
    return Tables.of(
        {
            name: Table.of(name, [{column: _text(value) for column, value in row.items()} for row in rows])
            for name, rows in parts.items()
        }
    )


def _add_format_3(problem, parts):
    """Returns whether any of its columns is used."""
    is_used = False
    for table, defaults in FORMAT_3.items():
        for part, row in zip(getattr(problem, table), parts[table], strict=True):
            given = {name: value for name, usual in defaults.items() if (value := getattr(part, name)) != usual}
            row |= given | ({"time": None} if getattr(part, "fixed", False) else {})
            is_used = is_used or bool(given)
    return is_used


def explained(tables, seconds=600):
    """The saved answer to tables that have no line, by default with time to spare on any machine."""
    return Design.solved(tables, Result("infeasible", conflict=explain(validate(tables).require(), seconds)))


def _cells(part, *columns, **renamed):
    return {column: getattr(part, field) for column, field in (renamed | {name: name for name in columns}).items()}


def _scope(rule):
    return {"scope": "head"} if rule.scope == "head" else {}


def _text(value):
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    return value or "" if value is None or isinstance(value, str) else number_cell(value)
