"""A line as a file. Each format flags broken rules, shows idle spindles and carries the work order."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from importlib import import_module

from linedesign.model.line import Station
from linedesign.model.problem import Problem
from linedesign.studies.figures import sides_text
from linedesign.studies.layout import stages_of
from linedesign.tables.formats.writers import Value, Worksheet, csv_bytes, workbook_bytes
from linedesign.views.documents import line_tables
from linedesign.views.documents.assumptions import assumptions
from linedesign.views.documents.cost_sheet import cost_sheet
from linedesign.views.documents.cost_tables import CostReport, break_even_table
from linedesign.views.documents.customer_report import Quotation, customer_report
from linedesign.views.documents.handover import CUSTOMER, Handover
from linedesign.views.documents.head_sheets import HeadSheet, head_sheets, overview
from linedesign.views.documents.output_tables import OutputReport
from linedesign.views.documents.report import report
from linedesign.views.documents.tool_list import tool_list

_CSV_COLUMNS = ("station", "position", "block", "operations", "time", "cost", "idle_spindles", "description")
# These come last, after any remarks, so that a program that counts columns finds the others where they were.
_STATION_COLUMNS = ("copies", "step", "head_type", "start", "end", "station_time", "timed_for", "stage", "side")
_FIT_FOR_A_TAB = re.compile(r"[\w -]{1,26}")


def export(handover: Handover, kind: str, *, semicolons: bool = False) -> bytes:
    """`kind` is `CUSTOMER` or one of the `FORMATS`. `semicolons` gives a CSV with semicolons and decimal commas."""
    if kind == "csv":
        return csv_bytes(line_rows(handover), semicolons=semicolons)
    if kind == "xlsx":
        summary, *others = (Worksheet(each.title, each.columns, each.rows) for each in _workbook(handover) if each.rows)
        costs = CostReport(handover.problem, handover.line)
        return workbook_bytes([summary, *([cost_sheet(costs)] if costs.is_wanted else []), *others])
    if kind == "dxf":
        # ezdxf takes half a second to import, which no page should wait for.
        return bytes(import_module("linedesign.views.documents.layout_dxf").layout_dxf(handover))
    if kind == CUSTOMER:
        return customer_report(Quotation.of(handover)).encode(errors="replace")
    text = report(handover) if kind == "html" else json.dumps(handover.to_dict(), indent=2)
    return text.encode(errors="replace")


def _workbook(handover: Handover) -> list[line_tables.LineTable]:
    sheets = head_sheets(handover.problem, handover.line)
    costs = CostReport(handover.problem, handover.line)
    return [
        line_tables.summary(handover),
        line_tables.work(handover),
        line_tables.stages(handover),
        line_tables.stations(handover),
        line_tables.bill_of_heads(handover),
        line_tables.operations(handover),
        line_tables.loads(handover),
        line_tables.timing(handover),
        line_tables.products(handover),
        *(OutputReport(handover.problem, handover.line).sheets() if handover.problem.stops else ()),
        line_tables.cost_curve(handover.problem, handover.curve),
        *([break_even_table(handover.break_even)] if handover.break_even else []),
        assumptions(handover.problem, costs.assumptions),
        tool_list(handover.problem, handover.line),
        overview(sheets),
        *_head_tabs(sheets),
    ]


def _head_tabs(sheets: list[HeadSheet]) -> Iterator[line_tables.LineTable]:
    """A tab for each built head: its facts, and below them its operations."""
    taken = set()
    for number, sheet in enumerate(sheets, 1):
        name, operations = sheet.head.name, sheet.operations
        fits = _FIT_FOR_A_TAB.fullmatch(name) and name.casefold() not in taken
        taken.add(name.casefold())
        facts = [(heading, fact) for heading, fact in sheet.facts.items() if fact is not None]
        rows = [("Head", name), *facts, (), operations.columns, *operations.rows]
        width = max(map(len, rows))
        heading, *body = ([*row, *[""] * (width - len(row))] for row in rows)
        yield line_tables.LineTable(f"Head {name}" if fits else f"Head no. {number}", list(map(str, heading)), body)


def line_rows(handover: Handover) -> list[list[Value]]:
    """Only heads have rows, so that it reads back. A remark that concerns no head goes on the first."""
    placements = list(handover.line.placements())
    rows: list[list[Value]] = [
        [station, position, *line_tables.head_cells(handover.problem, each)] for station, position, each in placements
    ] or [[None] * len(_CSV_COLUMNS)]
    remarks: dict[str, defaultdict[int, list[str]]] = defaultdict(lambda: defaultdict(list))

    def remark(column: str, text: str, blocks: tuple[str, ...], stations: tuple[int | None, ...]) -> None:
        named = [row for row, (_, _, each) in enumerate(placements) if each.block in blocks]
        hosted = [row for row, (station, _, _) in enumerate(placements) if station in stations]
        for row in named or hosted[:1] or [0]:
            remarks[column][row].append(text)

    for violation in handover.violations:
        remark("broken_rules", violation.text, violation.blocks, violation.stations)
    for step in handover.work_order.steps if handover.work_order else ():
        remark("work_order", step.text, (step.block,), (step.new_station,))
    body = [[*cells, *(" ".join(texts[row]) for texts in remarks.values())] for row, cells in enumerate(rows)]
    stages = stages_of(handover.problem, handover.line)
    for cells, (station, position, head) in zip(body, placements, strict=False):
        stage = stages[station - 1]
        cells += _station_cells(handover.problem, handover.line.stations[station - 1], position)
        cells += [stage.number if stage else None, sides_text(handover.problem, head)]
        cells.append(handover.line.buffers.get(station))
    return [[*_CSV_COLUMNS, *remarks, *_STATION_COLUMNS, "buffer"], *body]


def _station_cells(problem: Problem, station: Station, position: int) -> list[Value]:
    """A head is timed for the product that stays longest on its station, among those that it runs for."""
    head = station[position - 1]
    slowest_first = sorted(problem.cycle_times, key=lambda product: -station.time(problem, product))
    runs = (
        (run.start, run.end, product)
        for product in slowest_first
        for run in station.schedule(problem, product)
        if run.placement == head
    )
    start, end, timed_for = next(runs, (None, None, None))
    longest = station.time(problem, slowest_first[0])
    return [station.copies, station.step_numbers[position - 1], head.head_type, start, end, longest, timed_for]
