"""What the user typed, as text. It may be wrong; `validation` turns it into a problem."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any, NamedTuple

from linedesign.model.errors import Fault, InputError
from linedesign.tables.schema import FORMAT_VERSION, TABLES


@dataclass(frozen=True)
class Table:
    """Text cells under the schema's column names, followed by any columns of the user's own."""

    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...] = ()
    numbers: tuple[int, ...] = field(default=(), compare=False)
    """Each row's number in its spreadsheet. Left out, the rows are numbered from 2."""

    def __post_init__(self) -> None:
        if len(self.numbers) != len(self.rows):
            object.__setattr__(self, "numbers", tuple(range(2, len(self.rows) + 2)))

    @classmethod
    def of(cls, name: str, records: Iterable[Mapping[str, str]] = (), numbers: Iterable[int] = ()) -> "Table":
        """The table called `name`, with all the schema's columns and any others that the records have."""
        records = list(records)
        columns = dict.fromkeys([*TABLES[name].column_names, *(key for each in records for key in each)])
        rows = tuple(tuple(record.get(column, "") for column in columns) for record in records)
        return cls(tuple(columns), rows, tuple(numbers))

    @property
    def is_blank(self) -> bool:
        return not any(cell.strip() for row in self.rows for cell in row)

    def column(self, name: str) -> tuple[str, ...]:
        """The cells of a column, which are blank if the table lacks it."""
        if name not in self.columns:
            return ("",) * len(self.rows)
        index = self.columns.index(name)
        return tuple(map(itemgetter(index), self.rows))

    def records(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row's number, and its cells by column."""
        for number, row in zip(self.numbers, self.rows, strict=True):
            yield number, dict(zip(self.columns, row, strict=True))

    def with_column(self, name: str, cells: Iterable[str]) -> "Table":
        """The same table with this column replaced or added."""
        columns = self.columns if name in self.columns else (*self.columns, name)
        at = columns.index(name)
        rows = tuple((*row[:at], cell, *row[at + 1 :]) for row, cell in zip(self.rows, cells, strict=True))
        return Table(columns, rows, self.numbers)


class Origin(NamedTuple):
    """Where a table, or one of its rows, stands in the user's file."""

    sheet: str
    row: int | None
    headings: Mapping[str, str]
    """The sheet's heading for each column."""
    rows: Mapping[str, int] | None = None
    """If the entries run across the sheet: its row for each column. `headings[""]` is then the entry's letter."""


@dataclass(frozen=True)
class Tables:
    """A project. `tables["blocks"]` is `tables.blocks`."""

    line: Table
    products: Table
    operations: Table
    precedence: Table
    blocks: Table
    head_types: Table
    times: Table
    inclusions: Table
    exclusions: Table
    installed: Table
    stages: Table
    stops: Table
    notes: tuple[Fault, ...] = field(default=(), compare=False)
    """What the reader skipped or assumed. Validation repeats them as warnings; they are not stored."""
    origins: Mapping[tuple[str, int | None], Origin] = field(default_factory=dict, compare=False)
    """By table and row, for tables that were just read from a file. They are not stored either."""

    @classmethod
    def of(cls, given: Mapping[str, Table], notes: Iterable[Fault] = ()) -> "Tables":
        """A project whose other tables are empty."""
        tables: dict[str, Any] = {name: given.get(name) or Table.of(name) for name in TABLES}
        return cls(**tables, notes=tuple(notes))

    @classmethod
    def empty(cls) -> "Tables":
        return cls.of({})

    def __getitem__(self, name: str) -> Table:
        return dict(self.items())[name]

    def items(self) -> Iterator[tuple[str, Table]]:
        return ((name, getattr(self, name)) for name in TABLES)

    def with_table(self, name: str, table: Table) -> "Tables":
        changes: dict[str, Any] = {name: table}
        return replace(self, **changes)

    def setting(self, name: str) -> str:
        """The text of a setting, which is blank if it is not given."""
        pairs = zip(self.line.column("setting"), self.line.column("value"), strict=True)
        return next((value.strip() for setting, value in pairs if setting.strip() == name), "")

    def to_json(self) -> dict[str, Any]:
        tables = {
            name: {
                "columns": list(table.columns),
                "rows": [list(row) for row in table.rows],
                "numbers": list(table.numbers),
            }
            for name, table in self.items()
        }
        return {"format_version": FORMAT_VERSION, "tables": tables}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Tables":
        if stored["format_version"] > FORMAT_VERSION:
            raise InputError([newer_format(str(stored["format_version"]))])
        return cls.of({name: _stored_table(name, **each) for name, each in stored["tables"].items()})


def _stored_table(name: str, columns: list[str], rows: list[list[str]], numbers: list[int]) -> Table:
    """With the columns that the schema has gained since it was stored."""
    table = Table(tuple(columns), tuple(map(tuple, rows)), tuple(numbers))
    every = tuple(dict.fromkeys([*TABLES[name].column_names, *columns]))
    return (
        table
        if every == table.columns
        else Table(every, tuple(zip(*map(table.column, every), strict=True)), table.numbers)
    )


def newer_format(version: str, row: int | None = None) -> Fault:
    message = f"The project has format_version {version}; this linedesign reads up to {FORMAT_VERSION}."
    return Fault(message, "Install a newer linedesign to open it.", "line", row, "value", version)
