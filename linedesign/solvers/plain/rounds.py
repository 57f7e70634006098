"""The beam's share of a lane: rounds of ever wider passes, which look for lines, improve them and prove them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from linedesign.solvers.evaluate.arrays import NONE
from linedesign.solvers.evaluate.lists import split
from linedesign.solvers.plain.beam.passes import Pass, beam_search, widest
from linedesign.solvers.plain.beam.ranking_bonus import ranking_bonus
from linedesign.solvers.plain.beam.sequence import related_sequence
from linedesign.solvers.plain.cover.prices import Prices
from linedesign.solvers.plain.search import Search
from linedesign.solvers.plain.walk import Walk

# Beyond so many bundles, a wider beam over the whole line gains less than rebuilding parts of it.
LARGE = 160
# Up to so many bundles, the best line is found early, and its proof deserves most of the time.
_SMALL = 80
# Each round is this much wider than the last. A smaller factor repeats more work; a larger one overshoots further.
_FIRST_WIDTH, _GROWTH = 2, 3
# A narrower pass proves next to nothing.
_WIDTH_FOR_PROOFS = 16
# From this width on, a small problem is searched for lines only by the passes that also prove.
_WIDTH_FOR_PROOFS_ALONE = 100
# Up to this width a proof is tried from both ends of the line, which shows the end that is easier to start from.
_WIDTH_FOR_BOTH_ENDS = 150
# The widths of a pass over a large problem. More than the second takes seconds and finds no more than the walk.
_LARGE_WIDTHS = 12, 60
# In a large problem a station chooses among this many bundles of a sequence: enough for a choice, and still fast.
_REACH = 20
_COUNTS_PROVEN_IN_A_ROUND = 3
# Pricing more options than this takes over half a second.
_MANY_OPTIONS = 3000
_QUICK_WIDTH, _QUICK_BUDGET = 8, 1000
# A catalogue is crowded with so many options for each item. Packing few of them is quick; more fit more surely.
_CROWDED, _FAVOURED, _FAVOURED_WIDTH = 50, 12, 20
# How strongly a sequence prefers bundles with much behind them to related ones. Each pass draws one.
_URGENCIES = (0.3, 1, 3)
# A shorter line is searched whole in about the time that the walk takes for a part of it.
_STATIONS_WORTH_A_WALK = 9


def start_with_simple_options(search: Search) -> None:
    """Partly used heads can have so many options that pricing them all would hold up the first line."""
    if len(search.cover) < _MANY_OPTIONS or not search.options.instance.partial:
        return
    options = search.options.whole_or_single()
    few = search.cover.only(options)
    if few.can_cover:
        backward = not few.pinned
        sequence = related_sequence(few.mirrored() if backward else few, search.rng, urgency=1)
        prices = search.relax(few, rent=few.dearest)
        plan = Pass(prices, 1, few.most_stations, _QUICK_WIDTH, _QUICK_BUDGET, backward, None, sequence, _REACH)
        found = beam_search(search.engine, few, plan, math.inf)
        if found.stations:
            search.offer([options[load].tolist() for load in found.stations], found.score)


def best_priced_first(search: Search) -> None:
    """A pass over a very large catalogue takes seconds, so first only the options that the prices favour are packed."""
    cover = search.cover
    if len(cover) > _MANY_OPTIONS and len(cover) > _CROWDED * cover.required:
        reduced, performers = search.guide.reduced(cover), split(cover.performers)[: cover.required]
        favoured = [np.array(own)[np.argsort(reduced[own], kind="stable")[:_FAVOURED]] for own in performers]
        found = search.pack(np.unique(np.concatenate(favoured)), _FAVOURED_WIDTH, search.score)
        if found.stations:
            search.offer(found.stations, found.score)


class Rounds:
    def __init__(self, search: Search, backward: bool) -> None:
        """`backward` says from which end of the line to start first."""
        self.search, self.cover, self.rng = search, search.cover, search.rng
        self.walk = Walk(search)
        self.width = _FIRST_WIDTH
        self._backward = backward
        self.large = self.cover.has_choice and len(self.cover.order) > LARGE
        self._small = self.cover.has_choice and len(self.cover.order) <= _SMALL
        self._number = 0
        self._shortest = self.cover.most_stations + 1
        self._easier_end: dict[int, bool] = {}
        """For a number of stations, or NONE for all at once, whether to prove it backward."""
        self._failed_proofs: Counter[int] = Counter()
        self._pieces = self._rounds()

    def step(self) -> None:
        """One pass, or one step of the walk."""
        next(self._pieces)

    def _rounds(self) -> Iterator[None]:
        search, engine = self.search, self.search.engine
        while True:
            work, before = 0, engine.work
            for _ in self._passes():
                work += engine.work - before
                yield
                before = engine.work
            work *= self._walking_share()
            while work > 0:
                before = engine.work
                self.walk.step(self._walking_width())
                work -= engine.work - before
                yield
            self._number += 1
            has_line = search.line or self.walk.line
            most = _LARGE_WIDTHS[1] if self.large and has_line else widest(self.cover, search.open_counts[-1])
            self.width = min(self.width * _GROWTH, most)

    def _passes(self) -> Iterator[None]:
        search = self.search
        if not (self._small and search.line and self.width >= _WIDTH_FOR_PROOFS_ALONE):
            for backward in (self._backward, not self._backward):
                self._look_for_line(backward)
                yield
        if self.width >= _WIDTH_FOR_PROOFS and self._limit_bars_the_way():
            yield from self._look_for_short_line(self.cover.most_stations)
        elif self.width >= _WIDTH_FOR_PROOFS and not (self.large and search.line):
            yield from self._prove()

    def _walking_width(self) -> int:
        """It grows slowly with the rounds, as many narrow steps find more than a few wide ones."""
        return 20 + 5 * self._number if self.large else min(max(self.width // 8, 10), 100)

    def _walking_share(self) -> int:
        """The work of the walk in a round, as a multiple of that of the passes."""
        stations = len(self.search.line or self.walk.line)
        if self.large and stations:
            return 10
        if stations < _STATIONS_WORTH_A_WALK or self.width < _WIDTH_FOR_PROOFS:
            return 0
        return 2 if self.cover.has_choice and not self._small else 1

    def _look_for_line(self, backward: bool) -> None:
        search, cover = self.search, self.cover
        backward &= not cover.pinned
        counts = search.open_counts
        bonus = search.guide.station_space * ranking_bonus(cover, self.rng, backward)
        sequence = None
        # A sequence can hide the only lines there are, so until there is one, every third round does without.
        if self.large and (search.line or self._number % 3 != 2):
            ordered = cover.mirrored() if backward else cover
            sequence = related_sequence(ordered, self.rng, self.rng.choice(_URGENCIES))
        width = max(self.width, _LARGE_WIDTHS[0] * self.large)
        plan = Pass(search.guide, counts[0], counts[-1], width, self._budget(), backward, bonus, sequence, _REACH)
        search.run(plan)
        if cover.movable and self._limit_bars_the_way() and not self.walk.line:
            # A line with too many stations is something to start from.
            loose = replace(plan, fewest=1, most=len(cover.order))
            self.walk.line = beam_search(search.engine, cover, loose, math.inf).stations or []

    def _limit_bars_the_way(self) -> bool:
        return not self.search.line and self.cover.most_stations < len(self.cover.order)

    def _look_for_short_line(self, most: int) -> Iterator[None]:
        """With stations as the only cost, the prices can prove that no line has so few."""
        search, nothing = self.search, 0 * self.cover.scores
        free = replace(self.cover, scores=nothing, move_scores=nothing, installed=0, station_score=1.0)
        free = replace(free, surcharges=0 * free.surcharges)
        prices = search.relax(free, rent=1, rounded=2)
        for backward in (self._backward, not self._backward):
            plan = Pass(prices, 1, most, self.width, self._budget(), backward)
            found = beam_search(search.engine, free, plan, most + 1)
            if found.stations:
                self._shortest = len(found.stations)
                search.offer(found.stations, self.cover.highest_score(found.stations))
            search.raise_bounds(0, max(0, int(found.bound) - 1), math.inf)
            yield
            if found.stations or found.bound > most:
                return

    def _prove(self) -> Iterator[None]:
        """Search each of the most promising numbers of stations, with prices of its own."""
        search = self.search
        if self.cover.has_copies:
            # Lines of many lengths then cost about the same, so one pass takes them all.
            self._prove_counts(search.guide, int(search.open_counts[0]), int(search.open_counts[-1]))
            yield
            return
        shorter = min(len(search.line), self._shortest) - 1
        if self.cover.has_choice and search.open_counts[0] <= shorter:
            yield from self._look_for_short_line(shorter)
        tried: set[int] = set()
        # In a small problem, select and pack settles the longer lines sooner, so the beam keeps to the weakest bound.
        most = 1 if self._small else _COUNTS_PROVEN_IN_A_ROUND
        while len(tried) < most and (left := set(search.open_counts.tolist()) - tried):
            count = min(sorted(left), key=lambda each: search.bounds[each])
            search.prices_for(count)
            if search.bounds[count] < search.score:
                tried.add(count)
                self._prove_counts(search.prices_for(count), count, count)
                yield

    def _prove_counts(self, prices: Prices, fewest: int, most: int) -> None:
        search, cover, count = self.search, self.cover, most if fewest == most else NONE
        plan = Pass(prices, fewest, most, self.width, self._budget(), self._backward)
        if not cover.has_choice:
            search.run(plan)
        elif self.width < _WIDTH_FOR_BOTH_ENDS * (1 if self._small else _GROWTH) or count not in self._easier_end:
            forward = search.run(replace(plan, backward=False)).bound
            if forward < search.score:
                self._easier_end[count] = search.run(replace(plan, backward=True)).bound > forward
        else:
            # From one end only, the same work pays for a wider and more thorough pass. A small problem's proof is
            # near, and each pass that falls short of it is lost, so there the width grows faster still.
            self._failed_proofs[count] += 1
            factor = _GROWTH ** (1 + self._failed_proofs[count]) if self._small else 1
            width = min(self.width * factor, widest(cover, most))
            search.run(replace(plan, width=width, budget=4 * plan.budget, backward=self._easier_end[count]))

    def _budget(self) -> int:
        """The loads to try for each state. It grows without end, so that a pass is complete at last."""
        return int(1500 + 300 * math.sqrt(self.width) + self._number**4)
