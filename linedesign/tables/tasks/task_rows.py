"""Which rows of a task table are tasks. The others are totals, headings, a form's blank lines or its footer."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise, takewhile

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.numerals import UnreadableError, numeral
from linedesign.tables.cells.words import TOTAL, Words, words_of
from linedesign.tables.matching.choices import NO_HEADER
from linedesign.tables.rows.extraction import Extract

_CODE = re.compile(r"\w{1,2}|[\w#.-]*\d[\w.-]*|[^\W\d]+ \d+")
_OUTLINE_NUMBER = re.compile(r"\d+(\.\d+)*\.?")
_FOOTER_WORDS = Words(
    "takt* cycle time times efficiency balance balancing delay loss idle number no of stations workstations operators "
    "theoretical minimum min max average demand output target line work content available per day shift rate "
    "prepared checked approved reviewed issued by date signature sign page rev revision remarks remark notes note "
    "comments s sec seconds minutes erstellt geprüft freigegeben von datum unterschrift bemerkungen seite"
)
_FIGURES = Words(
    "takt ct tt cycle time average avg mean max maximum min minimum bottleneck target efficiency demand volume share"
)
_LEVEL = Words("level ebene* niveau")
_SECTION = Words("station workstation ws operator zone section group poste")
_ROUNDING = 0.01
"""By this share a row that is called a total may miss the sum, as its parts are often rounded."""

_LONGEST_RUN = 100
"""Of the rows beside a total that are tried as its parts, besides whole sections."""

Times = tuple[float, ...]


@dataclass
class Row:
    number: int
    name: str
    label: str
    """Its name, or its other words if the name is a mere code."""
    times: list[str]
    predecessors: list[str]
    successors: list[str]
    outline: str = ""
    is_linked: bool = False
    """Whether it names another row, or another names it."""
    values: Times = field(init=False)

    def __post_init__(self) -> None:
        self.values = tuple(map(_value, self.times))

    @property
    def has_time(self) -> bool:
        return any(self.values)


def _value(cell: str) -> float:
    try:
        written = numeral(cell)
        return float(written.clock_readings()[0] if written.is_clock else written.value())
    except UnreadableError:
        return 0


def _is_code(name: str) -> bool:
    return bool(_CODE.fullmatch(name))


def _is_figure(row: Row) -> bool:
    """Such as `Takt time` or `Demand`."""
    return bool(words := words_of(row.name)) and all(word in _FIGURES for word in words)


def _names_a_section(row: Row) -> bool:
    """`Station 2` has the shape of a task's code."""
    return _is_code(row.label) and _SECTION.any_in(row.label)


def _sum(rows: Sequence[Row]) -> Times:
    return tuple(map(sum, zip(*(row.values for row in rows), strict=True)))


def _is_close(row: Row, total: Times, share: float = 1e-6) -> bool:
    pairs = [(own, summed) for own, summed in zip(row.values, total, strict=False) if own]
    return bool(pairs) and all(abs(own - summed) <= share * own for own, summed in pairs)


class Sieve:
    """Drops the rows that are no tasks, each with a note. A row that is linked to another is always a task."""

    def __init__(self, rows: list[Row], found: Extract) -> None:
        self.rows, self._found = rows, found
        self._kept: set[int] = set()
        named = [row for row in rows if row.name]
        linked = [row for row in named if row.is_linked]
        gaps = [row.number for above, row in pairwise(rows) if row.number > above.number + 1]
        self._last_gap = max(gaps, default=math.inf)
        self._first_gap = min(gaps, default=0)
        self._has_order = bool(linked)
        self._has_codes = 2 * sum(_is_code(row.name) for row in linked or named) > len(linked or named)
        self._has_labels = 2 * sum(row.label != row.name for row in named) > len(named)

    def tasks(self) -> list[Row]:
        self._drop_summaries()
        self._drop({row.number for row in self.rows if self._is_blank_line(row)}, "a row without a task")
        if self._found.choice.header == NO_HEADER:
            titles = takewhile(lambda row: self._is_footer(row, row.number < self._first_gap), self.rows)
            self._drop({row.number for row in titles}, "a title")
        self._drop_footer()
        self._drop({row.number for row in self.rows if self._is_odd(row) and _is_figure(row)}, "a figure of the line")
        self._drop_totals()
        self._drop_footer()
        self._drop_plain_sums()
        untimed = (row for row in self.rows if row.name and not (row.is_linked or any(row.times)))
        headings = [row for row in untimed if self._is_odd(row) or _names_a_section(row)]
        self._drop({row.number for row in headings}, "a heading or a remark")
        self._note_strays()
        return self.rows

    def _note_strays(self) -> None:
        """A figure in an unknown language, or among worded names, cannot be told from an unlinked task."""
        for row in (row for row in self.rows if row.name and not row.is_linked and row.number not in self._kept):
            if _is_figure(row) or self._is_odd(row):
                self._keep(row, "This row is unlike the others.", "no task")

    def _drop(self, numbers: set[int], what: str) -> None:
        for number in sorted(numbers):
            self._found.skip(number, what, list(self._found.records[number].values()))
        self.rows = [row for row in self.rows if row.number not in numbers]

    def _is_odd(self, row: Row) -> bool:
        """Unlinked, and without a code such as the tasks have."""
        return not row.is_linked and (not row.name or (self._has_codes and not _is_code(row.name)))

    def _is_blank_line(self, row: Row) -> bool:
        is_bare = not row.name or (self._has_labels and row.label == row.name and _is_code(row.name))
        is_unread = any(cell and _value(cell) == 0 and re.search("[1-9]", cell) for cell in row.times)
        return is_bare and not (row.is_linked or row.has_time or is_unread)

    def _drop_summaries(self) -> None:
        """An outline's row with children. Its links pass to them."""
        has_outline = any(row.outline for row in self.rows)
        numbers = [row.outline if has_outline else row.name for row in self.rows]
        are_levels = has_outline and _LEVEL.any_in(self._found.title("outline"))
        children = {at: list(_children(numbers, at, are_levels)) for at in range(len(numbers))}
        leaves: dict[int, list[Row]] = {}
        for at in (at for at in children if children[at]):
            row, own = self.rows[at], [self.rows[each] for each in children[at] if not children[each]]
            # Without a column for the outline, 4.1 may as well be a task that was put in after 4.
            if has_outline or not row.has_time or _is_close(row, _sum(own), _ROUNDING):
                leaves[row.number] = own
            else:
                self._keep(row, "Its number has sub-numbers, but its time is not their sum.")
        for row in (row for row in self.rows if row.number in leaves):
            self._pass_links(row, leaves[row.number])
        self._drop(set(leaves), "an outline's summary of the rows below it")

    def _pass_links(self, summary: Row, leaves: list[Row]) -> None:
        for leaf in leaves:
            leaf.predecessors += summary.predecessors
            leaf.successors += summary.successors
            leaf.is_linked = True
        if any(leaf.name == summary.name for leaf in leaves):
            return
        for row in self.rows:
            for listed in (row.predecessors, row.successors):
                if summary.name in listed:
                    others = [] if row in leaves else [leaf.name for leaf in leaves]
                    listed[:] = [*(name for name in listed if name != summary.name), *others]

    def _drop_footer(self) -> None:
        footer = takewhile(lambda row: self._is_footer(row, row.number >= self._last_gap), self.rows[:0:-1])
        self._drop({row.number for row in footer}, "a footer")

    def _is_footer(self, row: Row, beyond_gap: bool) -> bool:
        """For a row at the table's edge, perhaps beyond a blank row."""
        if row.is_linked or not row.name or (_is_code(row.name) and len(row.name) < 4):
            return False
        words, stands_out = words_of(row.name), beyond_gap or self._is_odd(row)
        if row.name.endswith(":") or (": " in row.name and not row.has_time):
            return True
        if all(word in _FOOTER_WORDS or word.isdecimal() for word in words) and not _is_code(row.name):
            return stands_out or len(words) > 1
        return (stands_out and not any(row.times) and not _is_code(row.name)) or (
            beyond_gap and self._is_odd(row) and not row.has_time
        )

    def _drop_totals(self) -> None:
        """Rows that stand out by their words or their lack of a code, and hold the sum of rows beside them."""
        called = {at for at, row in enumerate(self.rows) if not row.is_linked and TOTAL.any_in(row.label)}
        suspects = called | {at for at, row in enumerate(self.rows) if self._is_odd(row)}
        runs, totals = _Runs(self.rows, suspects), set()
        bounds = [-1, *sorted(suspects), len(self.rows)]
        for above, at, below in zip(bounds, bounds[1:], bounds[2:], strict=False):
            row = self.rows[at]
            sections = [(above + 1, at), (0, at), (at, below), (at, len(self.rows))]
            nearby = range(max(at - _LONGEST_RUN, 0), min(at + _LONGEST_RUN, len(self.rows)) + 1)
            shorter = [(min(at, end), max(at, end)) for end in nearby]
            if at not in called:
                is_total = runs.add_up_to(row, sections)
                if not is_total and runs.add_up_to(row, shorter):
                    self._keep(row, "Its time is the sum of the rows beside it.")
            else:
                sections += shorter
                is_total = bool(vocabulary.TOTAL.fullmatch(row.label)) or not row.has_time
                is_total = is_total or any(_is_close(row, runs.sum(*each), _ROUNDING) for each in sections)
            if is_total:
                totals.add(row.number)
            elif at in called and any(word in TOTAL for word in (words_of(row.label)[0], words_of(row.label)[-1])):
                message = "This looks like a total, but is not the sum of the rows beside it."
                self._found.refuse(
                    row.number, "operation", message, "Delete the row, or rename it if it is a task.", row.label
                )
        self._drop(totals, "a total")

    def _drop_plain_sums(self) -> None:
        """Where every name is words, one sum may be chance. Sums that account for the whole table are not."""
        for rows in (self.rows, self.rows[::-1]):
            sums, parts, total = [], 0, (0.0,) * max((len(row.times) for row in rows), default=0)
            for row in rows:
                is_worded = not _is_code(row.label) or _names_a_section(row)
                if parts > 1 and not row.is_linked and is_worded and _is_close(row, total):
                    sums.append(row)
                    parts, total = 0, (0.0,) * len(total)
                else:
                    parts, total = parts + 1, tuple(map(sum, zip(total, row.values, strict=True)))
            if sums and not parts and (len(sums) > 1 or len(rows) > (3 if self._has_order else 4)):
                self._drop({row.number for row in sums}, "the sum of the rows beside it")
                return
            for row in sums:
                self._keep(row, "Its time is the sum of the rows beside it.")

    def _keep(self, row: Row, why: str, what: str = "a total") -> None:
        self._kept.add(row.number)
        self._found.note(row.number, f"{why} It is read as a task.", f"If it is {what}, delete the row.", row.name)


def _children(numbers: list[str], at: int, are_levels: bool) -> Iterator[int]:
    own = numbers[at]
    if not _OUTLINE_NUMBER.fullmatch(own):
        return
    prefix = own.rstrip(".").removesuffix(".0") + "."
    for later in range(at + 1, len(numbers)):
        other = numbers[later]
        is_deeper = own.isdecimal() and other.isdecimal() and (len(other), other) > (len(own), own)
        if not (is_deeper if are_levels else other.startswith(prefix) and other != own):
            return
        yield later


class _Runs:
    """Sums of neighbouring rows, from index `start` up to `end`, without those that are left out."""

    def __init__(self, rows: Sequence[Row], left_out: set[int]) -> None:
        counted = [at not in left_out for at in range(len(rows))]
        columns = zip(*(row.values for row in rows), strict=True)
        self._counts = [0, *accumulate(counted)]
        self._sums = [[0, *accumulate(a * b for a, b in zip(each, counted, strict=True))] for each in columns]

    def add_up_to(self, row: Row, runs: Iterable[tuple[int, int]]) -> bool:
        """Whether any of these runs has several rows, and exactly the row's time."""
        several = ((start, end) for start, end in runs if self._counts[end] - self._counts[start] > 1)
        return any(_is_close(row, self.sum(*each)) for each in several)

    def sum(self, start: int, end: int) -> Times:
        return tuple(column[end] - column[start] for column in self._sums)
