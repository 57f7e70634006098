"""A file's name or a heading, looked up in the vocabulary."""

import re
from functools import lru_cache
from pathlib import PurePosixPath

from linedesign.tables import limits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.vocabulary import COLUMN_NAMES, key

_TRAILING_UNIT = re.compile(r"(.+?)(?:[\s_]+(?:in|en))?[\s_/,]+([^\s_/,]+)")
_KNOWN = frozenset(vocabulary.IDENTIFIERS.union(*(words for role, words in COLUMN_NAMES.items() if role != "plan")))


def stem(name: str) -> str:
    """A file's name without its folder and its extension."""
    return re.sub(r"\.(csv|tsv|txt|xls[xm]?|ods|zip|alb|in2)$", "", PurePosixPath(name).name, flags=re.I)


def table_named(name: str) -> str | None:
    """The table that a file or sheet is called, exactly or by a synonym."""
    return None if "(" in stem(name) else vocabulary.TABLE_NAMES.get(key(stem(name)))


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
