"""The tools to order for a line."""

from collections import defaultdict
from typing import NamedTuple

from linedesign.model.line import Line
from linedesign.model.problem import Operation, Problem
from linedesign.studies.layout import as_built
from linedesign.studies.spindles import as_planned, is_tap, runs_far_below
from linedesign.views.documents.line_tables import Cell, LineTable, table_of


class _Use(NamedTuple):
    operation: Operation
    head: str
    copies: int
    is_far_below: bool


def tool_list(problem: Problem, line: Line) -> LineTable:
    """Like tools share a row, and every copy of a station counts. Operations that say nothing of a tool have none."""
    uses: defaultdict[tuple[object, ...], list[_Use]] = defaultdict(list)
    for number, _, head in line.placements():
        built, copies = as_built(problem, head), line.stations[number - 1].copies
        for operation in filter(None, map(problem.operation_named.get, head.operations)):
            if operation.tool or operation.diameter or operation.feed:
                slow = runs_far_below(operation, built.feed if built else None)
                uses[_likeness(operation)].append(_Use(operation, head.block, copies, slow))
    alike = sorted(uses.values(), key=lambda own: (own[0].operation.kind, own[0].operation.diameter or 0))
    return table_of("Tool list", [_row(own) for own in alike])


def _likeness(operation: Operation) -> tuple[object, ...]:
    """Two tools are the same if they have one name. A drill, a tap or a reamer is also known by its diameter."""
    is_known = operation.tool or (operation.diameter and operation.kind.casefold() in ("drill", "tap", "ream"))
    own = "" if is_known else operation.name
    return operation.kind, operation.tool, operation.diameter, operation.teeth, _pitch(operation), own


def _pitch(operation: Operation) -> Cell:
    pitch = as_planned(operation).feed_per_rev if is_tap(operation) else None
    return pitch and round(pitch, 3)


def _row(uses: list[_Use]) -> dict[str, Cell]:
    first, operations = uses[0].operation, [each.operation for each in uses]
    return {
        "Kind": first.kind,
        "Tool": first.tool or "; ".join(dict.fromkeys(each.description for each in operations if each.description)),
        "Diameter (mm)": first.diameter,
        "Pitch (mm)": _pitch(first),
        "Teeth": first.teeth,
        "Longest stroke (mm)": max((each.stroke for each in operations if each.stroke), default=None),
        "Quantity": sum(each.operation.spindles * each.copies for each in uses),
        "Operations": ", ".join(each.name for each in operations),
        "Heads": ", ".join(dict.fromkeys(each.head for each in uses)),
        "Shortest life (min)": min((each.tool_life for each in operations if each.tool_life), default=None),
        "Far below its feed in": ", ".join(each.operation.name for each in uses if each.is_far_below),
    }
