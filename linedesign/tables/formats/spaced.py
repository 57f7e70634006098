"""Text whose columns are set apart by spaces."""

import re
from itertools import pairwise
from statistics import median_high

from linedesign.tables import limits
from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import is_known_heading
from linedesign.tables.formats.sheet import too_large

_LATER_NUMBER = re.compile(r"[^\s,;|]+ (.* )?\d[\d.,:]*( |$)")
_CELL = re.compile(r'"([^"]*)"|((?:[,;] +|[^\s"])+)')
_WIDE_GAP = re.compile(r"\s{2,}|\t")


def is_spaced(sample: str, delimiter: str) -> bool:
    """Most lines have a number after a space, and the likeliest other `delimiter` does not explain them."""
    lines = [line.strip() for line in sample.replace("\u00a0", " ").splitlines() if line.strip()][:60]
    if len(lines) < 2 or any(sum(map(is_known_heading, line.split(delimiter)[:100])) > 1 for line in lines):
        return False
    if all(delimiter in line for line in lines) or " " not in lines[0]:
        return False
    return 3 * sum(bool(_LATER_NUMBER.match(line[:500])) for line in lines) >= 2 * (len(lines) - 1)


def split_rows(name: str, text: str) -> list[list[str]]:
    """If every line has wide gaps, only those set columns apart, and a name may have spaces in it."""
    lines = [line.strip() for line in re.split(r"\r\n?|\n", text.replace("\u00a0", " "))]
    if text.count(" ") > 4 * limits.CELLS or any(line.count(" ") > limits.COLUMNS for line in lines):
        raise too_large("it has too many cells", f"{limits.CELLS:,}, and {limits.COLUMNS:,} in a row", name)
    rows = [[quoted or bare for quoted, bare in _CELL.findall(line)] for line in lines]
    numbers_run_together = any(re.search(r"(^|\s)\d[\d.]* \d", line) for line in lines)
    if all(_WIDE_GAP.search(line) for line in lines if line) and not numbers_run_together:
        return [_WIDE_GAP.split(line) if line else [] for line in lines]
    first = next(at for at, row in enumerate(rows) if row)
    if widths := [len(row) for row in rows[first + 1 :] if row]:
        rows[first] = _whole_headings(rows[first], median_high(widths), max(widths))
    return rows


def _whole_headings(words: list[str], usual: int, widest: int) -> list[str]:
    """`Task ID` is one heading if the header has more words than the rows have cells."""
    if words[0] == "#" and len(words) > usual:
        words = words[1:]
    while len(words) > usual:
        pairs = [at for at, pair in enumerate(pairwise(words[:100])) if is_known_heading(" ".join(pair))]
        # Task and Time are more likely two headings than Task time is one.
        sure = [at for at in pairs if vocabulary.key(words[at + 1]) != "time"]
        if not (sure or (any(pairs) and len(words) > widest)):
            break
        at = (sure or pairs[::-1])[0]
        words = [*words[:at], " ".join(words[at : at + 2]), *words[at + 2 :]]
    return words
