"""Which table a sheet's name hints at and which column each heading is."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.labels import stem
from linedesign.tables.cells.meanings import HINT, OTHER, USER, Meaning, meaning_of
from linedesign.tables.cells.vocabulary import COLUMN_NAMES, key
from linedesign.tables.formats.sheet import Sheet, column_letters, heading_key
from linedesign.tables.schema import TABLES

IGNORE = "ignore"
IGNORING = vocabulary.keys(f"{IGNORE},none,own,skip")
"""What the user may call a column that is not to be read."""
BY_LETTER = "\n"
"""Starts a key of `Sheet.called` that is a column's letter. No heading's key can."""

_SUPERSEDED = vocabulary.keys("old,alt,ancien,backup,bak,copy,kopie,copie,obsolete,archive")
_HINTS = {word: table for word, table in vocabulary.TABLE_NAMES.items() if TABLES[table].since == 1}
"""A later table must be called by its name: a sheet that is merely like it may be the user's own."""
_TITLE_ROWS, _LEFT_COLUMNS = 50, 60


def table_hinted(name: str) -> str | None:
    """The table that a name such as `03 Blocks (rev C)` or `precedance` suggests."""
    words = [key(word) for word in re.findall(r"[^\W\d_]+", stem(name))]
    hinted = [table for word in words if (table := _HINTS.get(word))]
    near = None if hinted else names.nearest(key(stem(name)), _HINTS, 0.85)
    return hinted[-1] if hinted else _HINTS.get(near or "")


def is_superseded(name: str) -> bool:
    return any(key(word) in _SUPERSEDED for word in re.findall(r"[^\W\d_]+", stem(name)))


def called(sheet: Sheet | None, heading: str, at: int) -> str:
    """The key of what the user calls this column, if anything."""
    if not (sheet and sheet.called):
        return ""
    by_letter = sheet.called.get(BY_LETTER + column_letters(at).casefold(), "") if at >= 0 else ""
    return sheet.called.get(heading_key(heading), by_letter)


def quoted(cells: Iterable[str], most: int = 12) -> str:
    filled = [f'"{names.clean(cell)[:40]}"' for cell in cells if cell]
    return (
        names.join_names(filled[:most]) + (f" and {len(filled) - most} more" if filled[most:] else "") or "no headings"
    )


def meaning(role: str, sheet: Sheet | None, heading: str, at: int) -> Meaning:
    """What the user says of a column, or else what its heading says."""
    name = called(sheet, heading, at)
    if name in COLUMN_NAMES[role]:
        return Meaning(COLUMN_NAMES[role][name], USER)
    # In a project, what the user says may be meant for another table with the same heading.
    if name in IGNORING or (name and role not in TABLES):
        return Meaning("", OTHER)
    return meaning_of(role, heading) if heading else Meaning()


def candidates(role: str, header: Sequence[str], sheet: Sheet | None = None) -> dict[str, list[tuple[int, int]]]:
    """For each column, the headings that are known names of it, as (rank, index), the best first."""
    found: dict[str, list[tuple[int, int]]] = {}
    for index, heading in enumerate(header):
        column, rank = meaning(role, sheet, heading, index)
        if rank < HINT:
            found.setdefault(column, []).append((rank, index))
    return {column: sorted(ranked) for column, ranked in found.items()}


def top_rows(rows: Iterable[Sequence[str]], most: int = _TITLE_ROWS) -> dict[int, Sequence[str]]:
    """The start of the first rows that are not blank, by index: a header is among them."""
    filled = ((index, row[:_LEFT_COLUMNS]) for index, row in enumerate(rows) if any(row))
    return dict(islice(filled, most))
