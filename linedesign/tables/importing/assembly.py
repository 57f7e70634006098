"""From chosen sheets to tables."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from linedesign.model.errors import Fault, InputError, Phrase, Term
from linedesign.tables import edits
from linedesign.tables.cells import links, names, vocabulary
from linedesign.tables.cells.labels import stem
from linedesign.tables.cells.units import project_unit, unit_named
from linedesign.tables.checking.findings import Cell, Findings, in_order
from linedesign.tables.checking.validation import out_of_reach
from linedesign.tables.formats.sheet import Source, refusal
from linedesign.tables.importing import headings, layouts
from linedesign.tables.importing.choices import NEIGHBOURS, PROCESS_PLAN, TASKS, WHOLE_PROJECTS, Choice, flag_or_page
from linedesign.tables.importing.extraction import Entry, Extract, extract
from linedesign.tables.importing.left_out import columns_left_out, sheets_left_out
from linedesign.tables.importing.notation import Style, settle_numbers
from linedesign.tables.importing.origins import at_origin, origin_of, origins_of, placed, sheet_label, validate_file
from linedesign.tables.importing.stated_units import with_units
from linedesign.tables.plans.options import PlanOptions
from linedesign.tables.plans.order import orders_for
from linedesign.tables.plans.plan_rows import ProcessPlan
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Origin, Table, Tables
from linedesign.tables.tasks.family import TaskFamily

_PLANNED = {"time": "operations", "cost": "head_types"}
"""Where the heads' times and costs come from without a catalogue."""


def assemble(
    source: Source,
    choices: Sequence[Choice],
    style: Style | None = None,
    *,
    in_order_of_rows: bool = False,
    plan: PlanOptions | None = None,
) -> Tables:
    """A whole project, which may be a faulty draft. Raises InputError for what a draft could not show."""
    unread = [sheet.fault for sheet in source.sheets if sheet.fault]
    if unread and (not choices or len(source.sheets) == 1):
        raise InputError(unread)
    if not choices:
        message = (
            f"No table of a project, and no task table, was recognised: {'; '.join(headings.survey(source.sheets))}."
        )
        needs = "A project needs sheets called line, products and blocks; a task table, the headings task and time."
        remedy = flag_or_page(f"{needs} Rename them, or ", "give --column HEADING=NAME", "choose them")
        raise refusal(message, remedy, source.name)
    assembly = Assembly(Tables.empty(), source.name)
    if choices[0].role == TASKS:
        assembly.read_tasks(source, choices, in_order_of_rows)
    elif choices[0].role == PROCESS_PLAN:
        assembly.read_plan(source, choices, in_order_of_rows, plan or PlanOptions(), style or Style())
    else:
        for choice in choices:
            assembly.read(choice, choices)
        if in_order_of_rows:
            assembly.findings.warnings.append(Fault("--in-order has no effect: this is a project, not a task table."))
    assembly.adopt_units()
    tables = assembly.finish(style or Style())
    if refusals := out_of_reach(tables):
        raise InputError(placed(refusals, tables.origins))
    if faults := assembly.findings.faults:
        failed = {fault.table for fault in faults} | assembly.unread
        others = (
            []
            if choices[0].role in WHOLE_PROJECTS
            else [each for each in validate_file(tables).faults if each.table not in failed]
        )
        raise InputError(placed(in_order([*faults, *others]), tables.origins))
    return replace(tables, notes=(*source.notes, *sheets_left_out(source, choices, tables), *tables.notes))


class Assembly:
    """Gathers sheets into tables, in the order of the schema. `project` is the one that they are to join."""

    def __init__(self, project: Tables, file: str = "") -> None:
        self.findings = Findings()
        self.tables = Tables.empty()
        self.given: dict[str, list[str]] = {}
        """The columns that each table's sheet had."""
        self.unread: set[str] = set()
        self.origins: dict[tuple[str, int | None], Origin] = {}
        self._project, self._file = project, file
        self._extracts: list[Extract] = []
        self._delimiters: dict[str, str] = {}
        self._heading_units: dict[str, dict[str, str]] = {}
        self._setting_units: dict[int, str] = {}

    def read(self, choice: Choice, choices: Iterable[Choice] = ()) -> None:
        name = choice.role
        try:
            found = self._extract(choice, _operations_in_use(choice, choices))
            self._rearrange(found)
        except InputError as error:
            self._fail(choice, error)
            return
        self._delimiters[name], self._heading_units[name] = choice.sheet.delimiter, found.units
        if "operation" not in choice.columns or name != "precedence":
            self._add(name, found, (Entry(*each) for each in found.records.items()), found.columns)

    def read_tasks(self, source: Source, choices: Sequence[Choice], in_order_of_rows: bool) -> None:
        """A task table, and the sheet of its arcs if there is one."""
        choice = tasks = choices[0]
        try:
            found = self._extract(tasks)
            linked = {
                name for each in choices[1:] for row in each.rows for cell in row for name in names.split_names(cell)
            }
            family = TaskFamily(found, linked)
            for name, entries in (
                ("operations", family.operations()),
                ("blocks", family.blocks()),
                ("times", family.times()),
                ("precedence", family.arcs()),
            ):
                self._add(name, found, entries)
            for choice in choices[1:]:
                self._read_arcs(self._extract(choice), family.task_names)
        except InputError as error:
            self._fail(choice, error)
            return
        if self.tables.precedence.rows:
            found.notes += [
                Fault("The order of the rows has no effect: the tasks have predecessors.")
            ] * in_order_of_rows
        elif in_order_of_rows:
            self._add("precedence", found, family.chain())
        elif len(family.rows) > 1:
            start = "Arcs may be a second sheet or file. To make each task follow the one above it, "
            remedy = flag_or_page(start, "give --in-order", "tick that")
            found.note(None, "No predecessors were found, so no order is assumed among the tasks.", remedy)
        settings = {"name": stem(source.name), "station_cost": "1"}
        self._add("line", found, (Entry(None, {"setting": name, "value": text}) for name, text in settings.items()))
        self._add(
            "products",
            found,
            (Entry(None, {"product": each, "cycle_time": source.cycle_time}) for each in family.products),
        )
        for name in ("blocks", "times"):
            self._delimiters[name], self._heading_units[name] = tasks.sheet.delimiter, {"time": family.time_unit}

    def read_plan(
        self, source: Source, choices: Sequence[Choice], in_order: bool, options: PlanOptions, style: Style
    ) -> None:
        """A process plan, and the sheet of its arcs if there is one."""
        choice = choices[0]
        try:
            plan = ProcessPlan(found := self._extract(choice), options, style.decimal_mark)
            self._add("precedence", found, plan.arcs())
            for choice in choices[1:]:
                self._read_arcs(self._extract(choice), plan.names)
            choice = choices[0]
            if not self.tables.precedence.rows:
                order = options.order or (orders_for(found.columns)[0] if in_order else "none")
                self._add("precedence", found, plan.arcs_as_listed(order))
            elif in_order:
                found.note(None, "The order of the rows has no effect: the operations have predecessors.")
            operations, others = plan.completed(_name_of(source, choice), self.tables.precedence)
        except InputError as error:
            self._fail(choice, error)
            return
        self._add("operations", found, operations)
        for name, table in others.items():
            self.tables = self.tables.with_table(name, table)
        self._delimiters["operations"] = choice.sheet.delimiter
        self._heading_units["operations"] = {"time": found.units.get("time", "")}

    def _read_arcs(self, found: Extract, known: Collection[str]) -> None:
        layouts.check_links(found, known)
        for record in found.records.values():
            for column in (key for each in ("before", "after", *NEIGHBOURS) for key in found.keys(each)):
                record[column] = names.join_names(links.linked_names(record[column], known)) or record[column]
        if found.faults:
            raise InputError(found.faults)
        layouts.join_lists(found)
        has_arcs = "operation" not in found.columns
        self._add(
            "precedence",
            found,
            [Entry(*each) for each in found.records.items()] if has_arcs else layouts.take_arcs(found),
        )

    def _extract(self, choice: Choice, in_use: Iterable[str] = ()) -> Extract:
        self.origins[choice.role, None] = self._origin(choice, None, choice.columns)
        self._extracts.append(extract(choice, set(in_use)))
        return self._extracts[-1]

    def _origin(self, choice: Choice, row: int | None, indices: Mapping[str, int]) -> Origin:
        return origin_of(choice, sheet_label(choice, self._file), row, indices)

    def _in_sheet(self, choice: Choice, faults: Iterable[Fault]) -> list[Fault]:
        """For faults that count rows as the sheet does."""
        own = (TASKS, choice.role)
        return [
            at_origin(each, self._origin(choice, each.row, choice.columns)) if each.table in own else each
            for each in faults
        ]

    def _fail(self, choice: Choice, error: InputError) -> None:
        self.findings.faults += self._in_sheet(choice, error.faults)
        self.unread.add(choice.role)

    def _rearrange(self, found: Extract) -> None:
        layouts.join_lists(found)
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
            self._add("precedence", found, layouts.take_arcs(found))

    def _add(self, name: str, found: Extract, entries: Iterable[Entry], columns: Sequence[str] = ()) -> None:
        old, entries = self.tables[name], list(entries)
        records = [*(record for _, record in old.records()), *(each.cells for each in entries)]
        every = tuple(dict.fromkeys([*old.columns, *columns, *(key for each in records for key in each)]))
        cells = tuple(tuple(record.get(column, "") for column in every) for record in records)
        usual = self._origin(found.choice, None, found.indices)
        origins = [self.origins[name, number] for number in old.numbers]
        origins += origins_of(found, sheet_label(found.choice, self._file), entries)
        # Rows from two places can share a number. They are then numbered afresh.
        numbers = tuple(dict.fromkeys([*old.numbers, *(each.row for each in entries if each.row)]))
        self.tables = self.tables.with_table(name, table := Table(every, cells, numbers))
        self.origins |= {(name, number): each for number, each in zip(table.numbers, origins, strict=True)}
        if entries:
            self.origins.setdefault((name, None), origins[-1]._replace(row=None) if usual.rows is None else usual)
        self.given.setdefault(name, []).extend(columns)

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
                message = Phrase(
                    "The ", Term("setting", setting), f" is taken to be {unit.name}, as this column's heading says."
                )
                self.findings.warn(Cell(table, None, column, ""), message)

    def finish(self, style: Style, *, merging: bool = False) -> Tables:
        joined, as_read = self._project if merging else None, self.tables
        self.tables = settle_numbers(self.tables, self._delimiters, style, self.findings, joined)
        for name, units in self._heading_units.items():
            try:
                stated = self._setting_units if name == "line" else units
                table = with_units(name, self.tables, as_read[name], stated, joined, self.findings)
                self.tables = self.tables.with_table(name, table)
            except InputError as error:
                self.findings.faults += error.faults
        notes = [
            note
            for found in self._extracts
            for note in self._in_sheet(found.choice, [*found.notes, *columns_left_out(found, joined or self.tables)])
        ]
        warnings = placed(in_order([*notes, *self.findings.warnings]), self.origins)
        return replace(self.tables, notes=warnings, origins=self.origins)


def _name_of(source: Source, plan: Choice) -> str:
    """A file's name. Pasted text has none, and goes by its title if it has one."""
    titles = [cell for row in plan.title_rows for cell in row if cell]
    return names.clean(titles[0])[:80] if titles and stem(source.name) == source.name else stem(source.name)


def _operations_in_use(choice: Choice, choices: Iterable[Choice]) -> set[str]:
    """The operations that the heads name."""
    heads = next((each for each in choices if each.role == "blocks"), None)
    if choice.role != "operations" or heads is None:
        return set()
    at = heads.columns.get("operations")
    cells = heads.headings if at is None else [row[at] for row in heads.rows if at < len(row)]
    return {name for cell in cells if vocabulary.TOTAL.search(cell) for name in names.split_names(cell)}
