"""The beam's share of a lane: rounds of ever wider passes, which look for lines, improve them and prove them."""

import math
from dataclasses import replace

from linedesign.solvers.auto.beam.passes import Pass, beam_search, widest
from linedesign.solvers.auto.beam.ranking_bonus import ranking_bonus
from linedesign.solvers.auto.beam.sequence import related_sequence
from linedesign.solvers.auto.strategy.search import Search
from linedesign.solvers.auto.strategy.walk import Walk

# Beyond so many units, a wider beam over the whole line gains less than rebuilding parts of it.
_LARGE = 160
# Up to so many units, the best line is found early, and its proof deserves most of the time.
_SMALL = 80
_GROWTH = 3
_REACH = 20


def start_with_simple_options(search: Search) -> None:
    """Partly used heads can have so many options that pricing them all would hold up the first line."""
    if search.line or len(search.cover) < 3000 or not search.options.instance.partial:
        return
    options = search.options.whole_or_single()
    few = search.cover.only(options)
    if few.can_cover:
        backward = not few.pinned
        sequence = related_sequence(few.mirrored() if backward else few, search.rng, urgency=1)
        prices = search.relax(few, rent=few.dearest)
        found = beam_search(
            search.engine, few, Pass(prices, 1, few.most_stations, 8, 1000, backward, None, sequence, _REACH), math.inf
        )
        if found.stations:
            search.offer([options[load].tolist() for load in found.stations], found.score)


class Rounds:
    def __init__(self, search: Search, backward: bool) -> None:
        self.search, self.cover, self.rng = search, search.cover, search.rng
        self.walk = Walk(search)
        self.width = 2
        self._backward = backward
        self.large = self.cover.has_choice and len(self.cover.order) > _LARGE
        self._number = 0
        self._shortest = self.cover.most_stations + 1
        self._easier_end: dict[int, bool] = {}
        """For a number of stations, whether to prove it backward."""
        self.work = 0

    def step(self) -> None:
        search = self.search
        began = search.engine.work
        for backward in (self._backward, not self._backward):
            self._look_for_line(backward)
        if self.width >= 16 and self._limit_bars_the_way():
            self._look_for_short_line(self.cover.most_stations)
        elif self.width >= 16 and not (self.large and search.line):
            self._prove()
        passes = search.engine.work - began
        if search.line or self.walk.line:
            until = search.engine.work + passes * self._walking_share()
            while search.engine.work < until:
                self.walk.step(min(max(self.width // 8, 10), 100) if not self.large else 20 + 5 * self._number)
        self._number += 1
        self.work += search.engine.work - began
        most = 60 if self.large and (search.line or self.walk.line) else widest(self.cover, search.open_counts[-1])
        self.width = min(self.width * _GROWTH, most)

    def _walking_share(self) -> float:
        stations = len(self.search.line or self.walk.line)
        if self.large:
            return 10
        if stations < 9 or self.width < 16:
            return 0
        return 2 if self.cover.has_choice and len(self.cover.order) > _SMALL else 1

    def _look_for_line(self, backward: bool) -> None:
        search, cover = self.search, self.cover
        backward &= not cover.pinned
        counts = search.open_counts
        bonus = search.guide.station_space * ranking_bonus(cover, self.rng, backward)
        sequence = None
        if self.large and (search.line or self._number % 3 != 2):
            ordered = cover.mirrored() if backward else cover
            sequence = related_sequence(ordered, self.rng, self.rng.choice([0.3, 1, 3]))
        width = max(self.width, 12 * self.large)
        plan = Pass(search.guide, counts[0], counts[-1], width, self._budget(), backward, bonus, sequence, _REACH)
        search.run(plan)
        if cover.movable and self._limit_bars_the_way() and not self.walk.line:
            # A line with too many stations is something to start from.
            loose = replace(plan, fewest=1, most=len(cover.order))
            self.walk.line = beam_search(search.engine, cover, loose, math.inf).stations or []

    def _limit_bars_the_way(self) -> bool:
        return not self.search.line and self.cover.most_stations < len(self.cover.order)

    def _look_for_short_line(self, most: int) -> None:
        """With stations as the only cost, the prices can prove that no line has so few."""
        search, nothing = self.search, 0 * self.cover.scores
        free = replace(self.cover, scores=nothing, move_scores=nothing, installed=0, station_score=1.0)
        prices = search.relax(free, rent=1, rounded=2)
        for backward in (self._backward, not self._backward):
            plan = Pass(prices, 1, most, self.width, self._budget(), backward)
            found = beam_search(search.engine, free, plan, most + 1)
            if found.stations:
                self._shortest = len(found.stations)
                search.offer(found.stations, self.cover.highest_score(found.stations))
            search.raise_bounds(0, max(0, int(found.bound) - 1), math.inf)
            if found.stations or found.bound > most:
                return

    def _prove(self) -> None:
        """Search each of the most promising numbers of stations, with prices of its own."""
        search = self.search
        shorter = min(len(search.line), self._shortest) - 1
        if self.cover.has_choice and search.open_counts[0] <= shorter:
            self._look_for_short_line(shorter)
        tried: set[int] = set()
        while len(tried) < 3 and (left := [int(each) for each in search.open_counts if each not in tried]):
            count = min(left, key=lambda each: search.bounds[each])
            search.prices_for(count)
            if search.bounds[count] < search.score:
                tried.add(count)
                self._prove_count(count)

    def _prove_count(self, count: int) -> None:
        """One end of the line is often much the easier to start from. Narrow passes tell which."""
        search, cover = self.search, self.cover
        plan = Pass(search.prices_for(count), count, count, self.width, self._budget(), self._backward)
        if not cover.has_choice:
            search.run(plan)
        elif self.width < 500 or count not in self._easier_end:
            forward = search.run(replace(plan, backward=False)).bound
            if forward < search.score:
                self._easier_end[count] = search.run(replace(plan, backward=True)).bound > forward
        else:
            width = min(self.width * (3 if len(cover.order) <= _SMALL else 1), widest(cover, count))
            search.run(replace(plan, width=width, budget=4 * plan.budget, backward=self._easier_end[count]))

    def _budget(self) -> int:
        """It grows without end, so that a pass is complete at last."""
        return int(1500 + 300 * math.sqrt(self.width) + self._number**4)
