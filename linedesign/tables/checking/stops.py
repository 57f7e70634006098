"""The stops: breakdowns and tool changes."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from fractions import Fraction

from linedesign.model.errors import Phrase, Term
from linedesign.model.problem import Problem, Stop
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings, Row, set_advice
from linedesign.tables.checking.values import Cells, is_given

EXAMPLE_STOPS = (
    {"stop": "Transfer or fixture", "at": "station", "mtbf": "50 h", "parts": "", "duration": "15 min"},
    {"stop": "Spindle or slide", "at": "head", "mtbf": "80 h", "parts": "", "duration": "15 min"},
    {"stop": "Turret", "at": "turret", "mtbf": "60 h", "parts": "", "duration": "20 min"},
    {"stop": "Tool change", "at": "tool", "mtbf": "", "parts": "2500", "duration": "2 min"},
)
"""Invented. A row counts as illustrative until one of these cells is changed."""


def with_stops(problem: Problem, cells: Cells, findings: Findings) -> Problem:
    """`problem` has all the other tables."""
    stops = tuple(_read(problem, cells, findings))
    if cells.units_per_minute is None and stops and any(each.tool_life for each in problem.operations):
        message = "A tool life is in minutes, and the time unit does not say how long a minute is."
        findings.fault(cells.setting("time_unit"), message, set_advice("time_unit", " to s or min."))
    most = problem.settings.max_buffer
    for entry in {each.station: each for each in reversed(problem.installed)}.values():
        if entry.buffer is not None and (most is None or entry.buffer > most):
            cell = Cell("installed", entry.row, "buffer", str(entry.buffer))
            message = "No line may keep this buffer" + ("." if most is None else " whole.")
            findings.warn(cell, message, set_advice("max_buffer", f" to {entry.buffer} or more."))
    return replace(problem, stops=stops)


def _read(problem: Problem, cells: Cells, findings: Findings) -> Iterator[Stop]:
    seen: dict[str, int] = {}
    for row in cells.rows["stops"]:
        # Nothing refers to a stop, so its name may be any words.
        name, number = row["stop"].text, row["stop"].row or 0
        if name and seen.setdefault(name, number) != number:
            findings.fault(row["stop"], f"This name is also in row {seen[name]}.", "Rename or delete one of the two.")
        at = cells.choice(row["at"])
        mtbf, parts, duration, cost = (cells.number(row[each]) for each in ("mtbf", "parts", "duration", "cost"))
        given = [each for each in ("mtbf", "parts") if is_given(row[each])]
        if len(given) == 2:
            findings.fault(row["parts"], "This row has both mtbf and parts.", "Clear one of the two.")
        elif not given and at not in (None, "tool"):
            findings.fault(row["mtbf"], f"This row does not say how often a {at} stops.", "Give mtbf or parts.")
        if at and duration:
            is_example = any(all(row[key].text == text for key, text in each.items()) for each in EXAMPLE_STOPS)
            only = _only(problem, row, at, findings)
            stop = Stop(name, at, duration, only, mtbf, parts, cost or Fraction(0), number, is_example)
            if at == "tool" and "parts" not in given:
                _question_tools(problem, stop, row, findings)
            yield stop


def _only(problem: Problem, row: Row, at: str, findings: Findings) -> tuple[str, ...]:
    cell = row["only"]
    if not is_given(cell):
        return ()
    if at in ("station", "turret"):
        findings.fault(cell, f"A row for a {at} applies to every {at}.", "Clear this cell.")
        return ()
    kinds: Collection[str] = ()
    if at == "head":
        what, known = "head type or head", [*problem.head_type_named, *problem.block_named]
    else:
        kinds = {each.kind for each in problem.operations} | {k for each in problem.head_types for k in each.kinds}
        what, known = "kind or operation", [*sorted(kinds - {""}), *problem.operation_named]
    # Kinds that differ only in case are one.
    spelt = {names.folded(kind): kind for kind in kinds} | {name: name for name in known}
    listed = [spelt.get(name) or spelt.get(names.folded(name)) or name for name in names.split_names(cell.text, known)]
    if not listed:
        findings.fault(cell, f"The list names no {what}.", "Name at least one, or clear the cell.")
    for name in listed:
        if name not in known and not findings.spoilt(cell, name, known):
            hint = f"Did you mean {near}? " if (near := names.nearest(name, known)) else ""
            findings.fault(cell, f"There is no such {what}.", f"{hint}Correct the name, or remove it.", name)
    return tuple(dict.fromkeys(listed))


def _question_tools(problem: Problem, stop: Stop, row: Row, findings: Findings) -> None:
    """A row that wears by the cutting time and stops nothing is hardly meant."""
    own = [each for each in problem.operations if stop.concerns(each.name, each.kind)]
    operations = Term("table", "operations")
    if own and not stop.mtbf and not any(each.tool_life for each in own):
        remedy = Phrase(
            "Give mtbf or parts here, or a ", Term("column", "tool_life", "operations"), " in ", operations, "."
        )
        findings.warn(row["stop"], "None of its tools has a life, so this row stops nothing.", remedy)
    elif own and not any(each.time or (each.stroke and each.feed) for each in own):
        remedy = Phrase("Give parts here, or a time or a stroke and a feed in ", operations, ".")
        findings.warn(row["stop"], "None of its tools has a cutting time, so this row stops nothing.", remedy)
