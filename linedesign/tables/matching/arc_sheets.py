"""The sheet or file beside a task table that holds its order."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from linedesign.model.errors import Fault
from linedesign.tables.cells import links, names
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.matching import headings
from linedesign.tables.matching.choices import NO_HEADER, Choice
from linedesign.tables.matching.contents import Contents
from linedesign.tables.matching.whole_sheet import read_as

_NEARLY_ALL = 0.8


def arcs_for(tasks: Choice, sheets: Sequence[Sheet]) -> list[Choice]:
    """Each other sheet that is, or claims to be, a precedence table for these tasks."""
    if "operation" not in tasks.columns or len(sheets) < 2:
        return []
    column = tasks.columns["operation"]
    listed = (row[column] for row in tasks.rows[tasks.header + 1 :] if column < len(row) and row[column])
    place = {names.clean(name): at for at, name in enumerate(listed)}
    others = (sheet for sheet in sheets if sheet is not tasks.sheet and not headings.is_superseded(sheet.name))
    return list(filter(None, (_as_arcs(sheet, place, tasks.has_neighbours) for sheet in others)))


def _as_arcs(sheet: Sheet, place: Mapping[str, int], has_order: bool) -> Choice | None:
    choice = read_as("precedence", sheet)
    if {"before", "after"} <= set(choice.columns) or choice.has_neighbours:
        return choice
    is_named = headings.table_hinted(sheet.name) == "precedence"
    inferred = _by_contents(sheet, place) if is_named or not has_order else None
    # A sheet called Precedence that cannot be read is refused, and never skipped.
    return inferred or (replace(choice, readings=()) if is_named else None)


def _by_contents(sheet: Sheet, place: Mapping[str, int]) -> Choice | None:
    rows = headings.top_rows(sheet.rows)
    first = next((index for index, row in rows.items() if any(cell in place for cell in row)), None)
    if first is None:
        return None
    contents = Contents(sheet.rows[first:])
    lists = {at: [links.linked_names(cell, place) for cell in contents.cells(at)] for at in contents.columns}
    ends = [at for at, cells in lists.items() if _names_tasks(cells, place)]
    if len(ends) != 2:
        return None
    pairs = [(a, b) for left, right in zip(*map(lists.__getitem__, ends), strict=True) for a in left for b in right]
    forwards = sum(place[a] < place[b] for a, b in pairs if a in place and b in place)
    backwards = sum(place[a] > place[b] for a, b in pairs if a in place and b in place)
    if not pairs or max(forwards, backwards) < _NEARLY_ALL * len(pairs):
        return None
    before, after = ends if forwards > backwards else ends[::-1]
    choice = Choice("precedence", sheet, first - 1 if first else NO_HEADER)
    message = f'Going by the cells, the task in "{choice.title(before)}" comes before that in "{choice.title(after)}".'
    # Each task may stand beside its predecessors, of which some have none.
    first_end, second_end = ("before", "after") if all(lists[before]) else ("predecessors", "operation")
    choice = choice.adding(first_end, [before], "guess").adding(second_end, [after], "guess")
    return choice.noting(Fault(message, "If that is wrong, head the columns before and after."))


def _names_tasks(cells: list[list[str]], place: Mapping[str, int]) -> bool:
    listed = [name for cell in cells for name in cell]
    return bool(listed) and sum(name in place for name in listed) >= _NEARLY_ALL * len(listed)
