"""Projects in and out: folders, archives, workbooks, task tables and benchmark files."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal

from linedesign.model.errors import InputError, reworded
from linedesign.model.problem import Problem
from linedesign.tables import edits, limits
from linedesign.tables.cells.labels import table_named
from linedesign.tables.cells.numerals import number_cell
from linedesign.tables.checking.findings import Cell, Findings
from linedesign.tables.checking.quantities import Quantities
from linedesign.tables.formats.archives import zip_bytes
from linedesign.tables.formats.safe_writing import write_files
from linedesign.tables.formats.sheet import Source, refusal
from linedesign.tables.formats.sources import UPLOAD_TYPES, open_bytes, open_path
from linedesign.tables.formats.writers import Value, Worksheet, as_number, csv_bytes, workbook_bytes
from linedesign.tables.importing.assembly import assemble
from linedesign.tables.importing.built_blocks import with_fixed_heads
from linedesign.tables.importing.notation import cells_for_numbers, with_decimal_commas
from linedesign.tables.importing.origins import validate_file
from linedesign.tables.matching.choices import WHOLE_PROJECTS, Guess, Unused
from linedesign.tables.matching.proposal import check_columns, propose, with_columns, with_sheet
from linedesign.tables.plans.options import BARE
from linedesign.tables.schema import NUMERIC, SETTINGS, TABLES
from linedesign.tables.table import Table, Tables
from linedesign.tables.versions import as_written, upgraded

__all__ = [
    "UPLOAD_TYPES",
    "is_part_of",
    "load",
    "problem_from",
    "project_bytes",
    "read_cycle_time",
    "read_tables",
    "read_upload",
    "tables_from",
    "template_bytes",
    "with_cycle_time",
    "write_tables",
]

CycleTime = Fraction | Decimal | int | float | str


def load(
    path: str | os.PathLike[str],
    cycle_time: CycleTime | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    in_order: bool = False,
    read_as: Literal["plan", "tasks"] | None = None,
    sheet: str | None = None,
    bare_plan: bool = False,
) -> Problem:
    """Read and validate a project. `cycle_time` replaces every product's.

    `columns` says what headings stand for, as `{"Czas": "time"}`. `in_order` makes each task of a task table without
    predecessors follow the one above it. `read_as` says what a single sheet is, and `sheet` which one to read.
    `bare_plan` leaves out what is assumed for a process plan so that its line can be built.

    Each guess, and each column that looks as if it mattered and is not read, is a `UserWarning`.
    Raises InputError, whose `faults` hold everything that is wrong.
    """
    tables = read_tables(
        path, cycle_time, columns=columns, in_order=in_order, read_as=read_as, sheet=sheet, bare_plan=bare_plan
    )
    for note in tables.notes:
        if isinstance(note, Guess | Unused):
            warnings.warn(str(note), stacklevel=2)
    return problem_from(tables, cycle_time)


def problem_from(tables: Tables, cycle_time: CycleTime | None) -> Problem:
    """Of tables that were just read, with this same `cycle_time`."""
    problem = validate_file(tables).require()
    # A fraction such as 10/3 is exact only here, not in a cell.
    return problem if cycle_time is None else problem.with_common_cycle_time(read_cycle_time(cycle_time))


def read_tables(path: str | os.PathLike[str], cycle_time: CycleTime | None = None, **options: Any) -> Tables:
    """The tables as they are, faults included, by the options of `load`. Raises InputError if no draft opens."""
    return tables_from(open_path(Path(path)), cycle_time, **options)


def tables_from(
    source: Source,
    cycle_time: CycleTime | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    in_order: bool = False,
    read_as: str | None = None,
    sheet: str | None = None,
    bare_plan: bool = False,
) -> Tables:
    """The one way from sheets to tables: what the user says, then what each sheet and column is, then the rows."""
    if read_as not in (None, *WHOLE_PROJECTS):
        raise refusal(f'A sheet cannot be read as "{read_as}".', "Write plan or tasks.")
    source = with_columns(source if sheet is None else with_sheet(source, sheet), columns or {})
    choices = propose(source, read_as)
    check_columns(source, choices, columns or {})
    tables = assemble(source, choices, in_order_of_rows=in_order, plan=BARE if bare_plan else None)
    return with_fixed_heads(tables if cycle_time is None else with_cycle_time(tables, cycle_time))


def with_cycle_time(tables: Tables, cycle_time: CycleTime) -> Tables:
    """With this cycle time for every product."""
    cell = number_cell(read_cycle_time(cycle_time), limits.FINE_DECIMALS)
    products = tables.products
    return tables.with_table("products", products.with_column("cycle_time", [cell] * len(products.rows)))


def read_upload(name: str, data: bytes) -> Tables:
    """The tables of a file that is held in memory."""
    return tables_from(open_bytes(name, data))


def read_cycle_time(given: CycleTime) -> Fraction:
    """A cycle time from a flag or an argument, in the project's time unit."""
    if isinstance(given, Fraction) and Fraction(1, 10**limits.DECIMALS) <= given <= limits.LARGEST_NUMBER:
        return given
    cell, findings = Cell("cycle time", None, "", str(given).strip()), Findings()
    quantities = Quantities([[(cell, TABLES["products"].column("cycle_time"))]], {"time": ""}, findings)
    if quantities.labels["time"]:
        findings.fault(cell, "A unit cannot be given here.", "Write a plain number, in the project's time unit.")
    if findings.faults:
        raise InputError(
            replace(each, remedy=reworded(each.remedy, lambda term: "" if term.kind == "aside" else term))
            for each in findings.faults
        )
    return quantities.values[cell]


def project_bytes(tables: Tables, form: Literal["zip", "xlsx"], *, semicolons: bool = False) -> bytes:
    """`semicolons` gives the CSV files in a zip semicolons and decimal commas."""
    if form == "zip":
        return zip_bytes(_csv_files(tables, semicolons))
    return workbook_bytes(_worksheet(name, table, tables) for name, table in as_written(tables).items())


def is_part_of(project: Path, file: Path) -> bool:
    """Whether writing this file would replace one of the project's own, or add a table to its folder."""
    project, file = Path(os.path.realpath(project)), Path(os.path.realpath(file))
    if file.parent != project or file.suffix[1:].casefold() not in UPLOAD_TYPES:
        return file == project
    if table_named(file.name):
        return True
    source = open_path(project)
    if file.suffix.casefold() == ".csv":
        return any(choice.sheet.name == file.name for choice in propose(source))
    return file.exists() and file.name not in source.other_files


def write_tables(tables: Tables, path: str | os.PathLike[str]) -> None:
    """Write a .zip, an .xlsx, or else a folder of CSV files."""
    path = Path(path)
    suffix = path.suffix.casefold()
    if suffix in (".zip", ".xlsx"):
        _write_files({path: project_bytes(tables, "zip" if suffix == ".zip" else "xlsx")})
    elif (suffix[1:].isalpha() and not path.is_dir()) or suffix == ".in2":
        raise refusal("A project cannot be saved in this form.", "Name a folder, a .zip or an .xlsx.", path.name)
    else:
        blanks, files = _left_behind(path), _csv_files(tables, semicolons=False)
        for name in (f"{name}.csv" for name, each in TABLES.items() if each.since > 1):
            if name in files and name not in blanks and (path / name).exists():
                raise refusal("This file of your own would be replaced.", "Rename it, or choose another folder.", name)
        files = blanks | files
        _write_files({path / name: data for name, data in files.items()})


def _left_behind(folder: Path) -> dict[str, bytes]:
    """An empty table for each that an earlier project has in the folder. A user's own times.csv is not one."""
    try:
        choices = propose(open_path(folder)) if folder.is_dir() else ()
    except InputError:
        return {}
    ours = (each for each in choices if each.role in TABLES and each.sheet.name == f"{each.role}.csv")
    return {each.sheet.name: csv_bytes([TABLES[each.role].column_names]) for each in ours}


def _write_files(files: Mapping[Path, bytes]) -> None:
    """None is replaced unless all can be: a folder must not end up with the tables of two projects."""
    try:
        for path in files:
            path.parent.mkdir(parents=True, exist_ok=True)
        write_files(files)
    except OSError as error:
        remedy = "Close the file if it is open in another program, or choose another place."
        raise refusal(f"It cannot be written: {error.strerror}.", remedy, str(error.filename)) from error


def template_bytes() -> bytes:
    """A blank workbook with every setting, and a note on each column."""
    tables = Tables.empty()
    for name, setting in SETTINGS.items():
        tables = edits.add_row(tables, "line", {"setting": name, "value": setting.default, "note": setting.help})
    tables = edits.set_setting(upgraded(tables), "period_use", "shared")
    return workbook_bytes(_worksheet(name, table, tables) for name, table in tables.items())


def _csv_files(tables: Tables, semicolons: bool) -> dict[str, bytes]:
    files = {}
    for name, table in as_written(tables).items():
        written = with_decimal_commas(name, table, tables) if semicolons else table
        files[f"{name}.csv"] = csv_bytes([written.columns, *_filled(written.rows)], semicolons=semicolons)
    return files


def _filled(rows: tuple[tuple[str, ...], ...]) -> list[tuple[str, ...]]:
    return [row for row in rows if any(map(str.strip, row))]


def _worksheet(name: str, table: Table, project: Tables) -> Worksheet:
    table = Table(table.columns, tuple(_filled(table.rows)))
    rows: list[list[Value]] = [list(row) for row in table.rows]
    for column, cells in cells_for_numbers(name, table, project).items():
        index = table.columns.index(column)
        for at in cells:
            rows[at][index] = as_number(table.rows[at][index])
    columns = TABLES[name].columns
    return Worksheet(
        name,
        table.columns,
        rows,
        notes={each.name: f"{each.help}{' Required.' * (each.required and name != 'line')}" for each in columns},
        text_columns=[each.name for each in columns if each.kind not in NUMERIC and each.name != "value"],
        choices={each.name: each.choices for each in columns if each.choices},
    )
