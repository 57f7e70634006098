"""Projects and lines as pandas DataFrames. A dict of them is read as a workbook with a sheet for each."""

import os
import warnings
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal

import pandas as pd

from linedesign.model.line import Line
from linedesign.model.problem import Problem
from linedesign.tables import files
from linedesign.tables.data_frames import frame_of, sheet_of
from linedesign.tables.files import CycleTime
from linedesign.tables.formats.sheet import Source, refusal
from linedesign.tables.matching.proposal import propose, with_columns
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Tables
from linedesign.views.documents.exports import line_rows
from linedesign.views.documents.handover import Handover

Frames = Mapping[str, pd.DataFrame]


def read_frames(
    path: str | os.PathLike[str],
    cycle_time: CycleTime | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    in_order: bool = False,
    read_as: Literal["plan", "tasks"] | None = None,
    sheet: str | None = None,
    bare_plan: bool = False,
) -> dict[str, pd.DataFrame]:
    """All tables of whatever `load` reads, with every column, also if they are empty or have faults."""
    tables = files.read_tables(
        path, cycle_time, columns=columns, in_order=in_order, read_as=read_as, sheet=sheet, bare_plan=bare_plan
    )
    _pass_on_notes(tables)
    return {name: frame_of(tables, name) for name in TABLES}


def load_frames(
    frames: Frames,
    cycle_time: CycleTime | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    in_order: bool = False,
    read_as: Literal["plan", "tasks"] | None = None,
    bare_plan: bool = False,
) -> Problem:
    """As `load`, from a DataFrame for each table. In a fault, a frame's first row is row 2."""
    tables = files.tables_from(
        _source(frames, columns), cycle_time, columns=columns, in_order=in_order, read_as=read_as, bare_plan=bare_plan
    )
    _pass_on_notes(tables)
    return files.problem_from(tables, cycle_time)


def write_frames(frames: Frames, path: str | os.PathLike[str]) -> None:
    """Save a project, also an unfinished one, as a .zip, an .xlsx, or else a folder of CSV files."""
    tables = files.tables_from(_source(frames))
    _pass_on_notes(tables)
    files.write_tables(tables, path)


def line_frame(problem: Problem, line: Line | None) -> pd.DataFrame:
    """A row for each head, with the columns of `solve --out line.csv`."""
    if line is None:
        raise ValueError("There is no line. The result's status and conflict say why.")
    header, *rows = line_rows(Handover(problem, line))
    values = [[float(cell) if isinstance(cell, Fraction) else cell for cell in row] for row in rows]
    return pd.DataFrame(values, columns=header)


def _source(frames: Frames, columns: Mapping[str, str] | None = None) -> Source:
    if not isinstance(frames, Mapping):
        raise refusal("The tables must be in a dict, by name.", 'Write, for instance, {"tasks": frame}.')
    source = Source("DataFrames", tuple(sheet_of(str(name), frame) for name, frame in frames.items()))
    # A workbook may hold unrelated sheets. Here one is more likely a misspelt table, whose rules would be lost.
    taken = {choice.sheet.name for choice in propose(with_columns(source, columns or {}))}
    for sheet in source.sheets:
        if sheet.name not in taken and any(map(any, sheet.rows[1:])):
            remedy = f"Call it one of {', '.join(TABLES)}; or leave it out."
            raise refusal("This is not a table of a project.", remedy, sheet.name)
    return source


def _pass_on_notes(tables: Tables) -> None:
    for note in tables.notes:
        warnings.warn(str(note), stacklevel=3)
