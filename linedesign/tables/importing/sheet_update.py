"""One sheet brought into an open project, as a supplier's new price list is."""

from collections.abc import Collection
from dataclasses import dataclass

from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings, in_order
from linedesign.tables.checking.validation import out_of_reach, validate
from linedesign.tables.importing.assembly import Assembly
from linedesign.tables.importing.notation import Style
from linedesign.tables.importing.origins import placed
from linedesign.tables.matching.choices import Choice
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Table, Tables
from linedesign.tables.versions import upgraded

KEYS = {
    "line": ("setting",),
    "products": ("product",),
    "operations": ("operation",),
    "blocks": ("block",),
    "head_types": ("head_type",),
    "times": ("block", "product"),
    "installed": ("block",),
    "stages": ("stage",),
    "stops": ("stop",),
}
"""The columns by which an update finds a row. The other tables' rows have no name, and are added."""


@dataclass(frozen=True)
class Merger:
    tables: Tables
    notes: tuple[Fault, ...]
    """What was skipped or assumed."""
    new_faults: tuple[Fault, ...]
    """Those that the project did not have before."""


def merge_sheet(project: Tables, choice: Choice, style: Style | None = None, *, replace: bool = False) -> Merger:
    """Update the table from the sheet, or replace it. An update leaves whatever the sheet does not give."""
    if TABLES[choice.role].since == 3:
        project = upgraded(project)
    assembly = Assembly(joined=project)
    assembly.read(choice)
    incoming = assembly.finish(style or Style())
    findings, name = assembly.findings, choice.role
    if findings.faults:
        raise InputError(placed(in_order(findings.faults), incoming.origins))
    if replace:
        tables = project.with_table(name, incoming[name])
    elif name in KEYS:
        table = _updated(name, project[name], incoming[name], assembly.extracts[0].columns, findings)
        tables = project.with_table(name, table)
    else:
        tables = project.with_table(name, _extended(name, project[name], incoming[name]))
    if name == "operations" and incoming.precedence.rows:  # From a column of predecessors.
        tables = tables.with_table("precedence", _extended("precedence", project.precedence, incoming.precedence))
    if refusals := in_order(findings.faults) or out_of_reach(tables):
        raise InputError(refusals)
    before = {_gist(fault) for fault in validate(project).faults}
    new_faults = tuple(fault for fault in validate(tables).faults if _gist(fault) not in before)
    return Merger(
        tables, tuple(dict.fromkeys([*incoming.notes, *placed(findings.warnings, incoming.origins)])), new_faults
    )


def _gist(fault: Fault) -> tuple[str, ...]:
    return fault.table, fault.column, fault.value, fault.message


def _updated(name: str, old: Table, new: Table, given: Collection[str], findings: Findings) -> Table:
    key, records = KEYS[name][0], dict(old.records())
    row_of = {_entry(name, record): number for number, record in records.items()}
    seen: dict[tuple[str, ...], int] = {}
    last = max(records, default=1)
    for number, record in new.records():
        cell, entry = Cell(name, number, key, record[key]), _entry(name, record)
        if not all(entry) or seen.setdefault(entry, number) != number:
            message = (
                f"This {key} is also in row {seen[entry]}."
                if all(entry)
                else f"The row names no {KEYS[name][entry.index('')]}."
            )
            findings.fault(cell, message, "Correct the sheet, or its columns here.")
        elif entry in row_of:
            present = records[row_of[entry]]
            for column in given:
                if record[column]:
                    present[column] = record[column]
                elif present.get(column):
                    findings.warn(cell, f"Its {column} is blank, so the present one is kept.")
        else:
            last += 1
            records[last] = record
    return _table(name, old, records)


def _entry(name: str, record: dict[str, str]) -> tuple[str, ...]:
    return tuple(names.clean(record[key]) for key in KEYS[name])


def _extended(name: str, old: Table, new: Table) -> Table:
    records = dict(old.records())
    present = {tuple(record.get(column, "") for column in new.columns) for record in records.values()}
    fresh = (record for (_, record), row in zip(new.records(), new.rows, strict=True) if row not in present)
    return _table(name, old, records | dict(enumerate(fresh, max(records, default=1) + 1)))


def _table(name: str, old: Table, records: dict[int, dict[str, str]]) -> Table:
    return Table.of(name, records.values(), records) if records else old
