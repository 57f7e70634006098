"""One more station for each state of a beam: a depth-first search over the station's loads."""

from linedesign.solvers.evaluate.arrays import Ints, inlined
from linedesign.solvers.plain.beam.kernel.beam import lose
from linedesign.solvers.plain.beam.kernel.closing import close, stations_to_come
from linedesign.solvers.plain.beam.kernel.records import (
    BUDGET,
    CEILING,
    DEPTH,
    KIND,
    MOST_BONUS,
    NEXT,
    NODES,
    PARENT,
    SPLIT,
    THRESHOLD,
    TRAIL,
    Beam,
    Guide,
    Rules,
    Scratch,
)
from linedesign.solvers.plain.beam.kernel.state import (
    count_members,
    enter,
    hold_successors,
    join,
    leave,
    list_ready,
    may_join,
    regret,
    release_successors,
)

# Taking up a parent scans all options. So many of them count for one node of work.
_OPTIONS_SCANNED_IN_A_NODE = 32
# One choice may use up this part of the nodes that are left. More goes deeper, but may all go on a dead end.
_PARTS_OF_THE_BUDGET = 3


def expand(rules: Rules, guide: Guide, parents: Beam, queue: Ints, children: Beam, s: Scratch, until: int) -> None:
    """Go on through the queue of parents, and return when it ends or the count of nodes reaches `until`."""
    while s.counts[NEXT] < len(queue) and s.counts[NODES] < until:
        parent = queue[s.counts[NEXT]]
        s.counts[PARENT] = parent
        s.counts[NEXT] += 1
        if parents.bounds[parent] <= s.levels[CEILING]:
            s.counts[NODES] += 1 + len(s.clashes) // _OPTIONS_SCANNED_IN_A_NODE
            s.values[0] = parents.scores[parent] + enter(rules, guide, parents, parent, s)
            _fill_station(rules, guide, parents, children, s)


@inlined
def _fill_station(rules: Rules, guide: Guide, parents: Beam, children: Beam, s: Scratch) -> None:
    """Try each way to fill the parent's next station, slot by slot, going back when a slot has no candidate left.

    A slot takes only the candidates after the one in the slot before, so each set of options comes up once.
    """
    to_come = stations_to_come(rules, guide, s.counts[DEPTH], s.key[-1])
    lead = parents.bonuses[s.counts[PARENT]]
    s.allowances[0] = s.counts[NODES] + s.counts[BUDGET]
    if not list_ready(guide, s):
        lose(s, s.values[0] + to_come)
    filled = 0
    while filled >= 0:
        if s.cursors[filled] < s.ends[filled] and s.counts[NODES] <= s.allowances[filled]:
            option = s.candidates[filled, s.cursors[filled]]
            s.cursors[filled] += 1
            if filled == 0:
                s.counts[KIND] = rules.kinds[option]
            if may_join(rules, s, option) and _place(rules, guide, s, filled, option, to_come, lead):
                filled += 1
                _list_candidates(rules, guide, s, filled, to_come, lead)
                if s.counts[SPLIT] == 0:
                    close(rules, guide, parents, children, s, filled)
            continue
        if s.cursors[filled] < s.ends[filled]:
            lose(s, s.values[filled] + to_come)
        filled -= 1
        if filled >= 0:
            _take_back(rules, s, filled)


@inlined
def _place(rules: Rules, guide: Guide, s: Scratch, slot: int, option: int, to_come: float, lead: float) -> bool:
    """Put the option in the slot, unless that breaks a rule or can lead to nothing worth keeping."""
    value = s.values[slot] + regret(rules, guide, s, option)
    if not _promising(rules, guide, s, slot, option, value + to_come, lead):
        return False
    s.counts[NODES] += 1
    mark = s.counts[TRAIL]
    if count_members(rules, s, option, 1) and s.counts[SPLIT] * int(slot + 1 == rules.slots) == 0:
        value += join(rules, guide, s, option)
        if _promising(rules, guide, s, slot, option, value + to_come, lead):
            s.chosen[slot], s.marks[slot], s.values[slot + 1] = option, mark, value
            s.spaces[slot + 1] = s.spaces[slot] + guide.space[option]
            s.bonuses[slot + 1] = s.bonuses[slot] + guide.bonus[option]
            return True
        leave(rules, s, option, mark)
    count_members(rules, s, option, -1)
    return False


@inlined
def _list_candidates(rules: Rules, guide: Guide, s: Scratch, slot: int, to_come: float, lead: float) -> None:
    """The untried candidates of the slot before that still fit, and the options that waited only for its choice."""
    s.cursors[slot] = s.ends[slot] = 0
    if slot == rules.slots:
        return
    for place in range(s.cursors[slot - 1], s.ends[slot - 1]):
        option = s.candidates[slot - 1, place]
        if may_join(rules, s, option):
            value = s.values[slot] + regret(rules, guide, s, option)
            if _promising(rules, guide, s, slot, option, value + to_come, lead):
                s.candidates[slot, s.ends[slot]] = option
                s.ends[slot] += 1
    release_successors(rules, s, s.chosen[slot - 1], slot)
    left = s.allowances[slot - 1] - s.counts[NODES]
    s.allowances[slot] = s.counts[NODES] + max(left // _PARTS_OF_THE_BUDGET, 2 * rules.slots)


@inlined
def _take_back(rules: Rules, s: Scratch, slot: int) -> None:
    if slot + 1 < rules.slots:
        hold_successors(rules, s, s.chosen[slot])
    leave(rules, s, s.chosen[slot], s.marks[slot])
    count_members(rules, s, s.chosen[slot], -1)


@inlined
def _promising(rules: Rules, guide: Guide, s: Scratch, slot: int, option: int, bound: float, lead: float) -> bool:
    """Whether a station with this option can still lead to a better line, and to a state that the beam would keep."""
    slots_left = rules.slots - slot - 1
    room = guide.station_space + rules.surcharges[s.counts[KIND]] - s.spaces[slot] - guide.space[option]
    bound += max(0.0, room - slots_left * guide.most_space)
    if bound > s.levels[CEILING]:
        return False
    bonus = s.bonuses[slot] + guide.bonus[option]
    if bound - lead - (max(bonus, s.levels[MOST_BONUS]) if slots_left else bonus) >= s.levels[THRESHOLD]:
        lose(s, bound)
        return False
    return True
