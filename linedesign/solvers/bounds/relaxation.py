"""The selection model for any station and any built head: which heads to use, and how many stations of each kind.

Stations with the same copies pool their space. Built heads join as pricing finds them, and the bound allows for all
that have not. A partly used head with too many parts to list has one column that stands for them all.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, compress

import mip
import numpy as np

from linedesign.family.bits import members_of
from linedesign.solvers.bounds.head_pricing import HeadPricing
from linedesign.solvers.bounds.relaxation_columns import Columns, Duals
from linedesign.solvers.bounds.space import Space
from linedesign.solvers.evaluate.arrays import Floats
from linedesign.solvers.evaluate.station_load import Head, Use
from linedesign.solvers.plain.cover.lists import lists_of, owners, split, transpose
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.cover.selection import MOST_INTERIOR_STEPS
from linedesign.solvers.runtime.highs import new_model, run, set_option

# More columns need fewer rounds, but each linear program takes longer. If too few are kept, the rounds go in circles.
_NEW_COLUMNS, _MOST_BUILT_COLUMNS = 400, 3000
# A station beyond the number asked for costs this many times the dearest thing, so the program always has a solution.
_OVERFLOW = 100


class Relaxation:
    def __init__(self, options: Options) -> None:
        self.instance = instance = options.instance
        self.space, cover = Space(instance), options.cover
        self.item_count, self.required = cover.item_count, cover.required
        builder = instance.builder if instance.unlisted else None
        self.pricing = HeadPricing(builder, self.space) if builder else None
        uses, sampled = [options.use(each) for each in range(len(options.uses))], options.sampled_heads
        needed = [len(use.bundles) == 1 or use.head not in sampled for use in uses]
        columns = self._columns(list(compress(uses, needed)), list(compress(split(cover.items), needed)))
        self.listed = columns.with_outlines(sampled)
        self._is_outline = np.array([use.head in sampled for use in self.listed.uses], bool)
        self.bundles_in_outlines = sorted({bundle for head in sampled for bundle in head.bundles})
        self.built = self._built_columns((bundle,) for bundle in members_of(builder.buildable if builder else 0))
        self._singles = len(self.built)
        self.dearest = max(1.0, float(np.abs((self.listed + self.built).scores).max()), instance.station_scores[-1])

    def add_heads(self, sets: Iterable[tuple[int, ...]]) -> None:
        if self.pricing:
            self.built += self._built_columns(sets)

    def duals(self, stations: int | None, weight: float) -> Duals | None:
        """Of the linear program on the columns so far, for so many stations or for any number."""
        program = RelaxedProgram(self, self.listed + self.built, stations, weight, mip.CONTINUOUS)
        # Duals from the interior change less from round to round than those of a vertex, so fewer rounds are needed.
        program.model.lp_method = mip.LP_Method.BARRIERNOCROSS
        set_option(program.model, "ipm_iteration_limit", MOST_INTERIOR_STEPS)
        if run(program.model) != mip.OptimizationStatus.OPTIMAL:
            return None
        items = np.array([row.pi if row else 0.0 for row in program.cover_rows]) * program.scale
        items[self.required :] = np.minimum(items[self.required :], 0)
        items[self.bundles_in_outlines] = np.maximum(items[self.bundles_in_outlines], 0)
        rents = [[max(0.0, -row.pi) if row else 0.0 for row in rows] for rows in program.space_rows]
        return Duals(items, np.array(rents) * program.scale, weight, sum(each.x for each in program.stations))

    def least_for_heads(self, duals: Duals, nodes: int) -> tuple[float, int, int]:
        """The least that a line's heads come to, rent included; the columns that pricing added; and its nodes."""
        reduced, items = duals.reduced(self.listed), lists_of(self.listed.items)
        sizes = np.bincount(owners(items), items.values < self.required, len(self.listed))
        # The gain of an outline could all come from a part with one bundle.
        sizes[self._is_outline & (reduced < 0)] = 1
        least = np.full(self.item_count, np.inf)
        np.minimum.at(least, items.values, (reduced / sizes)[owners(items)])
        added = used = 0
        if self.pricing and self.instance.builder:
            tolerance = 1e-5 * (self.dearest if duals.weight else 1)
            priced = self.pricing.price(duals.items, duals.rents, duals.weight, tolerance, nodes)
            bundles = list(members_of(self.instance.builder.buildable))
            least[bundles] = np.minimum(least[bundles], priced.least[bundles])
            added, used = self._renew(duals, priced.found, tolerance), priced.nodes
        return float(duals.items.sum() + least[: self.required].sum()), added, used

    def bounds(self, duals: Duals, heads: float) -> Floats:
        """For each number of stations, the least score of a line. `heads` is from `least_for_heads`."""
        instance = self.instance
        income = np.where(self.space.capacities.min(axis=1) >= 0, duals.rents.sum(axis=1), -np.inf)
        new = (duals.weight * np.array(instance.station_scores) - income).min()
        reused = sorted((duals.weight * np.array(scores) - income).min() for scores in instance.reuse_scores)
        stations = np.cumsum([0, *reused, *[new] * instance.most_stations])[: instance.most_stations + 1]
        # More than the rounding errors can come to.
        margin = 1e-6 + 1e-11 * (np.abs(duals.items).sum() + instance.most_stations * (income.max() + self.dearest))
        return np.asarray(np.ceil(heads + stations - margin))

    def _renew(self, duals: Duals, found: Iterable[tuple[int, ...]], tolerance: float) -> int:
        """Add the best of the heads found, and make room by dropping the worst. Those of one bundle always stay."""
        fresh = self._built_columns(found)
        known = set(zip(self.built.uses, self.built.copies.tolist(), strict=True))
        reduced = duals.reduced(fresh)
        new = [key not in known for key in zip(fresh.uses, fresh.copies.tolist(), strict=True)]
        best = [each for each in np.argsort(reduced, kind="stable") if new[each] and reduced[each] < -tolerance]
        old = duals.reduced(self.built)
        old[: self._singles] = -np.inf
        kept = np.sort(np.argsort(old, kind="stable")[: self._singles + _MOST_BUILT_COLUMNS])
        self.built = self.built.only(kept) + fresh.only(np.array(best[:_NEW_COLUMNS], np.int64))
        return len(best)

    def _built_columns(self, sets: Iterable[tuple[int, ...]]) -> Columns:
        builder = self.instance.builder
        heads: list[Head] = [head for bundles in sets for head in builder.best_heads(bundles)] if builder else []
        return self._columns([Use(head, head.bundles) for head in heads], [head.bundles for head in heads])

    def _columns(self, uses: list[Use], items: Sequence[Sequence[int]]) -> Columns:
        """Each use with each number of copies that it fits."""
        space = self.space
        times = np.array([self.instance.times(*use) for use in uses], np.int64).reshape(-1, space.capacities.shape[1])
        touched = np.array([space.touched(use.bundles) for use in uses], bool).reshape(-1, len(space.serial_sets))
        parts = []
        for copies, capacities in enumerate(space.capacities, 1):
            fits = (times <= capacities).all(axis=1)
            own = list(compress(uses, fits))
            scores = np.array([use.head.scores[copies - 1] for use in own], float)
            measures = space.measures(touched[fits], times[fits], copies)
            parts.append(Columns(own, list(compress(items, fits)), np.full(len(own), copies), scores, measures))
        return sum(parts[1:], parts[0])


class RelaxedProgram:
    """The model in python-mip, with continuous or with integer variables. Scores are divided by `scale`."""

    def __init__(
        self, relaxation: Relaxation, columns: Columns, stations: int | None, weight: float, kind: str
    ) -> None:
        instance = relaxation.instance
        self.model = model = new_model(instance.task.seed)
        self.scale = 1.0 if kind == mip.INTEGER or not weight else relaxation.dearest / 100
        self._relaxation, self._columns = relaxation, columns
        self.used = [model.add_var(obj=weight * score / self.scale, var_type=kind) for score in columns.scores.tolist()]
        self.stations = [
            model.add_var(
                obj=score / self.scale if weight else 1, var_type=kind, ub=mip.INF if min(capacities) >= 0 else 0
            )
            for score, capacities in zip(instance.station_scores, instance.capacities, strict=True)
        ]
        """[copies - 1]"""
        self.cover_rows = self.each_item_once()
        self.space_rows = [self.space_of_stations(copies) for copies in instance.copies]
        if weight:
            self.reuse_of_installed_stations()
        if weight and kind == mip.CONTINUOUS:
            total = mip.xsum(self.stations) - model.add_var(obj=_OVERFLOW * relaxation.dearest / self.scale)
            model.add_constr(total <= instance.most_stations if stations is None else total == stations)

    def each_item_once(self) -> list[mip.Constr | None]:
        """An outline or a built head can leave a bundle out, so that bundle may be covered twice.

        For built heads this loses nothing, and steadies the duals.
        """
        relaxation, rows = self._relaxation, list[mip.Constr | None]()
        listed = set(chain(*relaxation.listed.items)).difference(relaxation.bundles_in_outlines)
        for item, own in enumerate(split(transpose(lists_of(self._columns.items), relaxation.item_count))):
            total = mip.LinExpr(expr={self.used[each]: 1 for each in own})
            row = total <= 1 if item >= relaxation.required else total == 1 if item in listed else total >= 1
            rows.append(self.model.add_constr(row) if own else None)
        return rows

    def space_of_stations(self, copies: int) -> list[mip.Constr | None]:
        """A row for each measure, unless it is all zeros or the same as an earlier one."""
        own = np.flatnonzero(self._columns.copies == copies)
        rows, seen = [], {np.zeros(len(own)).tobytes()}
        for measure in self._columns.measures[own].T:
            terms = {
                self.used[each]: weight for each, weight in zip(own.tolist(), measure.tolist(), strict=True) if weight
            }
            fresh = measure.tobytes() not in seen
            rows.append(
                self.model.add_constr(mip.LinExpr(expr={**terms, self.stations[copies - 1]: -1}) <= 0)
                if fresh
                else None
            )
            seen.add(measure.tobytes())
        return rows

    def reuse_of_installed_stations(self) -> None:
        instance = self._relaxation.instance
        reuses = [
            [
                self.model.add_var(obj=(old - new) / self.scale)
                for old, new in zip(scores, instance.station_scores, strict=True)
            ]
            for scores in instance.reuse_scores
        ]
        for own in reuses:
            self.model.add_constr(mip.xsum(own) <= 1)
        for index, stations in enumerate(self.stations if reuses else ()):
            self.model.add_constr(mip.xsum(own[index] for own in reuses) <= stations)
