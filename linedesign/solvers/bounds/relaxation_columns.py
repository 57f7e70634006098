"""The columns of the relaxation, each an option with the copies of the station that it is on, and their prices."""

from collections import defaultdict
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

import numpy as np

from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.evaluate.station_load import Head, Use
from linedesign.solvers.plain.cover.lists import lists_of, owners


@dataclass(frozen=True)
class Columns:
    uses: list[Use]
    items: list[Sequence[int]]
    copies: Ints
    scores: Floats
    measures: Floats

    def __len__(self) -> int:
        return len(self.uses)

    def __add__(self, other: "Columns") -> "Columns":
        copies, scores = np.append(self.copies, other.copies), np.append(self.scores, other.scores)
        measures = np.vstack([self.measures, other.measures])
        return Columns(self.uses + other.uses, self.items + other.items, copies, scores, measures)

    def only(self, chosen: Ints) -> "Columns":
        uses, items = [self.uses[each] for each in chosen], [self.items[each] for each in chosen]
        return Columns(uses, items, self.copies[chosen], self.scores[chosen], self.measures[chosen])

    def with_outlines(self, heads: Container[Head]) -> "Columns":
        """For each of these partly used heads, one column in place of those of its single bundles.

        This *outline* covers all that any part of the head does, and takes no more space than any.
        """
        kept, singles = list[int](), defaultdict[tuple[Head, int], list[int]](list)
        for index, (use, copies) in enumerate(zip(self.uses, self.copies.tolist(), strict=True)):
            (singles[use.head, copies] if use.head in heads else kept).append(index)
        if not singles:
            return self
        firsts = self.only(np.array([own[0] for own in singles.values()]))
        outlines = replace(
            firsts,
            uses=[Use(head, head.bundles) for head, _ in singles],
            items=[sorted({item for each in own for item in self.items[each]}) for own in singles.values()],
            measures=np.array([self.measures[own].min(axis=0) for own in singles.values()]),
        )
        return self.only(np.array(kept, np.int64)) + outlines


@dataclass(frozen=True)
class Duals:
    """Any values give a true bound if no rent is negative, nor the price of a bundle in an outline, and no optional
    item's price is positive."""

    items: Floats
    rents: Floats
    """[copies - 1, measure]"""
    weight: float
    """1, or 0 to count stations instead of the score."""
    stations: float
    """How many the linear program took."""

    def reduced(self, columns: Columns) -> Floats:
        items = lists_of(columns.items)
        worth = np.bincount(owners(items), self.items[items.values], len(columns))
        rent = (columns.measures * self.rents[columns.copies - 1]).sum(axis=1)
        return np.asarray(self.weight * columns.scores + rent - worth)
