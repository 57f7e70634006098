"""A file's name or a heading, looked up in the vocabulary."""

import re
from functools import lru_cache
from pathlib import PurePosixPath

from linedesign.tables import limits
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.measures import measures_of
from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.vocabulary import COLUMN_NAMES, key

_TRAILING_UNIT = re.compile(r"(.+?)(?:[\s_]+(?:in|en))?[\s_/,]+([^\s_/,]+)")
_STARTS_A_UNIT = re.compile(r"[x×]? ?\d|([µμumc]?m|inch|thou|ft)[/·* ]", re.IGNORECASE)
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_SYMBOLS = vocabulary.keys("f,fn,fz,vf,vc,n,z,d,l,ø,max")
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


@lru_cache(maxsize=4096)
def measure_heading(heading: str) -> tuple[str, str]:
    """The words and the unit of `Feed (µm/rev)`, `Hub in mm` or `RPM`. A unit that we do not know is given whole."""
    text = re.sub(" ?/ ?", "/", names.clean(heading[:120]).translate(_WIDE_BRACKETS))
    unit = vocabulary.bracketed(text)
    if vocabulary.key(unit) in _SYMBOLS:
        text, unit = re.sub(r"[()\[\]]", " ", text).strip(), ""
    if unit:
        text = re.sub(rf"[(\[] ?{re.escape(unit)} ?[)\]]", "", text).strip()
    elif len(text) > 1 and measures_of(text):
        return "", text
    for gap in re.finditer(r"[ _,/]+", text):
        label, rest = text[: gap.start()], text[gap.end() :].replace("_", "/")
        if _STARTS_A_UNIT.match(rest) or (
            measures_of(rest) and not rest.casefold().startswith(("per ", "pro ", "par "))
        ):
            return label, f"{rest} {unit}".strip()
    return text, unit


def is_known_heading(heading: str) -> bool:
    return split_heading(heading)[0] in _KNOWN
