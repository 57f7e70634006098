"""Faults placed where the user can find them: in their own file, row and heading."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from linedesign.model.errors import Fault, Phrase, Term, reworded
from linedesign.tables.cells.labels import stem
from linedesign.tables.checking.validation import Validation, validate
from linedesign.tables.formats.sheet import column_letters
from linedesign.tables.matching.choices import Choice, flag_or_page
from linedesign.tables.rows.extraction import Entry, Extract
from linedesign.tables.table import Origin, Tables

Origins = Mapping[tuple[str, int | None], Origin]


def _sheet_label(choice: Choice, file: str) -> str:
    """What to call its sheet. One that has its table's name goes by that."""
    name = choice.sheet.name
    if stem(name).casefold() == choice.role and (name != file or choice.sheet.lines):
        return choice.role
    return name if name == file or stem(name) != name or not file else f"{file}, sheet {name}"


def origin_of(choice: Choice, file: str, row: int | None, indices: Mapping[str, int]) -> Origin:
    """`indices` has the sheet's column for each of the table's."""
    label = _sheet_label(choice, file)
    if choice.turned:
        letters = column_letters(row - 1) if row else ""
        return Origin(label, None, {"": letters}, {column: at + 1 for column, at in indices.items()})
    return Origin(label, _line(choice, row), {column: choice.title(at) for column, at in indices.items()})


def origins_of(found: Extract, file: str, entries: Iterable[Entry]) -> Iterator[Origin]:
    """Of each entry. Those that come from the same columns share their headings."""
    choice, alike = found.choice, dict[tuple[tuple[str, str], ...], Origin]()
    for row, _, taken_from in entries:
        sources = tuple(taken_from.items()) if taken_from else ()
        if choice.turned or sources not in alike:
            indices = {column: found.indices[key] for column, key in sources if key in found.indices}
            alike[sources] = origin_of(choice, file, row, found.indices | indices)
        first = alike[sources]
        yield first if choice.turned else Origin(first.sheet, _line(choice, row), first.headings)


def _line(choice: Choice, row: int | None) -> int | None:
    return choice.sheet.lines[row - 1] if row and choice.sheet.lines else row


def at_origin(fault: Fault, origin: Origin) -> Fault:
    """Placed in the user's own file, row and heading."""
    if origin.rows is not None:
        return replace(
            fault, sheet=origin.sheet, row=origin.rows.get(fault.column), heading=origin.headings[""] or fault.heading
        )
    return replace(
        fault, sheet=origin.sheet, row=origin.row, heading=fault.heading or origin.headings.get(fault.column, "")
    )


def in_sheet(choice: Choice, file: str, faults: Iterable[Fault]) -> list[Fault]:
    """For faults that count rows as this sheet does. Those of any other stay as they are."""
    return [
        at_origin(each, origin_of(choice, file, each.row, choice.columns)) if each.table == choice.role else each
        for each in faults
    ]


def placed(faults: Iterable[Fault], origins: Origins) -> tuple[Fault, ...]:
    """A cell of a task table goes into several tables, and its fault is given once."""

    def own_words(term: Term) -> str | Term:
        origin = origins.get((term.name, None)) if term.kind == "table" else None
        return origin.sheet if origin and origin.sheet != term.name else term

    found: dict[str, Fault] = {}
    for fault in faults:
        whole = origins.get((fault.table, None))
        origin = origins.get((fault.table, fault.row)) or (whole and whole._replace(row=fault.row))
        if origin and not fault.sheet:
            message, remedy = reworded(fault.message, own_words), reworded(fault.remedy, own_words)
            fault = at_origin(replace(fault, message=message, remedy=remedy), origin)
        found.setdefault(str(fault), fault)
    return tuple(found.values())


def validate_file(tables: Tables) -> Validation:
    """Validate tables that were just read."""
    validation = validate(tables)
    faults = [_in_the_files_terms(fault, tables.origins) for fault in validation.faults]
    warnings = [_with_unit_in_heading(each, tables.origins) for each in validation.warnings]
    return replace(validation, faults=placed(faults, tables.origins), warnings=placed(warnings, tables.origins))


def _with_unit_in_heading(fault: Fault, origins: Origins) -> Fault:
    """A task table has no settings in which to state its unit."""
    is_about_unit = ("tasks", None) in origins and Term("setting", "time_unit") in Phrase(fault.remedy).parts
    return replace(fault, remedy='Put the unit in the heading, as in "Time (s)".') if is_about_unit else fault


def _in_the_files_terms(fault: Fault, origins: Origins) -> Fault:
    tasks = origins.get(("tasks", None))
    if tasks and fault.table == "products" and not fault.value:
        way = flag_or_page("Give it ", "with --cycle-time", "under Cycle time")
        return Fault("A task table does not say the cycle time.", way, fault.table, sheet=tasks.sheet)
    if tasks and Term("setting", "time_unit") in Phrase(fault.remedy).parts:
        message = "The times are not all in one unit, so the unit of the cycle time and of plain numbers is unknown."
        return replace(fault, message=message, remedy='Put that unit in the heading, as in "Time (s)".')
    if plan := origins.get(("plan", None)):
        if fault.table == "products" and not fault.value:
            way = Phrase(
                "Give ",
                Term("flag", "the takt in seconds with --cycle-time, or "),
                "the demand on the Process plan page.",
            )
            return Fault("A process plan does not say the demand.", way, sheet=plan.sheet)
    elif origins and fault.setting == "station_cost" and ("line", None) not in origins:
        remedy = "Add a sheet or file called line with the headings setting and value, or choose it on the Import page."
        return Fault("No table of line settings was found.", remedy, "line")
    return fault
