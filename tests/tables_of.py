"""The tables that a user would have typed for a problem, and the answer saved for them."""

from linedesign.model.result import Result
from linedesign.studies.why_not.explain import explain
from linedesign.tables.cells.numerals import number_cell
from linedesign.tables.checking.validation import validate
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


def tables_of(problem):
    parts = {
        "line": [{"setting": name, "value": getattr(problem.settings, name)} for name in SETTINGS],
        "products": [_cells(each, "demand", "cycle_time", product="name") for each in problem.products],
        "operations": [_cells(each, "products", operation="name") for each in problem.operations],
        "precedence": [_cells(each, "before", "after", product="products") for each in problem.arcs],
        "blocks": [
            _cells(each, "operations", "time", "cost", "use", "station", block="name") for each in problem.blocks
        ],
        "inclusions": [_cells(each, "operations") for each in problem.inclusions],
        "exclusions": [_cells(each, "blocks", "operations") for each in problem.exclusions],
        "installed": [_cells(each, "block", "station", "move_cost", "removal_cost") for each in problem.installed],
    }
    return Tables.of(
        {
            name: Table.of(name, [{column: _text(value) for column, value in row.items()} for row in rows])
            for name, rows in parts.items()
        }
    )


def explained(tables, seconds=600):
    """The saved answer to tables that have no line, by default with time to spare on any machine."""
    return Design.solved(tables, Result("infeasible", conflict=explain(validate(tables).require(), seconds)))


def _cells(part, *columns, **renamed):
    return {column: getattr(part, field) for column, field in (renamed | {name: name for name in columns}).items()}


def _text(value):
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return ", ".join(value)
    return value or "" if value is None or isinstance(value, str) else number_cell(value)
