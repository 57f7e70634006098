"""What stops a sheet from being read at all: a doubt, a missing column, or rows that do not fit the header."""

from collections.abc import Sequence

from linedesign.model.errors import Fault, InputError
from linedesign.tables import limits
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell
from linedesign.tables.matching import headings
from linedesign.tables.matching.choices import NO_HEADER, Choice, flag_or_page
from linedesign.tables.matching.contents import Contents
from linedesign.tables.matching.required import missing_columns


def check_columns_found(choice: Choice) -> None:
    if faults := (choice.sheet.fault,) if choice.sheet.fault else choice.doubts:
        raise InputError(faults)
    if choice.role == "precedence" and {"operation", "before"} <= set(choice.columns):
        remedy = "Choose either before and after, or the operation with its predecessors or successors."
        raise InputError([Fault("The order is given in two ways.", remedy, choice.role, choice.header + 1 or None)])
    if missing := ["task" if each == "operation" else each for each in missing_columns(choice)]:
        found = f"The headings are {headings.quoted(choice.headings)}." if choice.headings else "There is no header."
        message = f"No column was found for {names.join_names(missing)}. {found}"
        flag = f'name it as in --column "HEADING={missing[0]}"'
        remedy = flag_or_page("Rename a heading, or ", flag, "choose the header row and columns")
        raise InputError([Fault(message, remedy, choice.role, choice.header + 1 or None)])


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
