"""From chosen sheets to tables."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from linedesign.model.errors import Fault, InputError, Phrase, Term
from linedesign.tables import edits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.units import project_unit, unit_named
from linedesign.tables.checking.findings import Cell, Findings, in_order
from linedesign.tables.checking.validation import out_of_reach
from linedesign.tables.formats.sheet import Source, refusal
from linedesign.tables.importing.left_out import columns_left_out, sheets_left_out
from linedesign.tables.importing.notation import Style, settle_numbers
from linedesign.tables.importing.origins import in_sheet, origin_of, origins_of, placed, validate_file
from linedesign.tables.importing.stated_units import with_units
from linedesign.tables.matching.choices import TASKS, WHOLE_PROJECTS, Choice, flag_or_page
from linedesign.tables.matching.header import survey
from linedesign.tables.plans.options import PlanOptions
from linedesign.tables.plans.plan_rows import ProcessPlan
from linedesign.tables.rows import layouts
from linedesign.tables.rows.extraction import Entry, Extract, extract
from linedesign.tables.schema import TABLES, NameKind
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
        message = f"No table of a project, and no task table, was recognised: {'; '.join(survey(source.sheets))}."
        needs = "A project needs sheets called line, products and blocks; a task table, the headings task and time."
        remedy = flag_or_page(f"{needs} Rename them, or ", "give --column HEADING=NAME", "choose them")
        raise refusal(message, remedy, source.name)
    assembly, style = Assembly(source.name), style or Style()
    if choices[0].role in WHOLE_PROJECTS:
        try:
            assembly.read_whole(source, choices, in_order_of_rows, plan or PlanOptions(), style)
        except InputError as error:
            assembly.findings.faults += error.faults
    else:
        for choice in choices:
            assembly.read(choice, choices)
        if in_order_of_rows:
            assembly.findings.warnings.append(Fault("--in-order has no effect: this is a project, not a task table."))
    assembly.adopt_units()
    tables = assembly.finish(style)
    if refusals := out_of_reach(tables):
        raise InputError(placed(refusals, tables.origins))
    if faults := assembly.findings.faults:
        if choices[0].role not in WHOLE_PROJECTS:
            failed = {fault.table for fault in faults} | assembly.unread
            faults += [each for each in validate_file(tables).faults if each.table not in failed]
        raise InputError(placed(in_order(faults), tables.origins))
    return replace(tables, notes=(*source.notes, *sheets_left_out(source, choices, tables), *tables.notes))


class Assembly:
    """Gathers sheets into tables, in the order of the schema. `joined` is an open project that they are to join."""

    def __init__(self, file: str = "", joined: Tables | None = None) -> None:
        self.findings = Findings()
        self.tables = Tables.empty()
        self.extracts: list[Extract] = []
        self.unread: set[str] = set()
        self._file, self._joined = file, joined
        self._origins: dict[tuple[str, int | None], Origin] = {}
        self._delimiters: dict[str, str] = {}
        self._units: dict[str, Mapping[Any, str]] = {}
        """For each table, those that its headings state. For the settings, those in each row's name."""

    def read(self, choice: Choice, choices: Iterable[Choice] = ()) -> None:
        """One table of a project. Its faults are kept, so that the user gets those of all tables at once."""
        name = choice.role
        try:
            with self._placing(choice):
                found = self._extract(choice, _operations_in_use(choice, choices))
                layouts.join_lists(found)
                if name == "operations":
                    layouts.fold_matrix(found, "products", self._names_of("product"))
                elif name == "blocks":
                    layouts.fold_matrix(found, "operations", self._names_of("operation"))
                self._units[name] = layouts.name_settings(found) if name == "line" else found.units
        except InputError as error:
            self.findings.faults += error.faults
            self.unread.add(name)
            return
        self._delimiters[name] = choice.sheet.delimiter
        self._add_rows(found)

    def read_whole(
        self, source: Source, choices: Sequence[Choice], keeps_order: bool, options: PlanOptions, style: Style
    ) -> None:
        """A task table or a plan, and the sheet of its arcs if there is one. Raises InputError at a faulty sheet."""
        choice, *arc_sheets = choices
        with self._placing(choice):
            found = self._extract(choice)
            whole: TaskFamily | ProcessPlan
            if choice.role == TASKS:
                whole = TaskFamily(found, source, arc_sheets)
            else:
                whole = ProcessPlan(found, source, options, style.decimal_mark)
            self._add("precedence", found, whole.arcs())
            for each in arc_sheets:
                with self._placing(each):
                    layouts.tidy_links(arcs := self._extract(each), whole.names)
                    self._add_rows(arcs)
            self._add("precedence", found, whole.arcs_as_listed(keeps_order, bool(self.tables.precedence.rows)))
            from_rows, assumed = whole.completed(self.tables.precedence)
        for name, entries in from_rows.items():
            self._add(name, found, entries)
            self._delimiters[name], self._units[name] = choice.sheet.delimiter, {"time": whole.time_unit}
        for name, table in assumed.items():
            self.tables = self.tables.with_table(name, table)

    def _names_of(self, kind: NameKind) -> set[str]:
        return {name for each in (self._joined, self.tables) if each for name in edits.defined_names(each, kind)}

    def _extract(self, choice: Choice, in_use: Collection[str] = ()) -> Extract:
        self._origins[choice.role, None] = origin_of(choice, self._file, None, choice.columns)
        self.extracts.append(extract(choice, in_use))
        return self.extracts[-1]

    @contextmanager
    def _placing(self, choice: Choice) -> Iterator[None]:
        """An InputError about this sheet leaves with its faults in the user's own file, rows and headings."""
        try:
            yield
        except InputError as error:
            raise InputError(in_sheet(choice, self._file, error.faults)) from error

    def _add_rows(self, found: Extract) -> None:
        """Lists of neighbours become arcs. A sheet of precedence has either those or its own."""
        has_only_lists = found.role == "precedence" and "operation" in found.choice.columns
        if has_only_lists or found.role != "precedence":
            self._add("precedence", found, layouts.take_arcs(found))
        if not has_only_lists:
            self._add(found.role, found, (Entry(*each) for each in found.records.items()), found.columns)

    def _add(self, name: str, found: Extract, entries: Iterable[Entry], columns: Sequence[str] = ()) -> None:
        old, entries = self.tables[name], list(entries)
        records = [*(record for _, record in old.records()), *(each.cells for each in entries)]
        every = tuple(dict.fromkeys([*old.columns, *columns, *(key for each in records for key in each)]))
        cells = tuple(tuple(record.get(column, "") for column in every) for record in records)
        origins = [*(self._origins[name, number] for number in old.numbers), *origins_of(found, self._file, entries)]
        # Rows from two places can share a number. They are then numbered afresh.
        numbers = tuple(dict.fromkeys([*old.numbers, *(each.row for each in entries if each.row)]))
        self.tables = self.tables.with_table(name, table := Table(every, cells, numbers))
        self._origins |= {(name, number): each for number, each in zip(table.numbers, origins, strict=True)}
        if entries:
            whole = origin_of(found.choice, self._file, None, found.indices)
            self._origins.setdefault((name, None), whole if found.choice.turned else origins[-1]._replace(row=None))

    def adopt_units(self) -> None:
        """Where the project names no unit that we know, the heads' headings give it."""
        for column, setting in (("time", "time_unit"), ("cost", "currency")):
            table = "blocks" if self.tables.blocks.rows or self.tables.head_types.is_blank else _PLANNED[column]
            label = self.tables.setting(setting)
            unit = unit_named(self._units.get(table, {}).get(column, ""), label)
            kind = TABLES["blocks"].column(column).kind
            # A price list in thousands says nothing about the station cost.
            if unit and unit.kind == kind and not project_unit(label, kind) and (kind == "time" or unit.size == 1):
                self.tables = edits.set_setting(self.tables, setting, unit.name)
                message = Phrase(
                    "The ", Term("setting", setting), f" is taken to be {unit.name}, as this column's heading says."
                )
                self.findings.warn(Cell(table, None, column, ""), message)

    def finish(self, style: Style) -> Tables:
        """The tables, with their numbers and units written out, and a note on all that was skipped or assumed."""
        joined, as_read = self._joined, self.tables
        tables = settle_numbers(as_read, self._delimiters, style, self.findings, joined)
        for name, units in self._units.items():
            try:
                tables = tables.with_table(name, with_units(name, tables, as_read[name], units, joined, self.findings))
            except InputError as error:
                self.findings.faults += error.faults
        notes = [
            note
            for found in self.extracts
            for note in in_sheet(found.choice, self._file, [*found.notes, *columns_left_out(found, joined or tables)])
        ]
        warnings = placed(in_order([*notes, *self.findings.warnings]), self._origins)
        return replace(tables, notes=warnings, origins=self._origins)


def _operations_in_use(choice: Choice, choices: Iterable[Choice]) -> set[str]:
    """The operations that the heads name."""
    heads = next((each for each in choices if each.role == "blocks"), None)
    if choice.role != "operations" or heads is None:
        return set()
    at = heads.columns.get("operations")
    cells = heads.headings if at is None else [row[at] for row in heads.rows if at < len(row)]
    return {name for cell in cells if vocabulary.TOTAL.search(cell) for name in names.split_names(cell)}
