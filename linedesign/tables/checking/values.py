"""The tables read cell by cell: required cells, numbers, choices and settings. No table looks at another."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from linedesign.model.errors import Phrase, Term
from linedesign.model.problem import Settings
from linedesign.model.quotation import Costing, Offer
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.units import MINUTE, project_unit
from linedesign.tables.checking.findings import Cell, Findings, Row, filled_rows, set_advice
from linedesign.tables.checking.quantities import Entry, Quantities
from linedesign.tables.schema import COSTING, NUMERIC, OFFER, SETTINGS, TABLES
from linedesign.tables.table import Tables
from linedesign.tables.versions import is_format_3, unread_columns


class Cells:
    """A cell that is blank or faulty has the value None."""

    def __init__(self, tables: Tables, findings: Findings) -> None:
        self._findings, self._tables = findings, tables
        self.rows = {name: self._rows_that_count(name) for name in TABLES}
        self.setting_cells = self._setting_cells()
        if not (station_cost := self.setting("station_cost")).text:
            remedy = set_advice("station_cost", " to the price of one station.")
            findings.fault(station_cost, Phrase("The ", station_cost.term, " is missing."), remedy)
        for name, table in tables.items():
            if name != "line":
                self._report_blanks(name, table.columns)
        labels = {"time": tables.setting("time_unit"), "money": tables.setting("currency")}
        self._quantities = Quantities(self._numeric_columns(), labels, findings)

    def _rows_that_count(self, name: str) -> list[Row]:
        """With blanks for the columns that mean nothing in this project."""
        table = self._tables[name]
        if TABLES[name].since == 3 and not is_format_3(self._tables):
            return []
        return list(filled_rows(name, table, set(TABLES[name].column_names) - set(unread_columns(self._tables, name))))

    def named_rows(self, table: str, column: str) -> Iterator[tuple[str, int, Row]]:
        """The first row of each name, with the name and the row's number."""
        seen: dict[str, int] = {}
        for row in self.rows[table]:
            cell = row[column]
            name = names.clean(cell.text)
            if name in seen:
                message = f"This name is also in row {seen[name]}."
                self._findings.fault(cell, message, "Rename or delete one of the two.")
            elif cell.text:
                if objection := names.objection(name):
                    self._findings.fault(cell, *objection)
                seen[name] = cell.row or 0
                yield name, seen[name], row

    def setting(self, name: str) -> Cell:
        """Blank, and in no row, if the project does not have it."""
        return self.setting_cells.get(name, Cell("line", None, "", "", name))

    def number(self, cell: Cell) -> Fraction | None:
        return self._quantities.values.get(cell)

    def count(self, cell: Cell) -> int | None:
        value = self.number(cell)
        return None if value is None else int(value)

    def choice(self, cell: Cell) -> Any:
        if not is_given(cell):
            return None
        column, chosen = cell.schema, vocabulary.CHOICES.get(vocabulary.key(cell.text))
        if chosen in column.choices:
            return chosen
        remedy = f"Write {' or '.join(column.choices)}{'' if column.required else ', or leave it blank'}."
        self._findings.fault(cell, Phrase("This is not a choice for ", cell.term, "."), remedy)
        return None

    @property
    def units_per_minute(self) -> Fraction | None:
        """None unless the time unit is known, and is a part or a multiple of a minute."""
        unit = project_unit(self._quantities.labels["time"], "time")
        return MINUTE.size / unit.size if unit and unit.basis == MINUTE.basis else None

    def settings(self) -> Settings:
        values: dict[str, Any] = {}
        for name, cell in self.setting_cells.items():
            column = SETTINGS[name]
            if column.kind == "choice":
                values[name] = self.choice(cell)
            elif column.kind in NUMERIC:
                values[name] = self.count(cell) if column.kind == "count" else self.number(cell)
            else:
                values[name] = cell.text or None
        given = {name: value for name, value in values.items() if value is not None}
        rows = {name: self.setting_cells[name].row for name in given}
        given.pop("format_version", None)
        given |= {name: value == "yes" for name, value in given.items() if "yes" in SETTINGS[name].choices}
        given["time_unit"], given["currency"] = (self._quantities.labels[kind] for kind in ("time", "money"))
        if (per_minute := self.units_per_minute) is not None:
            given["units_per_minute"] = per_minute
        given["costing"] = Costing(**{name: given.pop(name) for name in COSTING if name in given})
        given["offer"] = Offer(**{name: given.pop(name) for name in OFFER if name in given})
        return Settings(**{"station_cost": Fraction(0), **given, "rows": rows})

    def _setting_cells(self) -> dict[str, Cell]:
        cells: dict[str, Cell] = {}
        for row in self.rows["line"]:
            name = row["setting"].text
            if name in cells:
                message = f"This setting is also in row {cells[name].row}."
                self._findings.fault(row["setting"], message, "Keep one of the two.")
            elif name in SETTINGS:
                cells[name] = row["value"]._replace(setting=name)
            else:
                self._findings.fault(row["setting"], "There is no such setting.", _setting_remedy(name))
        return cells

    def _report_blanks(self, name: str, headings: tuple[str, ...]) -> None:
        schema, rows = TABLES[name], self.rows[name]
        required = schema.required
        if self.rows["head_types"] and not self.rows["blocks"]:
            required = name == "operations" or (required and name != "blocks")
        if required and not rows:
            wanted = [part for each in schema.column_names[:4] for part in (", ", Term("column", each, name))]
            message = Phrase(
                "There is no line while ", Term("table", name), " is ", Term("aside", "missing or "), "empty."
            )
            self._findings.fault(Cell(name, None, "", ""), message, Phrase("Add a row, with ", *wanted[1:], "."))
        own = [heading for heading in headings if heading not in schema.column_names]
        for column in (each for each in schema.columns if each.required):
            blanks = [row[column.name] for row in rows if column.name not in row]
            if blanks and name == "blocks" and column.name in ("time", "cost"):
                fixed = {row["time"].row for row in rows if is_fixed(row)}
                blanks = [cell for cell in blanks if cell.row not in fixed]
            if len(blanks) == len(rows) > (0 if own else 1):
                whole = Cell(name, None, column.name, "")
                asides = (
                    Term("aside", f" If it is one of {names.join_names(own[:8])}, "),
                    Term("flag", f"name it with --column HEADING={column.name}, or "),
                    Term("aside", "choose it on the Import page."),
                )
                message = Phrase("The column ", whole.term, " is missing or empty.")
                self._findings.fault(whole, message, Phrase(f"Fill it in. {column.help}", *(asides if own else ())))
                continue
            for cell in blanks:
                self._findings.fault(cell, Phrase("The ", cell.term, " cell is empty."), f"Fill it in. {column.help}")

    def _numeric_columns(self) -> list[list[Entry]]:
        columns = [[(cell, SETTINGS[name]) for name, cell in self.setting_cells.items()]]
        columns += [
            [(row[column.name], column) for row in self.rows[name] if column.name in row]
            for name, schema in TABLES.items()
            for column in schema.columns
            if column.kind in NUMERIC
        ]
        return [[each for each in column if each[1].kind in NUMERIC and is_given(each[0])] for column in columns]


def is_fixed(block: Row) -> bool:
    """Whether this row of the catalogue is a built head, whose time follows from the plan."""
    return not block["time"].text and is_given(block["head_type"])


def is_given(cell: Cell) -> bool:
    """A dash is a way to leave an optional cell blank."""
    return bool(cell.text) and (cell.text not in names.DASHES or cell.schema.required)


def _setting_remedy(name: str) -> str:
    if vocabulary.COLUMN_NAMES["products"].get(vocabulary.key(name)) in ("cycle_time", "demand"):
        return Phrase("Give it for each product, in ", Term("table", "products"), ".")
    if near := vocabulary.SETTING_NAMES.get(vocabulary.key(name)) or names.nearest(name, SETTINGS, 0.6):
        return f"Did you mean {near}?"
    return f"Use one of {names.join_names(SETTINGS)}. Notes can go in a column of your own."
