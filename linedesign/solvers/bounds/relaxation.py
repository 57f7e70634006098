"""The selection model for any station and any built head: which heads to use, and how many stations and units.

Built heads that are too many to list join as pricing finds them, and the bound allows for all that have not. A partly
used head with too many parts to list has one column that stands for them all. Like bundles are counted, not told apart.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import compress

import mip
import numpy as np

from linedesign.family.bits import members_of, union
from linedesign.solvers.bounds.columns import Columns, Duals
from linedesign.solvers.bounds.head_pricing import HeadPricing
from linedesign.solvers.bounds.program import RelaxedProgram
from linedesign.solvers.bounds.space import Space
from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.listing import Listing
from linedesign.solvers.evaluate.lists import lists_of, owners
from linedesign.solvers.evaluate.loads import Use
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.runtime.highs import solve_for_duals

# More columns need fewer rounds, but each linear program takes longer. If too few are kept, the rounds go in circles.
_NEW_COLUMNS, _MOST_BUILT_COLUMNS = 400, 3000
# A station beyond the number asked for costs this many times the dearest thing, so the program always has a solution.
_OVERFLOW = 100


class Relaxation:
    def __init__(self, catalogue: Instance, windows: Windows, most_heads: int) -> None:
        """Up to `most_heads` built heads are listed."""
        singles = Space(catalogue, windows, set(catalogue.bundles.sides))
        twins = _like_bundles(singles, with_the_same_partners=True)
        self.instance = instance = catalogue.with_built_heads(most_heads, twins) or catalogue
        if instance.unlisted:
            twins = _like_bundles(singles, with_the_same_partners=False)
        listing = Listing(instance)
        self.complete, self._required = listing.complete, listing.required
        self._item_of = list(range(listing.item_count))
        """The item that stands for each, which for like bundles is the first of them."""
        for first, *others in twins:
            for bundle in others:
                self._item_of[bundle] = first
        self._demands = np.bincount(self._item_of[: listing.required], minlength=listing.item_count)
        uses, sampled = [listing.use(each) for each in range(len(listing.uses))], listing.sampled_heads
        occupied = {union(instance.bundles.sides, use.bundles) for use in uses}
        self.space = Space(instance, windows, occupied | singles.occupied)
        builder = instance.builder if instance.unlisted else None
        self.pricing = HeadPricing(builder, self.space) if builder else None
        needed = [len(use.bundles) == 1 or use.head not in sampled for use in uses]
        self.listed = self._columns(compress(uses, needed), compress(listing.items, needed)).with_outlines(sampled)
        self._is_outline = np.array([use.head in sampled for use in self.listed.uses], bool)
        self._in_outlines = sorted({bundle for head in sampled for bundle in head.bundles})
        self._buildable = sorted({self._item_of[each] for each in members_of(builder.buildable if builder else 0)})
        self.built = self._built_columns((bundle,) for bundle in self._buildable)
        self._singles = len(self.built)
        scores = np.abs([1.0, *self.listed.scores, *self.built.scores, *self.space.scores])
        self.dearest = float(scores.max())

    def add_heads(self, sets: Iterable[tuple[int, ...]]) -> None:
        if self.pricing:
            self.built += self._built_columns(sets)

    def program(self, columns: Columns, weight: float, kind: str) -> tuple[RelaxedProgram, list[mip.Constr | None]]:
        """With its row for each item. An outline or a built head can leave a bundle out, so that may be covered twice.

        For built heads this loses nothing, and steadies the duals.
        """
        program = RelaxedProgram(self.space, columns, weight, kind)
        exact = {item for use, items in zip(self.listed.uses, self.listed.items, strict=True) for item in items}
        exact = exact.difference(self._in_outlines)
        most = [max(demand, 1) if item in exact else math.inf for item, demand in enumerate(self._demands.tolist())]
        return program, program.cover(self._demands.tolist(), most)

    def duals(self, stations: int | None, weight: float) -> Duals | None:
        """Of the linear program on the columns so far, for so many stations or for any number."""
        scale = self.dearest / 100 if weight else 1
        program, cover = self.program(self.listed + self.built, weight / scale, mip.CONTINUOUS)
        model, total = program.model, mip.xsum(program.stations)
        if weight:
            within = total - model.add_var(obj=_OVERFLOW * self.dearest / scale)
            model.add_constr(within <= self.instance.most_stations if stations is None else within == stations)
        else:
            model.objective = total
        if not solve_for_duals(model):
            return None
        items = np.array([row.pi if row else 0.0 for row in cover]) * scale
        items[self._required :] = np.minimum(items[self._required :], 0)
        items[self._in_outlines] = np.maximum(items[self._in_outlines], 0)
        return self.priced(
            items, np.array([max(0.0, -row.pi) if row else 0.0 for row in program.rows]) * scale, weight, total.x
        )

    def priced(self, items: Floats, rows: Floats, weight: float, stations: float = 0) -> Duals:
        """Like bundles all get the price of the first."""
        return Duals(items[self._item_of], rows, self.space.rents(rows), weight, stations)

    def least_for_heads(self, duals: Duals, nodes: int) -> tuple[float, int, int]:
        """The least that a line's heads come to, rent included; the columns that pricing added; and its nodes."""
        least, added, used = self._least_shares(duals.reduced(self.listed)), 0, 0
        if self.pricing:
            tolerance = 1e-5 * (self.dearest if duals.weight else 1)
            priced = self.pricing.price(duals.items, duals.rents, duals.weight, tolerance, nodes)
            bundles = list(members_of(self.pricing.buildable))
            np.minimum.at(least, np.array(self._item_of)[bundles], priced.least[bundles])
            added, used = self._renew(duals, priced.found, tolerance), priced.nodes
        return float(duals.items.sum() + least[self._item_of[: self._required]].sum()), added, used

    def bounds(self, duals: Duals, heads: float) -> Floats:
        """For each number of stations, the least score of a line. `heads` is from `least_for_heads`."""
        space, counts = self.space, np.arange(self.instance.most_stations + 1)
        reduced, size = duals.weight * np.array(space.scores, float), np.abs(duals.items).sum()
        for row, price in zip(space.rows, duals.rows.tolist(), strict=True):
            heads, size = heads - price * row.limit, size + price * (len(counts) + abs(row.limit))
            for count, weight in row.counts.items():
                reduced[count] += price * weight
        stations = list(space.stations.values())
        # No other count is above the number of stations times their copies.
        others = np.minimum(np.delete(reduced, stations), 0).sum() * len(self.instance.stations.copies)
        margin = 1e-6 + 1e-11 * (size + len(counts) * self.dearest)  # More than the rounding errors can come to.
        return np.asarray(np.ceil(heads + counts * (reduced[stations].min() + others) - margin))

    def worthwhile(self, duals: Duals, slack: float) -> Columns:
        """The listed columns that can be in a line that scores at most `slack` above the bound of these duals."""
        reduced, items = duals.reduced(self.listed), lists_of(self.listed.items)
        shares = np.where(items.values < self._required, self._least_shares(reduced)[items.values], 0)
        excess = reduced - np.bincount(owners(items), shares, len(reduced))
        return self.listed.only(np.flatnonzero(excess <= slack + 1 + 1e-9 * self.dearest))

    def _least_shares(self, reduced: Floats) -> Floats:
        """Split each listed column's reduced score among its required items, and give each item its least share."""
        items = lists_of(self.listed.items)
        sizes = np.bincount(owners(items), items.values < self._required, len(self.listed))
        # The gain of an outline could all come from a part with one bundle.
        sizes[self._is_outline & (reduced < 0)] = 1
        least = np.full(len(self._item_of), np.inf)
        np.minimum.at(least, items.values, (reduced / sizes)[owners(items)])
        return least

    def _renew(self, duals: Duals, found: Iterable[tuple[int, ...]], tolerance: float) -> int:
        """Add the best of the heads found, and make room by dropping the worst. Those of one bundle always stay."""
        fresh = self._built_columns(found)
        reduced, known, best = duals.reduced(fresh), set(_keys(self.built)), list[int]()
        keys = _keys(fresh)
        for each in np.argsort(reduced, kind="stable").tolist():
            if reduced[each] < -tolerance and keys[each] not in known:
                known.add(keys[each])
                best.append(each)
        old = duals.reduced(self.built)
        old[: self._singles] = -np.inf
        kept = np.sort(np.argsort(old, kind="stable")[: self._singles + _MOST_BUILT_COLUMNS])
        self.built = self.built.only(kept) + fresh.only(np.array(best[:_NEW_COLUMNS], np.int64))
        return len(best)

    def _built_columns(self, sets: Iterable[tuple[int, ...]]) -> Columns:
        builder = self.instance.builder
        heads = [head for bundles in sets for head in builder.best_heads(bundles)] if builder else []
        return self._columns((Use(head, head.bundles) for head in heads), (head.bundles for head in heads))

    def _columns(self, uses: Iterable[Use], items: Iterable[Iterable[int]]) -> Columns:
        return Columns.of(self.space, list(uses), [sorted(self._item_of[each] for each in own) for own in items])


def _keys(columns: Columns) -> list[tuple[object, ...]]:
    rows = zip(columns.uses, columns.items, columns.pools.tolist(), strict=True)
    return [(use.head.name, pool, *items) for use, items, pool in rows]


def _like_bundles(space: Space, with_the_same_partners: bool) -> list[list[int]]:
    """Those that only built heads perform, and that neither a head nor a measure tells apart.

    If they also have the same partners, any one can take another's place on a head.
    """
    instance, builder, alike = space.instance, space.instance.builder, defaultdict[object, list[int]](list)
    for bundle in members_of(builder.buildable if builder else 0):
        if builder and not instance.heads_of[bundle] and not instance.bundles.exclusions_of[bundle]:
            partners = builder.partners[bundle] | 1 << bundle
            key = builder.needs[bundle], instance.bundles.products[bundle], space.touches[bundle].tobytes()
            alike[key, partners if with_the_same_partners else partners.bit_count()].append(bundle)
    return [each for each in alike.values() if len(each) > 1]
