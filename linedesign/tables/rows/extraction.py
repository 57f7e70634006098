"""The rows of one chosen sheet, under our column names. Whatever is left out is noted."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import NamedTuple

from linedesign.model.errors import Fault, InputError
from linedesign.tables import limits
from linedesign.tables.cells import links, names, vocabulary
from linedesign.tables.cells.labels import measure_heading, split_heading
from linedesign.tables.cells.measures import measures_of
from linedesign.tables.cells.numerals import UnreadableError, numeral, numeral_or_none
from linedesign.tables.cells.units import is_pieces, unit_named
from linedesign.tables.cells.words import TOTAL, time_unit_in, words_of
from linedesign.tables.checking.findings import Cell
from linedesign.tables.formats.sheet import column_letters, refusal
from linedesign.tables.matching.choices import NEIGHBOURS, PROCESS_PLAN, TASKS, Choice, targets
from linedesign.tables.rows.sheet_checks import check_columns_found, check_rows
from linedesign.tables.schema import TABLES

Record = dict[str, str]

_LISTS = ("operations", "blocks", "products", "before", "after", *NEIGHBOURS)
_SUMMED = ("time", "cost", "demand", "cycle_time", "move_cost", "removal_cost")
_DITTO = frozenset({'"', "''", "〃", "”", "“", "„", "″", '-"-', "-//-", "ditto", "dito", "dto.", "do.", "idem"})
_DITTO |= {"same", "as above", "same as above", "wie oben", "s.o.", "s. o.", "desgl.", "dgl."}
_NOT_DATA = 1000
"""Room for totals and remarks, before the entries themselves are counted."""


class Entry(NamedTuple):
    """A row for one of the project's tables."""

    row: int | None
    """In the sheet."""
    cells: Record
    taken_from: Mapping[str, str] | None = None
    """The extract's column for each cell, where it has another name."""


@dataclass
class Extract:
    choice: Choice
    columns: list[str]
    """Those that the sheet has: ours by our names, and the user's own."""
    records: dict[int, Record]
    """By row number."""
    indices: dict[str, int]
    """Where each column is in the sheet."""
    faults: list[Fault] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    """What the headings say in brackets."""
    notes: list[Fault] = field(default_factory=list)

    @property
    def role(self) -> str:
        return self.choice.role

    @property
    def own_columns(self) -> list[str]:
        ours = {*targets(self.role), *(key for column in self.choice.columns for key in self.keys(column))}
        return [column for column in self.columns if column not in ours]

    @cached_property
    def unit_columns(self) -> dict[str, str]:
        """For a plan's column of numbers: the one right beside it that gives each row's unit, such as `Feed unit`."""
        key_at, own = {at: key for key, at in self.indices.items()}, self.own_columns
        return {
            key_at[at - 1]: key
            for at, key in key_at.items()
            if self.role == PROCESS_PLAN
            and key in own
            and key_at.get(at - 1) in self.units
            and any(vocabulary.key(word) in vocabulary.UNIT_HEADINGS for word in words_of(self.choice.heading(at)))
            and any(measures_of(record[key]) for record in self.records.values())
        }

    def keys(self, column: str) -> list[str]:
        """The records' keys for a column that the sheet may have several times."""
        return self._keys.get(column, [])

    @cached_property
    def _keys(self) -> dict[str, list[str]]:
        key_at = {at: key for key, at in self.indices.items()}
        return {column: [key_at[at] for at in self.choice.indices(column)] for column in self.choice.columns}

    @property
    def list_keys(self) -> list[str]:
        """Those of all columns that name other rows."""
        return [key for column in ("before", "after", *NEIGHBOURS) for key in self.keys(column)]

    def linked(self, number: int, column: str, known: Collection[str]) -> list[str]:
        """A row's predecessors or successors, from all their columns."""
        return [name for key in self.keys(column) for name in links.linked_names(self.records[number][key], known)]

    def title(self, column: str) -> str:
        return self.choice.title(self.indices[column])

    def place(self, number: int) -> str:
        return f"column {column_letters(number - 1)}" if self.choice.turned else f"row {number}"

    def in_rows(self, numbers: Iterable[int]) -> str:
        """` (rows 3, 5)` for the end of a sentence. Blank if these are all the rows."""
        rows = [str(each) for each in dict.fromkeys(numbers)]
        if len(rows) >= len(self.records):
            return ""
        if len(rows) == 1:
            return f" (row {rows[0]})"
        return f" (rows {names.join_names(rows[:8])}{'…' if rows[8:] else ''})"

    def refuse(self, row: int | None, column: str, message: str, remedy: str, value: str = "") -> None:
        fault = Cell(self.role, row, column, value).fault(message, remedy)
        self.faults.append(replace(fault, heading=self.title(column) if column in self.indices else ""))

    def raise_faults(self) -> None:
        """Stop with all that has been refused so far, if anything has."""
        if self.faults:
            raise InputError(self.faults)

    def note(self, row: int | None, message: str, remedy: str = "", value: str = "") -> None:
        self.notes.append(Cell(self.role, row, "", value).fault(message, remedy))

    def skip(self, row: int, what: str, cells: Sequence[str]) -> None:
        self.records.pop(row, None)
        self.note(row, f"Skipped as {what}.", value=" | ".join(cell for cell in cells if cell))


def extract(choice: Choice, in_use: Collection[str] = ()) -> Extract:
    """`in_use` are names that other tables use, so that an operation called Total is not taken for one."""
    check_columns_found(choice)
    role = choice.role
    below = enumerate(choice.rows[choice.header + 1 :], choice.header + 2)
    body = dict(islice(((number, row) for number, row in below if any(row)), _most_rows(role) + _NOT_DATA))
    if len(body) == _most_rows(role) + _NOT_DATA:
        raise _too_many(role)
    check_rows(choice, body)
    _spread_merged(choice, body)
    columns = _column_names(choice, body)
    records = {
        number: {name: row[at] if at < len(row) else "" for at, name in columns.items()} for number, row in body.items()
    }
    found = Extract(
        choice,
        list(columns.values()),
        records,
        {name: at for at, name in columns.items()},
        notes=[*choice.guesses, *choice.notes],
    )
    for column in choice.columns:
        for key in found.keys(column):
            heading = choice.heading(found.indices[key])
            if column == "time":
                found.units[key] = split_heading(heading)[1] or time_unit_in(heading)
            else:
                found.units[key] = (measure_heading if role == PROCESS_PLAN else split_heading)(heading)[1]
    for number, row in enumerate(choice.title_rows, 1):
        if any(row):
            found.skip(number, "a title above the header", row)
    _take_row_of_units(found)
    if role in (TASKS, PROCESS_PLAN):
        _fill_ditto_marks(found)
    _skip_what_is_not_data(found, body, in_use)
    if len(found.records) > _most_rows(role):
        raise _too_many(role)
    _note_near_misses(found)
    _note_hidden(found)
    return found


def _most_rows(role: str) -> int:
    # A routing has a row for each product and task.
    return limits.ENTRIES.get({TASKS: "blocks", PROCESS_PLAN: "operations"}.get(role, role), limits.ROWS)


def _too_many(role: str) -> InputError:
    return refusal(f"There are too many rows; the limit is {_most_rows(role):,}.", "Split the project.", role)


def _spread_merged(choice: Choice, body: dict[int, Sequence[str]]) -> None:
    """A cell merged across two models' columns counts for both; one that starts in a margin, for its column."""
    kind = {at: column for column in choice.columns for at in choice.indices(column)}
    for top, bottom, left, right in () if choice.turned else choice.sheet.merges:
        is_margin = left not in kind and not choice.heading(left)
        covered = [at for at in kind if left < at <= right and (is_margin or kind[at] == kind.get(left))]
        for number in range(top + 1, min(bottom + 1, len(choice.rows)) + 1) if covered else ():
            if len(row := list(body.get(number, ()))) > left and sum(map(bool, row)) > 1:
                row += [""] * (max(covered) + 1 - len(row))
                body[number] = [row[left] if at in covered else cell for at, cell in enumerate(row)]


def _note_hidden(found: Extract) -> None:
    hidden = {number for rows in found.choice.sheet.hidden_rows for number in rows[: limits.ROWS]}
    read = {at + 1 for at in found.indices.values()} if found.choice.turned else found.records
    for how, marked in (("hidden or filtered out", hidden), ("struck out", found.choice.sheet.struck_rows)):
        if numbers := [str(number) for number in read if number in marked]:
            listed = names.join_names(numbers[:20]) + (f" and {len(numbers) - 20:,} more" if numbers[20:] else "")
            found.note(None, f"Rows that are {how} were read too: {listed}.", "Delete any that must not count.")
    for at in () if found.choice.turned else found.choice.columns.values():
        if at in found.choice.sheet.hidden_columns:
            found.note(None, "This column is hidden, and was read too.", value=found.choice.title(at))


def _column_names(choice: Choice, body: dict[int, Sequence[str]]) -> dict[int, str]:
    """A distinct name for each column that has a heading or a cell."""
    ours = {at: column for column, at in choice.columns.items()}
    used = {at for row in (choice.headings, *body.values()) for at, cell in enumerate(row) if cell}
    columns, taken = {}, set(targets(choice.role))
    if choice.role == "precedence" and "operation" not in choice.columns:
        taken = set(TABLES["precedence"].column_names)
    for at in sorted(used | set(ours)):
        name = choice.heading(at) or f"column {column_letters(at)}"
        while at not in ours and name in taken:
            name = f"{name} ({column_letters(at)})"
        taken.add(name)
        columns[at] = ours.get(at, name)
    return columns


def _take_row_of_units(found: Extract) -> None:
    """A second header row, such as `s` under Time and `EUR` under Cost."""
    number, first = next(iter(found.records.items()), (0, {}))
    units = {column: cell.strip("()[]") for column, cell in first.items() if cell and cell not in names.DASHES}
    is_entry = any(column in (*_LISTS, *vocabulary.OWN_ENTRIES.values(), "setting") for column in units)
    if first and not is_entry and all(map(_is_unit, units.values())):
        found.units |= units
        found.skip(number, "data, and read as the columns' units", list(units.values()))


def _fill_ditto_marks(found: Extract) -> None:
    dittos = []
    for above, number in pairwise(found.records):
        for column, cell in found.records[number].items():
            if cell.casefold() in _DITTO:
                found.records[number][column] = found.records[above][column]
                dittos.append(number)
    if dittos:
        found.note(None, f"A ditto mark is read as the cell above it{found.in_rows(dittos)}.")


def _is_unit(text: str) -> bool:
    return bool(unit_named(text) or is_pieces(text) or measures_of(text))


def _skip_what_is_not_data(found: Extract, body: dict[int, Sequence[str]], in_use: Collection[str]) -> None:
    choice, after_gap = found.choice, False
    for number, record in list(found.records.items()):
        row = body[number]
        filled = [cell for cell in row if cell]
        after_gap = number - 1 not in body or (after_gap and number - 1 not in found.records)
        if (
            len(filled) > 1
            and filled[0] in choice.headings
            and all(a in ("", b) for a, b in zip(row, choice.headings, strict=False))
        ):
            found.skip(number, "a repeated header", row)
        elif found.role == TASKS:  # Its rows are sifted once their links are known.
            continue
        elif _says_total(found, number, filled[0]) and filled[0] not in in_use and _is_total(found, number):
            found.skip(number, "a total", row)
        elif after_gap and number > choice.header + 2 and len(filled) == 1 and _is_remark(found, record):
            found.skip(number, "a remark", row)
    if found.role != TASKS:
        _skip_unlabelled_total(found)


def _says_total(found: Extract, number: int, label: str) -> bool:
    """`Total` alone, or `Total of the covers` above or below what it adds up."""
    if vocabulary.TOTAL.fullmatch(label):
        return True
    may_be = found.role in ("blocks", "products") and not found.records[number].get("operations")
    return may_be and TOTAL.any_in(label) and _is_sum(found, number)


def _is_total(found: Extract, number: int) -> bool:
    """For a row that starts with a word such as Total. A head called Total has operations."""
    record = found.records[number]
    label = next(column for column, cell in record.items() if cell)
    others = {column: cell for column, cell in record.items() if cell and column != label}
    if any(column in _LISTS for column in others) or found.role.endswith("clusions"):
        return False
    if label != vocabulary.OWN_ENTRIES.get(found.role) and not all(map(numeral_or_none, others.values())):
        return False
    if found.role == "products":
        return _is_sum(found, number) or not (record.get("demand") or record.get("cycle_time"))
    return found.role != "installed" or not record.get("station") or _is_sum(found, number)


def _is_remark(found: Extract, record: Record) -> bool:
    """A sentence on its own, where a lone cell could not be an entry."""
    column, text = next((column, cell) for column, cell in record.items() if cell)
    could_be_entry = found.role == "operations" or found.role.endswith("clusions")
    is_sentence = len(text.split()) >= 3 or ": " in text
    return column not in targets(found.role) or (is_sentence and (not could_be_entry or ": " in text))


def _skip_unlabelled_total(found: Extract) -> None:
    number, last = next(reversed(found.records.items()), (0, {}))
    only_numbers = all(column in _SUMMED for column, cell in last.items() if cell)
    if len(found.records) > 2 and only_numbers and _is_sum(found, number):
        found.skip(number, "a total", list(last.values()))


def _is_sum(found: Extract, number: int) -> bool:
    for column in _SUMMED:
        cells = {row: cell for row, record in found.records.items() if (cell := record.get(column))}
        for mark in (".", ",") if number in cells and len(cells) > 1 else ():
            try:
                values = {row: numeral(cell).value(mark) for row, cell in cells.items()}
            except UnreadableError:
                break
            if 2 * values[number] == sum(values.values()):
                return True
    return False


def _note_near_misses(found: Extract) -> None:
    """A misspelt optional column would otherwise pass for one of the user's own."""
    words = vocabulary.COLUMN_NAMES[found.role]
    absent = [word for word, column in words.items() if column not in found.columns and len(word) > 3]
    for heading in found.own_columns[:50] if absent and found.role in TABLES else ():
        if near := names.nearest(split_heading(heading)[0], absent, 0.85):
            remedy = f"If it is the column {words[near]}, rename it."
            found.note(None, "This column is kept as your own, and is not read.", remedy, heading)
