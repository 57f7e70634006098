"""What stops a sheet from being read at all: a doubt, a missing column, or rows that do not fit the header."""

from collections.abc import Sequence

from linedesign.model.errors import Fault, InputError
from linedesign.tables import limits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.labels import split_heading
from linedesign.tables.checking.findings import Cell
from linedesign.tables.importing import headings
from linedesign.tables.importing.choices import NO_HEADER, PROCESS_PLAN, TASKS, Choice, flag_or_page, targets, way_out
from linedesign.tables.importing.contents import Contents
from linedesign.tables.schema import TABLES


def check_columns_found(choice: Choice) -> None:
    if faults := (choice.sheet.fault,) if choice.sheet.fault else choice.doubts:
        raise InputError(faults)
    if not (missing := _missing(choice)):
        return
    contents = Contents(choice.rows[choice.header + 1 :])
    example = next(
        (
            at
            for at in choice.unused(contents)
            if missing[0] not in ("time", "stroke", "feed") or contents.has_times(at)
        ),
        None,
    )
    flag = way_out("HEADING" if example is None else choice.title(example), missing[0])
    found = f"The headings are {headings.quoted(choice.headings)}." if choice.headings else "There is no header."
    message = f"No column was found for {names.join_names(missing)}. {found}"
    remedy = flag_or_page("Rename a heading, or ", f"name it as in {flag}", "choose the header row and columns")
    raise InputError([Fault(message, remedy, choice.role, choice.header + 1 or None)])


def _missing(choice: Choice) -> list[str]:
    """The columns without which the sheet cannot even be a draft."""
    if choice.role == TASKS:
        return [name for column, name in (("operation", "task"), ("time", "time")) if column not in choice.columns]
    if choice.role == PROCESS_PLAN:
        lacking = [column for column in ("stroke", "feed") if column not in choice.columns]
        return [] if len(lacking) == 2 and "time" in choice.columns else lacking
    if choice.role == "line" and (choice.columns or not _settings_side_by_side(choice)):
        return [column for column in targets("line") if column not in choice.columns]
    if choice.role == "precedence" and "operation" in choice.columns:
        return [] if choice.has_neighbours else ["predecessors"]
    if choice.columns or choice.role == "line":
        return []
    schema = TABLES.get(choice.role)
    return [each.name for each in (schema.columns if schema else ()) if each.required] or list(targets(choice.role)[:2])


def _settings_side_by_side(choice: Choice) -> bool:
    return any(split_heading(cell)[0] in vocabulary.SETTING_NAMES for cell in choice.headings)


def check_rows(choice: Choice, body: dict[int, Sequence[str]]) -> None:
    role, width = choice.role, len(choice.headings)
    if len(body) * max(map(len, body.values()), default=0) > limits.CELLS:
        raise InputError([Fault(f"There are more than {limits.CELLS:,} cells.", "Delete unused columns.", role)])
    faults, runs_on = [], _has_unheaded_predecessors(choice, body)
    for number, row in body.items():
        if max(map(len, row)) > limits.CELL_LENGTH:
            message = f"A cell has more than {limits.CELL_LENGTH:,} characters."
            faults.append(Fault(message, "Shorten it.", role, number))
        elif choice.sheet.delimiter and choice.header != NO_HEADER and any(row[width:]) and not runs_on:
            message = f"The row has {len(row)} cells, but the header has {width}."
            remedy = f'Put quotation marks around a list or number that has "{choice.sheet.delimiter}" in it.'
            faults.append(Cell(role, number, "", choice.sheet.delimiter.join(row)).fault(message, remedy))
    if faults:
        raise InputError(faults[: limits.FAULTS_PER_TABLE])


def _has_unheaded_predecessors(choice: Choice, body: dict[int, Sequence[str]]) -> bool:
    """Cells beyond the header may also come from a decimal comma. Then they do not all name earlier rows."""
    lists, width = choice.indices("predecessors"), len(choice.headings)
    if "operation" not in choice.columns or max(lists, default=0) < width:
        return False
    contents = Contents(body.values())
    counts = (contents.references(at, choice.columns["operation"]) for at in lists)
    all_taken = all(at in lists for at in contents.columns if at >= width)
    return all_taken and not any(each["later"] or each["itself"] or each["unknown"] for each in counts)
