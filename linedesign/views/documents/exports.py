"""A line as a file. Each format flags broken rules, shows idle spindles and carries the work order."""

import json
from collections import defaultdict

from linedesign.tables.formats.writers import Value, Worksheet, csv_bytes, workbook_bytes
from linedesign.views.documents import line_tables
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.report import report

_CSV_COLUMNS = ("station", "position", "block", "operations", "time", "cost", "idle_spindles", "description")


def export(handover: Handover, kind: str, *, semicolons: bool = False) -> bytes:
    """`kind` is one of `handover.FORMATS`. `semicolons` gives a CSV with semicolons and decimal commas."""
    if kind == "csv":
        return csv_bytes(_csv_rows(handover), semicolons=semicolons)
    if kind == "xlsx":
        return workbook_bytes(
            Worksheet(each.title, each.columns, each.rows) for each in _workbook(handover) if each.rows
        )
    text = report(handover) if kind == "html" else json.dumps(handover.to_dict(), indent=2)
    return text.encode(errors="replace")


def _workbook(handover: Handover) -> list[line_tables.LineTable]:
    return [
        line_tables.summary(handover),
        line_tables.work(handover),
        line_tables.stations(handover),
        line_tables.bill_of_heads(handover),
        line_tables.operations(handover),
        line_tables.loads(handover),
        line_tables.products(handover),
        line_tables.cost_curve(handover.problem, handover.curve),
        line_tables.assumptions(handover.problem),
    ]


def _csv_rows(handover: Handover) -> list[list[Value]]:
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
    return [[*_CSV_COLUMNS, *remarks], *body]
