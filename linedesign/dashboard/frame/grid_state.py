"""The state behind one editable grid.

Streamlit reports a grid's edits as a growing difference from the frame that it was first given, and starts
afresh when that frame changes. So the frame stays fixed for as long as the grid shows what is saved.
"""

import secrets
from collections.abc import Collection, Mapping
from typing import Any

import pandas as pd

from linedesign.tables.table import Table
from linedesign.workspace.editing import Orphan

ROW = "row"
_SPARE_ROWS = 10
_LEAST_ROWS = 30


class GridState:
    """Shows every row of the table, or `only` those with these numbers."""

    def __init__(self, table: Table, only: Collection[int] | None = None) -> None:
        self.key = f"grid-{secrets.token_hex(4)}"
        self.only = only
        self.table = table
        """What the grid shows now."""
        self.changes: Mapping[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}
        self.orphans: tuple[Orphan, ...] = ()
        self.column_config: dict[str, Any] = {}
        """As fixed as the frame: another unit in a heading would start the grid afresh too."""
        self._rows = dict(zip(table.numbers, table.rows, strict=True))
        # Fields are positions, so that no column of the user's can clash with the row numbers.
        self.fields = [str(index) for index in range(len(table.columns))]
        self._blank = ("",) * len(table.columns)
        if only is None:
            # Blank rows to type into, as in a spreadsheet: a row that the grid adds itself has no number.
            first = max(table.numbers, default=1) + 1
            spare = max(_SPARE_ROWS, _LEAST_ROWS - len(table.rows))
            self._rows.update(dict.fromkeys(range(first, first + spare), self._blank))
        self._numbers = [number for number in self._rows if only is None or number in only]
        rows = [(str(number), *self._rows[number]) for number in self._numbers]
        self.frame = pd.DataFrame(rows, columns=[ROW, *self.fields], dtype="str")

    def shows(self, table: Table, only: Collection[int] | None) -> bool:
        return (table, table.numbers, only) == (self.table, self.table.numbers, self.only)

    def table_after(self, changes: Mapping[str, Any]) -> Table:
        """Rows keep their numbers, and blank ones are left out."""
        rows = dict(self._rows)
        for position, cells in changes["edited_rows"].items():
            number = self._numbers[int(position)]
            rows[number] = self._edited(rows[number], cells)
        for number, cells in enumerate(changes["added_rows"], max(rows, default=1) + 1):
            rows[number] = self._edited(self._blank, cells)
        for position in changes["deleted_rows"]:
            del rows[self._numbers[position]]
        kept = {number: row for number, row in rows.items() if any(cell.strip() for cell in row)}
        return Table(self.table.columns, tuple(kept.values()), tuple(kept))

    def _edited(self, row: tuple[str, ...], cells: Mapping[str, str | None]) -> tuple[str, ...]:
        return tuple(cells.get(field, old) or "" for field, old in zip(self.fields, row, strict=True))
