"""A line as a CSV file or a workbook: a row for each head, with its station."""

import re
from collections import defaultdict
from typing import NamedTuple

from linedesign.model.errors import InputError
from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Problem
from linedesign.tables import limits
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings, in_order
from linedesign.tables.formats.sheet import refusal
from linedesign.tables.formats.sources import open_bytes
from linedesign.tables.matching.choices import Choice
from linedesign.tables.matching.matcher import choose
from linedesign.tables.rows.extraction import extract
from linedesign.tables.versions import is_filled

_ORDINAL = re.compile(r"(?:[^\W\d]+\.? ?)?0*([1-9]\d{0,8})(?:[.,]0{0,2})?")
"""3, 3.0, S3 or Station 3."""
_PLACES = re.compile(r"(\d{1,9})(?:[.,]0{0,2})?")
_COLUMNS = ("station", "position", "step", "copies", "buffer", "block", "head_type", "operations")


class _Row(NamedTuple):
    step: int
    placement: Placement


def read_line(problem: Problem, name: str, data: bytes) -> Line:
    """The line as written, which may break rules. A name that the project lacks is an InputError."""
    found = extract(_layout_sheet(name, data), problem.block_named)
    findings = Findings()
    stations: defaultdict[int, dict[int, _Row]] = defaultdict(dict)
    copies: dict[int, int] = {}
    buffers: dict[int, int] = {}
    ordered, stepped = (any(record.get(column) for record in found.records.values()) for column in ("position", "step"))
    for number, record in found.records.items():
        cells = {column: Cell(name, number, column, record.get(column, "")) for column in _COLUMNS}
        station = _ordinal(cells["station"], findings)
        position = _ordinal(cells["position"], findings) if ordered else number
        placed = stations[station]
        if station and position and position in placed:
            message = f"Station {station} has this position twice."
            findings.fault(cells["position"], message, "Number its heads in the order in which they run.")
        if cells["copies"].text and copies.setdefault(station, own := _ordinal(cells["copies"], findings)) != own:
            message = f"An earlier row gives station {station} another number of copies."
            findings.fault(cells["copies"], message, "Write the same number in all of the station's rows.")
        if (places := _places(problem, cells["buffer"], findings)) is not None and buffers.setdefault(
            station, places
        ) != places:
            message = f"An earlier row gives station {station} another buffer."
            findings.fault(cells["buffer"], message, "Write the same number in all of the station's rows.")
        # A row with a station and no head is an empty station of a hand-made line.
        if record["block"] or record.get("operations") or record.get("head_type"):
            usual_step = 1 if problem.settings.activation == "parallel" else position
            step = _ordinal(cells["step"], findings) if stepped else usual_step
            read = _built_head if cells["head_type"].text else _block
            placed[position] = _Row(step, read(problem, cells, findings))
    if findings.faults:
        raise InputError(in_order(findings.faults))
    # A station that is left out stays in the line, empty, so that the checker reports it.
    line = [_station(stations[each], copies.get(each, 1)) for each in range(1, max(stations, default=0) + 1)]
    return Line(line if stepped else (station.in_turns(problem) for station in line)).with_buffers(buffers)


def _station(rows: dict[int, _Row], copies: int) -> Station:
    ordered = [rows[position] for position in sorted(rows)]
    return Station((row.placement for row in ordered), (row.step for row in ordered), copies)


def _layout_sheet(name: str, data: bytes) -> Choice:
    sheets = open_bytes(name, data).sheets
    choices = [choose("layout", sheet) for sheet in sheets if not sheet.hidden]
    fitting = [each for each in choices if {"station", "block"} <= set(each.columns) or each.sheet.fault]
    if not fitting:
        remedy = "Give a row for each head, under the headings station and block."
        raise refusal("The columns station and block were not both found.", remedy, name)
    return max(fitting, key=lambda choice: len(choice.columns))


def _ordinal(cell: Cell, findings: Findings) -> int:
    found = _ORDINAL.fullmatch(cell.text)
    if found and int(found[1]) <= limits.ENTRIES["operations"]:
        return int(found[1])
    remedy = f"Write a whole number from 1 to {limits.ENTRIES['operations']:,}."
    findings.fault(
        cell,
        "This is not a number of copies." if cell.column == "copies" else f"This is not the number of a {cell.column}.",
        remedy,
    )
    return 0


def _places(problem: Problem, cell: Cell, findings: Findings) -> int | None:
    """Where the project knows nothing of stops or buffers, a column called buffer is the user's own."""
    if not is_filled(cell.text) or not (problem.stops or problem.settings.max_buffer is not None):
        return None
    if found := _PLACES.fullmatch(cell.text):
        return int(found[1])
    findings.fault(cell, "This is not a number of places.", "Write a whole number, 0 or more, or leave it blank.")
    return None


def _block(problem: Problem, cells: dict[str, Cell], findings: Findings) -> Placement:
    name = names.clean(cells["block"].text)
    block = problem.block_named.get(name)
    if block is None:
        findings.unknown(cells["block"], name, "block", problem.block_named)
    if cells["operations"].text:
        return Placement(name, findings.known_names(cells["operations"], "operation", problem.operation_named))
    return Placement(name, block.operations if block else ())


def _built_head(problem: Problem, cells: dict[str, Cell], findings: Findings) -> Placement:
    head_type = names.clean(cells["head_type"].text)
    if head_type not in problem.head_type_named:
        known = ", ".join(problem.head_type_named)
        remedy = f"Use one of {known}." if known else "Add it to the head types, or leave the cell blank."
        findings.fault(cells["head_type"], "There is no such head type.", remedy)
    if not cells["operations"].text:
        findings.fault(cells["operations"], "A built head has no operations.", "List those that it performs.")
    operations = findings.known_names(cells["operations"], "operation", problem.operation_named)
    return Placement(names.clean(cells["block"].text) or f"Row {cells['block'].row}", operations, head_type)
