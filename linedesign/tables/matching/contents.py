"""What a column holds, whatever its heading says: numbers, marks, or the names of other rows."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, islice, pairwise
from typing import Literal

from linedesign.tables import limits
from linedesign.tables.cells import links, names
from linedesign.tables.cells.numerals import is_plain, numeral_or_none
from linedesign.tables.cells.units import unit_named

Order = Literal["predecessors", "successors", "unclear"]

MARKED = frozenset({"x", "×", "✓", "✔", "●", "•", "*", "1", "y", "yes", "ja", "oui", "true"})
UNMARKED = frozenset({"", "0", "n", "no", "nein", "non", "false"}) | names.DASHES
_ROWS, _COLUMNS, _CELLS = limits.ENTRIES["operations"] + 1000, 150, 50_000
"""How much of a sheet is looked at: enough to tell its columns, and quick even for a huge one."""
_MOST = 0.6
"""The share of a column's cells that decides what it is. The rest may be typing errors, totals or a footer."""


def is_time(cell: str) -> bool:
    """Whether it is a number, bare or with a unit of time."""
    written = numeral_or_none(cell) if cell else None
    return written is not None and (
        not written.unit or bool((unit := unit_named(written.unit)) and unit.kind == "time")
    )


class Contents:
    """The rows below a header that have at least two cells. Columns go by their index."""

    def __init__(self, rows: Iterable[Sequence[str]]) -> None:
        self._rows: list[Sequence[str]] = []
        self._references: dict[tuple[int, int], Counter[str]] = {}
        room = _CELLS
        for row in islice(rows, _ROWS):
            if (filled := sum(map(bool, row[:_COLUMNS]))) > 1:
                self._rows.append(row)
                room -= filled
            if room < 0:
                break
        self.height = len(self._rows)
        self.columns = sorted({at for row in self._rows for at, cell in enumerate(row[:_COLUMNS]) if cell})

    def cells(self, at: int) -> list[str]:
        return [row[at] if at < len(row) else "" for row in self._rows]

    def filled(self, at: int) -> list[str]:
        return [cell for cell in self.cells(at) if cell and cell not in names.DASHES]

    def has_times(self, at: int) -> bool:
        cells = self.filled(at)[:200]
        return bool(cells) and sum(is_time(cell) or cell == names.UNCALCULATED for cell in cells) >= _MOST * len(cells)

    def has_marks(self, at: int) -> bool:
        cells = {cell.casefold() for cell in self.cells(at)}
        return bool(cells & MARKED) and cells <= MARKED | UNMARKED

    def is_constant(self, at: int) -> bool:
        return self.height > 1 and len(set(self.filled(at))) == 1

    def is_code(self, at: int) -> bool:
        """Whole numbers that count up, as 1, 2, 3 or 10, 10, 20 do: the numbers of rows, stations or clampings."""
        numbers = [int(cell) for cell in self.filled(at) if cell.isdecimal() and len(cell) < 9]
        steps = {b - a for a, b in pairwise(numbers)}
        counts_groups = steps in ({0, 1}, {0, 10}) and numbers[0] == max(steps)
        return len(numbers) > 2 and (steps in ({1}, {10}) or counts_groups)

    def has_numbers(self, at: int) -> bool:
        cells = self.filled(at)[:200]
        return bool(cells) and sum(map(bool, map(numeral_or_none, cells))) >= _MOST * len(cells)

    def has_names(self, at: int, within: int | None = None) -> bool:
        """Whether its cells tell the rows apart, or those rows that share a cell of the column `within`."""
        groups = self.cells(within) if within is not None else [""] * self.height
        named = [(group, cell) for group, cell in zip(groups, self.cells(at), strict=True) if cell]
        return len(named) >= _MOST * self.height and len(set(named)) == len(named)

    def references(self, at: int, names_at: int) -> Counter[str]:
        """How many of its entries name an `earlier` row, a `later` one, `itself`, something `unknown`, or `none`."""
        if (at, names_at) not in self._references:
            self._references[at, names_at] = self._count_references(at, names_at)
        return self._references[at, names_at]

    def _count_references(self, at: int, names_at: int) -> Counter[str]:
        own = [names.clean(cell).casefold() for cell in self.cells(names_at)]
        known, seen, counts = set(own) - {""}, set(), Counter[str]()
        for name, cell in zip(own, self.cells(at), strict=True):
            listed = links.linked_names(cell.casefold(), known)
            counts["none"] += bool(name) and not listed
            for each in listed:
                is_known = "later" if each in known else "unknown"
                counts["itself" if each == name else "earlier" if each in seen else is_known] += 1
            seen.add(name)
        return counts

    def hits(self, at: int, names_at: int) -> int:
        counts = self.references(at, names_at)
        return counts["earlier"] + counts["later"]

    def is_plain(self, at: int) -> bool:
        """Bare numbers, which may be times or counts even if rows are numbered alike."""
        return all(map(is_plain, self.filled(at)))

    def order(self, at: int, names_at: int) -> Order | None:
        """What a column of other rows' names is. An order has a row without any, and no row that names itself."""
        counts = self.references(at, names_at)
        earlier, later, itself = counts["earlier"], counts["later"], counts["itself"]
        total = earlier + later + itself + counts["unknown"]
        if not earlier + later or total - counts["unknown"] < _MOST * total:
            return None
        if not counts["none"] or itself:
            return None if self.is_plain(at) or self.has_times(at) else "unclear"
        if earlier >= 4 * later:
            return "predecessors"
        if not earlier:
            return None if self.is_plain(at) and counts["unknown"] else "successors"
        return None if self.is_plain(at) and counts["unknown"] else "unclear"

    def only_beside(self, at: int, other: int) -> bool:
        """Whether it is filled only where the other is, as a second column of predecessors is."""
        pairs = zip(self.cells(at), self.cells(other), strict=True)
        return all(links.linked_names(first, ()) or not links.linked_names(cell, ()) for cell, first in pairs)

    def is_grouped(self, at: int) -> bool:
        """Whether equal cells stand together, as the rows of one product do in a routing."""
        runs = [cell for cell, _ in groupby(self.filled(at))]
        return len(runs) == len(set(runs)) > 1
