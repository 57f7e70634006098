"""Closing the open station. That gives a complete line, or a state from which the next station is filled."""

import math

from linedesign.solvers.evaluate.arrays import NONE, inlined
from linedesign.solvers.plain.beam.kernel.beam import admit, lose
from linedesign.solvers.plain.beam.kernel.records import (
    BEST_SCORE,
    CEILING,
    DEPTH,
    KIND,
    LEFT,
    MARGIN,
    MOST_BONUS,
    PARENT,
    THRESHOLD,
    Beam,
    Guide,
    Rules,
    Scratch,
)
from linedesign.solvers.plain.beam.kernel.state import count_members, may_join


@inlined
def stations_to_come(rules: Rules, guide: Guide, depth: int, passed: int) -> float:
    """A bound on what the stations after the first `depth` cost, less the rent that their space can earn.

    `passed` installed stations lie behind, and the others are free to use.
    """
    fewest, most = max(1, guide.fewest - depth), guide.most - depth
    if fewest > most:
        return math.inf
    free = rules.installed - passed
    count = most if guide.station_space > rules.station_score else min(max(free, fewest), most)
    return rules.station_score * max(0, count - free) - guide.station_space * count


@inlined
def close(rules: Rules, guide: Guide, parents: Beam, children: Beam, s: Scratch, filled: int) -> None:
    """Close the station in each way that can be cheapest.

    It is bought new, or reuses the next installed station, or a later one on which one of its heads stands today.
    """
    passed = s.key[-1]
    for choice in range(filled + 2 if passed < rules.installed else 1):
        origin = NONE if choice == 0 else passed if choice == 1 else rules.homes[s.chosen[choice - 2]]
        if choice < 2 or origin > passed:
            s.key[-1] = max(passed, origin + 1)
            _close_as(rules, guide, parents, children, s, filled, origin)
    s.key[-1] = passed


@inlined
def _close_as(rules: Rules, guide: Guide, parents: Beam, children: Beam, s: Scratch, filled: int, origin: int) -> None:
    parent = s.counts[PARENT]
    surcharge = rules.surcharges[s.counts[KIND]]
    extra = rules.station_score + surcharge if origin == NONE else 0.0
    score = parents.scores[parent]
    for slot in range(filled):
        score += rules.scores[s.chosen[slot]]
        if rules.homes[s.chosen[slot]] != origin:
            extra += rules.move_scores[s.chosen[slot]]
    if s.counts[LEFT] == 0:
        _finish(s, filled, score + extra - guide.refund * (guide.station_space + surcharge - s.spaces[filled]))
        return
    to_come = stations_to_come(rules, guide, s.counts[DEPTH] + 1, s.key[-1])
    bound = s.values[filled] - s.spaces[filled] + extra + to_come
    if bound > s.levels[CEILING]:
        return
    bonus = parents.bonuses[parent] + s.bonuses[filled]
    if bound - bonus >= s.levels[THRESHOLD]:
        lose(s, bound)
    elif _rest_fits(rules, guide, s, filled) and not _has_room_for_eager(rules, s, filled):
        lateness = _lateness(rules, guide, s)
        if bound - bonus + lateness < s.levels[THRESHOLD]:
            s.levels[MOST_BONUS] = max(s.levels[MOST_BONUS], s.bonuses[filled])
            admit(children, s, filled, score + extra, bound, bound - bonus + lateness, bonus)
        elif lateness < math.inf:
            lose(s, bound)


@inlined
def _finish(s: Scratch, filled: int, score: float) -> None:
    """The line is complete. If it is the best so far, later lines must beat it by a whole step of score."""
    if score < s.levels[BEST_SCORE]:
        s.levels[BEST_SCORE], s.levels[CEILING] = score, score - 1 + s.levels[MARGIN]
        for slot in range(filled):
            s.winner[slot] = s.chosen[slot]
        s.winner[filled], s.winner[-1] = NONE, s.counts[PARENT]


@inlined
def _rest_fits(rules: Rules, guide: Guide, s: Scratch, filled: int) -> bool:
    """Whether the least work of the items still open fits on the stations that may follow."""
    for measure in range(len(s.work_left)):
        work = s.work_left[measure]
        for slot in range(filled):
            for index in range(rules.items.starts[s.chosen[slot]], rules.items.starts[s.chosen[slot] + 1]):
                work -= rules.work[rules.items.values[index], measure]
        if work > guide.most - s.counts[DEPTH] - 1 + 1e-7:
            return False
    return True


@inlined
def _has_room_for_eager(rules: Rules, s: Scratch, filled: int) -> bool:
    """Whether an eager option would still fit. The same station with it is then at least as good, and is tried too.

    Each slot's untried candidates were copied to the next slot, so only its tried ones need a look.
    """
    for slot in range(filled if filled < rules.slots else -1, -1, -1):
        for place in range((s.ends[slot] if slot == filled else s.cursors[slot]) - 1, -1, -1):
            option = s.candidates[slot, place]
            if rules.eager[option] and may_join(rules, s, option):
                allowed = count_members(rules, s, option, 1)
                count_members(rules, s, option, -1)
                if allowed:
                    return True
    return False


@inlined
def _lateness(rules: Rules, guide: Guide, s: Scratch) -> float:
    """A penalty for the ranking: the likely cost of moving heads whose installed stations now lie behind.

    Infinity if a pin can no longer be met: its item is overdue, or too little is left to fill the stations before it.
    """
    moves = fillers = 0.0
    for item in range(len(rules.deadlines)):
        if not s.covered[item]:
            if rules.deadlines[item] <= s.counts[DEPTH] + 1:
                return math.inf
            fillers += rules.fillers[item]
            if guide.item_homes[item] < s.key[-1]:
                moves += guide.item_move_scores[item]
    return moves if fillers + 1e-7 >= rules.last_pin - s.counts[DEPTH] - 2 else math.inf
