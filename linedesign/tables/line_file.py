"""A line as a CSV file or a workbook: a row for each block, with its station."""

import re
from collections import defaultdict

from linedesign.model.errors import InputError
from linedesign.model.line import Line, Placement
from linedesign.model.problem import Problem
from linedesign.tables import limits
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings, in_order
from linedesign.tables.formats.sheet import refusal
from linedesign.tables.formats.sources import open_bytes
from linedesign.tables.importing.choices import Choice, choose
from linedesign.tables.importing.extraction import Record, extract

_ORDINAL = re.compile(r"(?:[^\W\d]+\.? ?)?0*([1-9]\d{0,8})(?:[.,]0{0,2})?")
"""3, 3.0, S3 or Station 3."""


def read_line(problem: Problem, name: str, data: bytes) -> Line:
    """The line as written, which may break rules. A name that the project lacks is an InputError."""
    found = extract(_layout_sheet(name, data), problem.block_named)
    findings = Findings()
    stations: defaultdict[int, dict[int, Placement]] = defaultdict(dict)
    ordered = any(record.get("position") for record in found.records.values())
    for number, record in found.records.items():
        cells = {column: Cell(name, number, column, record.get(column, "")) for column in ("station", "position")}
        station = _ordinal(cells["station"], findings)
        position = _ordinal(cells["position"], findings) if ordered else number
        placed = stations[station]
        if station and position and position in placed:
            message = f"Station {station} has this position twice."
            findings.fault(cells["position"], message, "Number its heads in the order in which they run.")
        # A row with a station and no head is an empty station of a hand-made line.
        if record["block"] or record.get("operations"):
            placed[position] = _placement(problem, Cell(name, number, "block", record["block"]), record, findings)
    if findings.faults:
        raise InputError(in_order(findings.faults))
    # A station that is left out stays in the line, empty, so that the checker reports it.
    rows = (sorted(stations[station].items()) for station in range(1, max(stations, default=0) + 1))
    return Line(tuple(tuple(placement for _, placement in row) for row in rows))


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
    findings.fault(cell, f"This is not the number of a {cell.column}.", remedy)
    return 0


def _placement(problem: Problem, cell: Cell, record: Record, findings: Findings) -> Placement:
    name = names.clean(cell.text)
    block = problem.block_named.get(name)
    if block is None:
        findings.unknown(cell, name, "block", problem.block_named)
    listed = cell._replace(column="operations", text=record.get("operations", ""))
    if listed.text:
        return Placement(name, findings.known_names(listed, "operation", problem.operation_named))
    return Placement(name, block.operations if block else ())
