"""A pandas DataFrame as a sheet, each cell as the text that a person would have typed, and the way back."""

import numbers
from collections.abc import Collection, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd

from linedesign.model.numbers import decimal_text
from linedesign.tables import limits
from linedesign.tables.cells.numerals import is_plain
from linedesign.tables.formats.sheet import NumberCell, Sheet, refusal
from linedesign.tables.formats.workbooks import cell_text
from linedesign.tables.importing.notation import cells_for_numbers
from linedesign.tables.table import Tables


def sheet_of(name: str, frame: pd.DataFrame) -> Sheet:
    """An index that has a name is a column. Any other only counts rows."""
    if not isinstance(frame, pd.DataFrame):
        raise refusal(f"This is a {type(frame).__name__}.", "Give a pandas DataFrame for each table.", name)
    levels = [at for at, level in enumerate(frame.index.names) if level is not None and level not in frame.columns]
    frame = frame.reset_index(levels)
    # Column by column: a row would turn its integers into floats, and a float32 into its longer float64.
    cells = [[_text(heading), *map(_text, column.array)] for heading, column in frame.items()]
    return Sheet(name, list(zip(*cells, strict=True)))


def _text(value: object) -> str:
    if isinstance(value, list | tuple | np.ndarray):
        return ", ".join(map(_text, value))
    if isinstance(value, set | frozenset):
        return ", ".join(sorted(map(_text, value)))
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return cell_text(bool(value))
    if isinstance(value, numbers.Integral | Decimal):
        return NumberCell(value)
    if isinstance(value, Fraction):
        return NumberCell(decimal_text(value, limits.FINE_DECIMALS))
    return cell_text(float(str(value)) if isinstance(value, np.floating) else value)


def frame_of(tables: Tables, name: str) -> pd.DataFrame:
    """Numbers are floats, unless a float would change them. Names stay text, also if they look like numbers."""
    table = tables[name]
    numeric = cells_for_numbers(name, table, tables)
    columns = {column: _series(table.column(column), numeric.get(column)) for column in table.columns}
    frame = pd.DataFrame(columns)
    return frame.astype({"value": object}) if name == "line" else frame


def _series(cells: Sequence[str], numeric: Collection[int] | None) -> "pd.Series":
    if numeric is None:
        return pd.Series([cell or None for cell in cells], dtype="str")
    values = [float(cell) if at in numeric and _fits_a_float(cell) else cell or np.nan for at, cell in enumerate(cells)]
    return pd.Series(values, dtype=object if any(isinstance(each, str) for each in values) else float)


def _fits_a_float(cell: str) -> bool:
    return is_plain(cell) and Decimal(cell_text(float(cell))) == Decimal(cell)
