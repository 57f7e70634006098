"""From chosen sheets to tables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from linedesign.model.errors import Fault, InputError
from linedesign.tables import edits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.units import is_pieces, project_unit, unit_named
from linedesign.tables.checking.findings import Cell, Findings, in_order
from linedesign.tables.checking.validation import out_of_reach, validate
from linedesign.tables.formats.delimited import CODE_PAGES
from linedesign.tables.formats.sheet import refusal
from linedesign.tables.formats.sources import Source
from linedesign.tables.importing import headings, layouts
from linedesign.tables.importing.choices import TASKS, Choice
from linedesign.tables.importing.extraction import Extract, Record, extract
from linedesign.tables.importing.notation import Style, numeric_cells, settle_numbers, with_unit
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Table, Tables

TASK_PRODUCT = "Product"
_PLANNED = {"time": "operations", "cost": "head_types"}
"""Where the heads' times and costs come from without a catalogue."""
_UNIT_SETTINGS = {"time": "time_unit", "money": "currency"}


def assemble(source: Source, choices: Sequence[Choice], style: Style | None = None) -> Tables:
    """A whole project, which may be a faulty draft. Raises InputError for what a draft could not show."""
    if not choices:
        if unread := [sheet.fault for sheet in source.sheets if sheet.fault]:
            raise InputError(unread)
        remedy = "Name the sheets or files line, products and blocks, or choose them on the Import page."
        raise refusal("No table of a project, and no task table, was recognised.", remedy, source.name)
    assembly = Assembly(Tables.empty())
    for choice in choices:
        assembly.read(choice, choices)
    if choices[0].role == TASKS:
        assembly.complete_task_table(source)
    assembly.adopt_units()
    tables = assembly.finish(style or Style())
    if refusals := out_of_reach(tables):
        raise InputError(refusals)
    if faults := assembly.findings.faults:
        failed = {fault.table for fault in faults} | assembly.unread
        others = [] if TASKS in failed else [each for each in validate(tables).faults if each.table not in failed]
        raise InputError(in_order([*faults, *others]))
    return replace(tables, notes=(*_left_out(source, choices), *tables.notes))


class Assembly:
    """Gathers sheets into tables, in the order of the schema. `project` is the one that they are to join."""

    def __init__(self, project: Tables) -> None:
        self.findings = Findings()
        self.tables = Tables.empty()
        self.given: dict[str, list[str]] = {}
        """The columns that each table's sheet had."""
        self.unread: set[str] = set()
        self._project = project
        self._delimiters: dict[str, str] = {}
        self._heading_units: dict[str, dict[str, str]] = {}
        self._setting_units: dict[int, str] = {}

    def read(self, choice: Choice, choices: Iterable[Choice] = ()) -> None:
        try:
            found = extract(choice, _operations_in_use(choice, choices))
            self._rearrange(found)
        except InputError as error:
            self.findings.faults += error.faults
            self.unread.add(choice.role)
            return
        self.findings.warnings += found.notes
        name = "blocks" if choice.role == TASKS else choice.role
        self._delimiters[name], self._heading_units[name] = choice.sheet.delimiter, found.units
        if choice.role == TASKS:
            self._add_tasks(found)
        elif "operation" not in choice.columns or name != "precedence":
            self._add(name, found.records.items(), found.columns)

    def _rearrange(self, found: Extract) -> None:
        if found.role == "line":
            self._setting_units = layouts.name_settings(found)
        elif found.role in ("operations", "blocks"):
            column = "products" if found.role == "operations" else "operations"
            known = {
                name
                for tables in (self._project, self.tables)
                for name in edits.defined_names(tables, "product" if column == "products" else "operation")
            }
            layouts.fold_matrix(found, column, known)
        if found.role != "precedence" or ("operation" in found.columns and "before" not in found.columns):
            self._add("precedence", layouts.take_arcs(found))

    def _add(self, name: str, rows: Iterable[tuple[int, Record]], columns: Sequence[str] = ()) -> None:
        old = self.tables[name]
        numbered = [*old.records(), *rows]
        records = [record for _, record in numbered]
        every = tuple(dict.fromkeys([*old.columns, *columns, *(key for each in records for key in each)]))
        cells = tuple(tuple(record.get(column, "") for column in every) for record in records)
        # Rows from two places can share a number. They are then numbered afresh.
        numbers = tuple(dict.fromkeys(number for number, _ in numbered))
        self.tables = self.tables.with_table(name, Table(every, cells, numbers))
        self.given.setdefault(name, []).extend(columns)

    def _add_tasks(self, found: Extract) -> None:
        operations, blocks = [], []
        for number, record in found.records.items():
            task, time = record["operation"], record.pop("time")
            if "products" in record:  # A task table has one product, so this is a column of the user's own.
                record["products (own)"] = record.pop("products")
            operations.append((number, record))
            blocks.append((number, {"block": task, "operations": task, "time": time, "cost": "0"}))
        self._add("operations", operations)
        self._add("blocks", blocks)

    def complete_task_table(self, source: Source) -> None:
        settings = {"name": headings.stem(source.name), "station_cost": "1"}
        self._add("line", enumerate(({"setting": name, "value": text} for name, text in settings.items()), 2))
        self._add("products", [(2, {"product": TASK_PRODUCT, "cycle_time": source.cycle_time})])

    def adopt_units(self) -> None:
        """Where the project names no unit that we know, the heads' headings give it."""
        for column, setting in (("time", "time_unit"), ("cost", "currency")):
            table = "blocks" if self.tables.blocks.rows or self.tables.head_types.is_blank else _PLANNED[column]
            label = self.tables.setting(setting)
            unit = unit_named(self._heading_units.get(table, {}).get(column, ""), label)
            kind = TABLES["blocks"].column(column).kind
            # A price list in thousands says nothing about the station cost.
            if unit and unit.kind == kind and not project_unit(label, kind) and (kind == "time" or unit.size == 1):
                self.tables = edits.set_setting(self.tables, setting, unit.name)
                message = f"The {setting} is taken to be {unit.name}, as this column's heading says."
                self.findings.warn(Cell(table, None, column, ""), message)

    def finish(self, style: Style, *, merging: bool = False) -> Tables:
        joined = self._project if merging else None
        self.tables = settle_numbers(self.tables, self._delimiters, style, self.findings, joined)
        for name in self._heading_units:
            try:
                self.tables = self.tables.with_table(name, self._with_units(name, joined or self.tables))
            except InputError as error:
                self.findings.faults += error.faults
        return replace(self.tables, notes=in_order(self.findings.warnings))

    def _with_units(self, name: str, project: Tables) -> Table:
        table = self.tables[name]
        own = table.columns[len(TABLES[name].columns) :]
        beside = [table.column(each) for each in own if vocabulary.key(each) in vocabulary.UNIT_HEADINGS]
        labels = {
            kind: self.tables.setting(each) or self._project.setting(each) for kind, each in _UNIT_SETTINGS.items()
        }
        for heading, cells in numeric_cells(name, table, project):
            above = self._heading_units[name].get(heading, "")
            if not (above or beside or name == "line"):
                continue
            if heading == "demand" and above and not is_pieces(above):
                message = "A demand is read as the parts to make in the line's period, whatever its heading says."
                self.findings.warn(Cell(name, None, heading, above), message)
            texts = list(table.column(heading))
            for at, column in cells.items():
                number = table.numbers[at]
                in_row = [each[at] for each in beside if (u := unit_named(each[at])) and u.kind == column.kind]
                stated = next(iter(in_row), self._setting_units.get(number, "") if name == "line" else above)
                cell = Cell(name, number, heading, texts[at])
                texts[at] = with_unit(cell, column, stated, labels.get(column.kind, ""))
            table = table.with_column(heading, texts)
        return table


def _operations_in_use(choice: Choice, choices: Iterable[Choice]) -> set[str]:
    """The operations that the heads name, or that a task table's predecessors do."""
    user = next((each for each in choices if each.role in ("blocks", TASKS)), None)
    if choice.role not in ("operations", TASKS) or user is None:
        return set()
    at = user.columns.get("operations", user.columns.get("predecessors"))
    cells = user.headings if at is None else [row[at] for row in user.sheet.rows if at < len(row)]
    return {name for cell in cells if vocabulary.TOTAL.search(cell) for name in names.split_names(cell)}


def _left_out(source: Source, choices: Sequence[Choice]) -> Iterator[Fault]:
    taken = {choice.sheet: choice.role for choice in choices}
    for sheet in source.sheets:
        role = taken.get(sheet)
        if sheet.is_blank and sheet.delimiter:
            yield Fault(f"{sheet.name} was skipped: it is empty.")
        elif role is None and not sheet.is_blank:
            yield Fault(f"{sheet.name} was skipped: it is {'hidden' if sheet.hidden else 'not taken for any table'}.")
        elif role not in (None, TASKS, headings.table_named(sheet.name)) or (role and sheet.hidden):
            yield Fault(f"{sheet.name} was taken for the {role} table.")
    yield from (Fault(f"{name} was skipped: it is not taken for any table.") for name in source.other_files[:20])
    for page in {sheet.code_page for sheet in taken if sheet.code_page}:
        message = f"The text is not Unicode, and was read as {CODE_PAGES.get(page, page)} ({page})."
        yield Fault(message, "If names look wrong, save it as CSV UTF-8, or choose on the Import page.")
