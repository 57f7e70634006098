"""Where a sheet's headings are: in a row, in two, down the first column, or nowhere."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import islice

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import is_known_heading, split_heading
from linedesign.tables.cells.meanings import HINT
from linedesign.tables.cells.measures import measures_of
from linedesign.tables.cells.units import unit_named
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.matching import headings
from linedesign.tables.matching.choices import NO_HEADER, WHOLE_PROJECTS, Choice
from linedesign.tables.matching.contents import is_time


def find_header(role: str, sheet: Sheet, header: int | None = None, turned: bool = False) -> Choice:
    """Under the given header row or the likeliest one. It has no columns yet, but for settings without a header."""
    if header is not None:
        return Choice(role, sheet, header, turned=turned)
    if role in WHOLE_PROJECTS:
        return _header_of_a_list(Choice(role, sheet, NO_HEADER, turned=turned))
    choice = Choice(role, sheet, _header_of_a_table(role, sheet))
    return (role == "line" and _settings_without_header(choice)) or choice


def survey(sheets: Iterable[Sheet]) -> list[str]:
    """The likeliest headings of the first sheets, for a refusal."""
    filled = islice((sheet for sheet in sheets if sheet.rows and not sheet.is_blank), 6)
    return [f"{sheet.name} has {headings.quoted(sheet.rows[_header_of_a_table('blocks', sheet)])}" for sheet in filled]


def _header_of_a_table(role: str, sheet: Sheet) -> int:
    """The row with most known headings. In an unknown language, the first one that is wider than a title."""
    rows = headings.top_rows(sheet.rows)
    known = {index: len(headings.candidates(role, row, sheet)) for index, row in rows.items()}
    # On its own, an A is more likely an operation than the French for "to".
    known |= {index: 0 for index, row in rows.items() if known[index] == 1 and "A" in row and role == "precedence"}
    widths = {index: sum(map(bool, row)) for index, row in rows.items()}
    widest = max(widths.values(), default=0)
    wide = [index for index in rows if widths[index] * 2 > widest] or [0]
    best = max(rows, key=lambda index: (known[index], index in wide), default=0)
    if not rows or known[best] >= 2 or (known[best] and (best == wide[0] or widest <= 2)):
        return best
    return wide[0]


def _header_of_a_list(choice: Choice) -> Choice:
    """A task table or a plan often stands in a form, and its headings may be mere hints."""
    role, sheet = choice.role, choice.sheet
    rows = headings.top_rows(choice.rows)
    known = {index: known_in(role, sheet, row) for index, row in rows.items()}
    has_numbers = {index: any(map(is_time, row)) for index, row in rows.items()}
    # A form's title may well say Product and Cycle time, but it has numbers beside them, or none below.
    above_numbers = [index for index in rows if any(has_numbers[later] for later in rows if later > index)]
    best = max(above_numbers or rows, key=lambda index: (len(known[index]) - has_numbers[index], index), default=0)
    if len(known.get(best, ())) < 2 or (has_numbers[best] and not _has_whole_heading(rows[best])):
        best = _row_above_the_numbers(rows, has_numbers)
    # A printed list repeats its header on each page.
    first = next((index for index in rows if _filled(rows[index]) == _filled(rows.get(best, ()))), best)
    return _with_second_row(replace(choice, header=first))


def _settings_without_header(choice: Choice) -> Choice | None:
    if len(headings.candidates("line", choice.headings, choice.sheet)) == 2:
        return None
    for index, row in headings.top_rows(choice.rows).items():
        known = [at for at, cell in enumerate(row) if split_heading(cell)[0] in vocabulary.SETTING_NAMES]
        if len(known) > 1:  # Settings side by side, with their values below.
            return replace(choice, header=index)
        if known and any(row[known[0] + 1 :]):
            bare = replace(choice, header=NO_HEADER)
            return bare.adding("setting", known, "name").adding("value", [known[0] + 1], "name")
    return None


def _filled(row: Sequence[str]) -> dict[int, str]:
    return {at: cell for at, cell in enumerate(row) if cell}


def known_in(role: str, sheet: Sheet, row: Sequence[str], least: int = HINT) -> set[str]:
    """The columns that the cells of a row name or hint at. A single letter is more likely a task."""
    meanings = (headings.meaning(role, sheet, cell, -1) for cell in row if cell[1:] and not is_time(cell))
    return {column for column, rank in meanings if column and rank <= least}


def _has_whole_heading(row: Sequence[str]) -> bool:
    return sum(map(is_known_heading, row)) > 1


def _is_title(row: Sequence[str]) -> bool:
    """Such as `Product:` with its name beside it."""
    filled = [cell for cell in row if cell]
    return bool(filled) and len(filled) % 2 == 0 and filled[0].endswith(":") and not filled[1].endswith(":")


def _row_above_the_numbers(rows: dict[int, Sequence[str]], has_numbers: dict[int, bool]) -> int:
    widths = {index: sum(map(bool, row)) for index, row in rows.items()}
    indices = list(rows)
    for place, index in enumerate(indices):
        above = [
            each for each in indices[:place] if widths[each] > 1 and not (has_numbers[each] or _is_title(rows[each]))
        ]
        is_last_or_followed = all(has_numbers[each] or widths[each] < 2 for each in indices[place + 1 : place + 2])
        if has_numbers[index] and widths[index] > 1 and (above or is_last_or_followed):
            return max(above, key=lambda each: (widths[each], each), default=NO_HEADER)
    return next((index for index in rows if widths[index] > 1), next(iter(rows), NO_HEADER))


def _with_second_row(choice: Choice) -> Choice:
    """Such as `Time` above the names of two models."""
    header, rows = choice.header, choice.rows
    if header == NO_HEADER:
        return choice
    below = rows[header + 1] if header + 1 < len(rows) else ()
    fresh = [at for at, cell in enumerate(below) if cell and cell != choice.heading(at)]
    first = next((at for at, cell in enumerate(choice.headings) if cell), 0)
    is_data = first in fresh or any(is_time(below[at]) for at in fresh)
    are_units = all(unit_named(unit) or measures_of(unit) for unit in (below[at].strip("()[]") for at in fresh))
    if len(fresh) > 1 and not is_data and not are_units:
        return replace(choice, header=header + 1, stacked=True)
    above = rows[header - 1] if header else ()
    says_time = [at for at, cell in enumerate(above) if known_in(choice.role, choice.sheet, [cell]) == {"time"}]
    lacks_time = "time" not in known_in(choice.role, choice.sheet, choice.headings)
    if lacks_time and says_time and says_time[0] > first and not any(map(is_time, above)):
        return replace(choice, stacked=True)
    return choice
