"""Constraints as the chapter writes them: one sum that holds for every station k of a range.

In this form a program can be measured without being built, and without loading a solver.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

ONCE = range(1)
"""The stations of a row, or of a variable, that has no index k."""


@dataclass(frozen=True, eq=False)
class Variable:
    """One column for each station of a range."""

    name: str
    stations: range
    binary: bool = True
    least: int = 0
    most: int = 1


Reading = Callable[[range, int], Iterable[tuple[int, int]]]
"""Which of a variable's stations count in the row for station k, each with a factor."""


def at_k(stations: range, k: int) -> Iterable[tuple[int, int]]:
    return [(k, 1)] if k in stations else []


def k_times(stations: range, k: int) -> Iterable[tuple[int, int]]:
    return [(k, k)] if k in stations else []


def before_k(stations: range, k: int) -> Iterable[tuple[int, int]]:
    return at_k(stations, k - 1)


def up_to_k(stations: range, k: int) -> Iterable[tuple[int, int]]:
    return [(station, 1) for station in range(stations.start, min(stations.stop, k + 1))]


def anywhere(stations: range, _k: int) -> Iterable[tuple[int, int]]:
    return [(station, 1) for station in stations]


class Summand(NamedTuple):
    variable: Variable
    reading: Reading
    coefficient: int = 1


class Rows(NamedTuple):
    terms: Sequence[Summand]
    sense: Literal["<", "=", ">"]
    """Never strict."""
    limit: int
    stations: range = ONCE

    def coefficients(self) -> int:
        """About how many coefficients the rows have together."""
        halves: dict[Reading, int] = {anywhere: 2, up_to_k: 1}
        widths = (len(each.variable.stations) * halves.get(each.reading, 0) // 2 or 1 for each in self.terms)
        return len(self.stations) * sum(widths)
