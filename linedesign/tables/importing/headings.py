"""Which table a sheet's name hints at, which row is its header, and which column each heading is."""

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


def survey(sheets: Iterable[Sheet]) -> list[str]:
    """The likeliest headings of the first sheets, for a refusal."""
    filled = islice((sheet for sheet in sheets if sheet.rows and not sheet.is_blank), 6)
    return [f"{sheet.name} has {quoted(sheet.rows[header_row('blocks', sheet)])}" for sheet in filled]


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


def header_row(role: str, sheet: Sheet) -> int:
    """The row with most known headings. In an unknown language, the first one that is wider than a title."""
    rows = top_rows(sheet.rows)
    known = {index: len(candidates(role, row, sheet)) for index, row in rows.items()}
    # On its own, an A is more likely an operation than the French for "to".
    known |= {index: 0 for index, row in rows.items() if known[index] == 1 and "A" in row and role == "precedence"}
    widths = {index: sum(map(bool, row)) for index, row in rows.items()}
    widest = max(widths.values(), default=0)
    wide = [index for index in rows if widths[index] * 2 > widest] or [0]
    best = max(rows, key=lambda index: (known[index], index in wide), default=0)
    if not rows or known[best] >= 2 or (known[best] and (best == wide[0] or widest <= 2)):
        return best
    return wide[0]
