"""Which table a sheet's name stands for, which row is its header, and which column each heading is."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice
from pathlib import PurePosixPath

from linedesign.tables import limits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.vocabulary import COLUMN_NAMES, key
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.schema import TABLES

OWN_ENTRIES = {
    "products": "product",
    "operations": "operation",
    "precedence": "operation",
    "blocks": "block",
    "head_types": "head_type",
    "installed": "block",
    "tasks": "operation",
}
"""The column that a heading such as `ID` stands for."""

_TRAILING_UNIT = re.compile(r"(.+?)(?:[\s_]+(?:in|en))?[\s_/,]+([^\s_/,]+)")
_SUPERSEDED = vocabulary.keys("old,alt,ancien,backup,bak,copy,kopie,copie,obsolete,archive")
_KNOWN = frozenset(vocabulary.IDENTIFIERS.union(*COLUMN_NAMES.values()))
_HINTS = {word: table for word, table in vocabulary.TABLE_NAMES.items() if TABLES[table].since == 1}
"""A later table must be called by its name: a sheet that is merely like it may be the user's own."""
_TITLE_ROWS, _LEFT_COLUMNS = 50, 60


def stem(name: str) -> str:
    return re.sub(r"\.(csv|tsv|txt|xls[xm]?|ods|zip|alb|in2)$", "", PurePosixPath(name).name, flags=re.I)


def table_named(name: str) -> str | None:
    """The table that a file or sheet is called, exactly or by a synonym."""
    return None if "(" in stem(name) else vocabulary.TABLE_NAMES.get(key(stem(name)))


def table_hinted(name: str) -> str | None:
    """The table that a name such as `03 Blocks (rev C)` or `precedance` suggests."""
    words = [key(word) for word in re.findall(r"[^\W\d_]+", stem(name))]
    hinted = [table for word in words if (table := _HINTS.get(word))]
    near = None if hinted else names.nearest(key(stem(name)), _HINTS, 0.85)
    return hinted[-1] if hinted else _HINTS.get(near or "")


def is_superseded(name: str) -> bool:
    return any(key(word) in _SUPERSEDED for word in re.findall(r"[^\W\d_]+", stem(name)))


@lru_cache(maxsize=2 * limits.COLUMNS)
def split_heading(heading: str) -> tuple[str, str]:
    """The key and the unit of `Time (s)`, `Zeit in min` or `cost_eur`."""
    text = names.clean(heading[:120])
    found = _TRAILING_UNIT.fullmatch(text)
    if found and unit_named(found[2]):
        return key(found[1]), found[2]
    return key(text), vocabulary.bracketed(text)


def is_known_heading(heading: str) -> bool:
    return split_heading(heading)[0] in _KNOWN


def candidates(role: str, header: Sequence[str]) -> dict[str, list[tuple[int, int]]]:
    """For each column, the headings that may be it, as (rank, index). Rank 0 is its very name."""
    found: dict[str, list[tuple[int, int]]] = {}
    for index, heading in enumerate(header):
        word = split_heading(heading)[0] if heading else ""
        if column := COLUMN_NAMES[role].get(word):
            rank = 0 if heading == column else 1 if word == key(column) else 2
            found.setdefault(column, []).append((rank, index))
        elif word in vocabulary.IDENTIFIERS and role in OWN_ENTRIES:
            found.setdefault(OWN_ENTRIES[role], []).append((3, index))
    return {column: sorted(ranked) for column, ranked in found.items()}


def top_rows(sheet: Sheet) -> dict[int, Sequence[str]]:
    """The start of the first rows that are not blank, by index: a header is among them."""
    filled = ((index, row[:_LEFT_COLUMNS]) for index, row in enumerate(sheet.rows) if any(row))
    return dict(islice(filled, _TITLE_ROWS))


def header_row(role: str, sheet: Sheet) -> int:
    """The row with most known headings. In an unknown language, the first one that is wider than a title."""
    rows = top_rows(sheet)
    known = {index: len(candidates(role, row)) for index, row in rows.items()}
    widths = {index: sum(map(bool, row)) for index, row in rows.items()}
    widest = max(widths.values(), default=0)
    wide = [index for index in rows if widths[index] * 2 > widest] or [0]
    best = max(rows, key=lambda index: (known[index], index in wide), default=0)
    if not rows or known[best] >= 2 or (known[best] and (best == wide[0] or widest <= 2)):
        return best
    return wide[0]
