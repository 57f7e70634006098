"""The order of a plan's operations: that which it implies by listing them, and what follows from any order."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product
from typing import NamedTuple

from linedesign.tables.cells import names
from linedesign.tables.cells.tools import FINAL, HOLE_KINDS, drilling_step
from linedesign.tables.plans.options import Order

ORDERS: dict[Order, str] = {
    "feature": "Each feature's operations as listed, after the milling listed above them on their side",
    "kind": "Each side's operations as listed, but neighbours that drill, or tap, or ream may work at once",
    "side": "Each side's operations as listed, one after another",
    "none": "Any order",
}


class Listed(NamedTuple):
    row: int
    name: str
    side: str
    feature: str
    kind: str
    products: Collection[str]
    """None stands for all."""
    words: str
    """All that describes it and its tool."""

    @property
    def step(self) -> int:
        return drilling_step(self.words) if self.kind == "drill" else FINAL

    def shares_feature(self, other: "Listed") -> bool:
        return bool(self.feature) and names.folded(self.feature) == names.folded(other.feature)


def orders_for(columns: Collection[str]) -> list[Order]:
    """Those that a plan with these columns allows, the likeliest first."""
    return [each for each in ORDERS if each != "feature" or "feature" in columns]


def implied_arcs(rows: Sequence[Listed], order: Order, products: Collection[str]) -> dict[int, list[str]]:
    """The predecessors of each row. Each product has its own chain, which skips what it does not need."""
    earlier: defaultdict[int, list[str]] = defaultdict(list)
    for name in products if order != "none" else ():
        needed = [row for row in rows if not row.products or name in row.products]
        for before, after in _between_barriers(needed, order):
            if before.name not in earlier[after.row]:
                earlier[after.row].append(before.name)
    return dict(sorted(earlier.items()))


def _between_barriers(rows: Sequence[Listed], order: Order) -> Iterator[tuple[Listed, Listed]]:
    """What has no side and no feature, such as washing, works on the whole part and keeps its place in the list."""
    has_sides = any(row.side for row in rows)
    parts: list[list[Listed]] = [[]]
    for row in rows:
        if has_sides and not (row.side or row.feature):
            parts += [[row], []]
        else:
            parts[-1].append(row)
    last: list[Listed] = []
    for part in filter(None, parts):
        arcs = list(_by_feature(part) if order == "feature" else _by_side(part, order))
        firsts, seconds = ({arc[end].row for arc in arcs} for end in (0, 1))
        yield from product(last, (row for row in part if row.row not in seconds))
        yield from arcs
        last = [row for row in part if row.row not in firsts]


def _by_feature(rows: Sequence[Listed]) -> Iterator[tuple[Listed, Listed]]:
    last: dict[str, Listed] = {}
    milled: dict[str, Listed] = {}
    for row in rows:
        feature, side = names.folded(row.feature), names.folded(row.side)
        above = last.get(feature) if feature else None
        if above:
            yield above, row
        if side in milled and not (above and above.side == row.side and above.row >= milled[side].row):
            yield milled[side], row
        last[feature] = row
        if row.kind == "mill":
            milled[side] = row


def _by_side(rows: Sequence[Listed], order: Order) -> Iterator[tuple[Listed, Listed]]:
    sides: defaultdict[str, list[list[Listed]]] = defaultdict(list)
    for row in rows:
        runs = sides[names.folded(row.side)]
        # Two milling or boring operations in a row are often the rough and the finishing cut.
        run = runs[-1] if runs and order == "kind" and row.kind in HOLE_KINDS else []
        if run and (run[0].kind, run[0].step) == (row.kind, row.step) and not any(map(row.shares_feature, run)):
            run.append(row)
        else:
            runs.append([row])
    for runs in sides.values():
        for first, second in pairwise(runs):
            yield from product(first, second)


class Precedence:
    """The rows, each after all that it follows and otherwise as listed. A cycle is left for validation to name."""

    def __init__(self, rows: Sequence[Listed], earlier: Mapping[str, Collection[str]]) -> None:
        self._place = {row.name: at for at, row in enumerate(rows)}
        self.earlier = {name: [each for each in earlier.get(name, ()) if each in self._place] for name in self._place}
        try:
            ordered = list(TopologicalSorter(self.earlier).static_order())
        except CycleError:
            ordered, self.earlier = list(self._place), {name: [] for name in self._place}
        self._ancestors, latest = dict.fromkeys(ordered, 0), dict(self._place)
        for name in ordered:
            for each in self.earlier[name]:
                self._ancestors[name] |= self._ancestors[each] | 1 << self._place[each]
                latest[name] = max(latest[name], latest[each])
        self.rows = [rows[self._place[name]] for name in sorted(ordered, key=latest.__getitem__)]

    def follows(self, row: Listed, other: Listed) -> bool:
        """Directly or through others."""
        return bool(self._ancestors[row.name] >> self._place[other.name] & 1)

    def drills_of_one_hole(self) -> Iterator[tuple[Listed, Listed]]:
        """Pairs that no arc keeps off one head. Without features, a centre drill or a pilot serves the next drills."""
        of_feature: defaultdict[tuple[str, str], list[Listed]] = defaultdict(list)
        waiting: defaultdict[str, list[Listed]] = defaultdict(list)
        """By side, the centre drills and pilots whose holes are not yet drilled to size."""
        last_step: dict[str, int] = {}
        for row in (row for row in self.rows if row.kind == "drill"):
            side, step = names.folded(row.side), row.step
            if step < last_step.get(side, step):  # The next holes begin.
                waiting[side] = [each for each in waiting[side] if each.step < step]
            alike = of_feature[side, names.folded(row.feature)] if row.feature else []
            before = [each for each in waiting[side] if each.step < step and not (row.feature and each.feature)]
            yield from ((each, row) for each in (*alike, *before) if not self.follows(row, each))
            alike.append(row)
            waiting[side] += [row] * (step < FINAL)
            last_step[side] = step
