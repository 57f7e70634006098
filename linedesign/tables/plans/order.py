"""The order that a plan without predecessors implies by listing its operations."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise, product
from typing import Literal, NamedTuple

from linedesign.tables.cells import names

Order = Literal["feature", "kind", "side", "none"]
ORDERS: dict[Order, str] = {
    "feature": "Each feature's operations as listed, after the milling listed above them on their side",
    "kind": "Each side's operations as listed, but neighbours that drill, or tap, or ream may work at once",
    "side": "Each side's operations as listed, one after another",
    "none": "Any order",
}
_HOLES = ("drill", "tap", "ream", "chamfer", "spot-face")
"""Two milling or boring operations in a row are often the rough and the finishing cut."""


class Listed(NamedTuple):
    row: int
    name: str
    side: str
    feature: str
    kind: str
    products: Collection[str]
    """None stands for all."""


def orders_for(columns: Collection[str]) -> list[Order]:
    """Those that a plan with these columns allows, the likeliest first."""
    return [each for each in ORDERS if each != "feature" or "feature" in columns]


def implied_arcs(rows: Sequence[Listed], order: Order, products: Collection[str]) -> dict[int, list[str]]:
    """The predecessors of each row. Each product has its own chain, which skips what it does not need."""
    earlier: defaultdict[int, list[str]] = defaultdict(list)
    for name in products if order != "none" else ():
        needed = [row for row in rows if not row.products or name in row.products]
        for before, after in _by_feature(needed) if order == "feature" else _by_side(needed, order):
            if before.name not in earlier[after.row]:
                earlier[after.row].append(before.name)
    return dict(sorted(earlier.items()))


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
        run = runs[-1] if runs and order == "kind" and row.kind in _HOLES else []
        if run and all(each.kind == row.kind and not (row.feature and each.feature == row.feature) for each in run):
            run.append(row)
        else:
            runs.append([row])
    for runs in sides.values():
        for first, second in pairwise(runs):
            yield from product(first, second)
