"""The rules, as the kernel keeps them: what may join the open station, and what joining changes."""

import math

from linedesign.solvers.evaluate.arrays import NONE, inlined
from linedesign.solvers.plain.beam.kernel.records import (
    DEPTH,
    HASH,
    KIND,
    LEFT,
    SIDES,
    SPLIT,
    TRAIL,
    WORD,
    Beam,
    Guide,
    Rules,
    Scratch,
)


@inlined
def enter(rules: Rules, guide: Guide, parents: Beam, parent: int, s: Scratch) -> float:
    """Set the scratch arrays to the parent's state. Returns a bound on what its open items cost, rent included."""
    for item in range(len(s.covered)):
        change = (parents.keys[parent, item // WORD] >> item % WORD & 1) - s.covered[item]
        if change:
            _flip(rules, s, item, change)
            _change_clashes(rules, s, item, change)
            _change_missing(rules, s, item, change)
    s.key[-1] = parents.keys[parent, -1]
    for measure in range(len(s.work_left)):
        s.work_left[measure] = 0.0
    rest = 0.0
    for item in range(rules.required):
        if not s.covered[item]:
            s.best[item] = rules.performers.starts[item]
            rest += guide.item_prices[item] + _best_share(rules, guide, s, item)
            for measure in range(len(s.work_left)):
                s.work_left[measure] += rules.work[item, measure]
    return rest


@inlined
def list_ready(guide: Guide, s: Scratch) -> bool:
    """List the options whose predecessors are all done. False if some were left out as too far along the sequence."""
    horizon = seen = 0
    # Past the first open item, a covered one uses up a quarter as much of the reach as an open one. The search so
    # cannot run far ahead of an item that it has skipped.
    while horizon < len(guide.sequence) and seen < 4 * guide.reach:
        seen += min(seen, 1) if s.covered[guide.sequence[horizon]] else 4
        horizon += 1
    s.ends[0] = s.cursors[0] = 0
    complete = True
    for option in guide.order:
        if s.clashes[option] == 0 and s.missing[option] == 0:
            if guide.places[option] > horizon:
                complete = False
            else:
                s.candidates[0, s.ends[0]] = option
                s.ends[0] += 1
    return complete


@inlined
def may_join(rules: Rules, s: Scratch, option: int) -> bool:
    """Whether its items are open, its pin and kind allow this station and it keeps the cycle time."""
    kind = s.counts[KIND]
    if kind != rules.kinds[option]:
        return False
    if s.clashes[option] or (rules.pins[option] != NONE and rules.pins[option] != s.counts[DEPTH] + 1):
        return False
    overloaded = False
    for product in range(len(s.load)):
        overloaded |= s.load[product] + rules.times[option, product] > rules.capacities[kind, product]
    return not overloaded


@inlined
def count_members(rules: Rules, s: Scratch, option: int, change: int) -> bool:
    """Inclusion and exclusion: add or take away the option's members. False if an exclusion is then complete."""
    allowed = True
    for index in range(rules.groups.starts[option], rules.groups.starts[option + 1]):
        group = rules.groups.values[index]
        size, before = rules.group_sizes[group], s.members[group]
        s.members[group] += change
        if group < rules.inclusions:
            s.counts[SPLIT] += int(0 < before + change < size) - int(0 < before < size)
        elif before + change == size:
            allowed = False
        elif group >= rules.first_side and before * (before + change) == 0:
            s.counts[SIDES] ^= 1 << group - rules.first_side
    for sides in rules.side_exclusions:
        allowed &= s.counts[SIDES] & sides != sides
    return allowed


@inlined
def regret(rules: Rules, guide: Guide, s: Scratch, option: int) -> float:
    """How much the bound rises with this option, as it had counted on the cheapest option for each of its items."""
    extra = guide.reduced[option]
    for index in range(rules.items.starts[option], rules.items.starts[option + 1]):
        item = rules.items.values[index]
        if item < rules.required:
            extra -= guide.share[rules.performers.values[s.best[item]]]
    return float(extra)


@inlined
def join(rules: Rules, guide: Guide, s: Scratch, option: int) -> float:
    """Cover the option's items. Returns how much dearer the others become: infinity if one has no option left."""
    first, last = rules.items.starts[option], rules.items.starts[option + 1]
    for product in range(len(s.load)):
        s.load[product] += rules.times[option, product]
    for index in range(first, last):
        _flip(rules, s, rules.items.values[index], 1)
    rise = 0.0
    for index in range(first, last):
        item = rules.items.values[index]
        for place in range(rules.performers.starts[item], rules.performers.starts[item + 1]):
            rival = rules.performers.values[place]
            s.clashes[rival] += 1
            if s.clashes[rival] == 1 and rise < math.inf:
                rise += _replace(rules, guide, s, rival)
    return rise


@inlined
def leave(rules: Rules, s: Scratch, option: int, mark: int) -> None:
    """Undo `join`. `mark` is the length that the trail had before it."""
    for product in range(len(s.load)):
        s.load[product] -= rules.times[option, product]
    for index in range(rules.items.starts[option], rules.items.starts[option + 1]):
        _flip(rules, s, rules.items.values[index], -1)
        _change_clashes(rules, s, rules.items.values[index], -1)
    for change in range(s.counts[TRAIL] - 1, mark - 1, -1):
        s.best[s.trail[change, 0]] = s.trail[change, 1]
    s.counts[TRAIL] = mark


@inlined
def release_successors(rules: Rules, s: Scratch, option: int, slot: int) -> None:
    """Precedence: the options that waited only for this one become candidates for the slot."""
    for index in range(rules.items.starts[option], rules.items.starts[option + 1]):
        item = rules.items.values[index]
        for place in range(rules.waiting.starts[item], rules.waiting.starts[item + 1]):
            successor = rules.waiting.values[place]
            s.missing[successor] -= 1
            if s.missing[successor] == 0 and s.clashes[successor] == 0:
                s.candidates[slot, s.ends[slot]] = successor
                s.ends[slot] += 1


@inlined
def hold_successors(rules: Rules, s: Scratch, option: int) -> None:
    for index in range(rules.items.starts[option], rules.items.starts[option + 1]):
        _change_missing(rules, s, rules.items.values[index], -1)


@inlined
def _replace(rules: Rules, guide: Guide, s: Scratch, gone: int) -> float:
    """Find a new best option for each item whose best is gone."""
    rise = 0.0
    for index in range(rules.items.starts[gone], rules.items.starts[gone + 1]):
        item = rules.items.values[index]
        if item < rules.required and not s.covered[item] and rules.performers.values[s.best[item]] == gone:
            s.trail[s.counts[TRAIL], 0], s.trail[s.counts[TRAIL], 1] = item, s.best[item]
            s.counts[TRAIL] += 1
            rise += _best_share(rules, guide, s, item) - guide.share[gone]
    return rise


@inlined
def _best_share(rules: Rules, guide: Guide, s: Scratch, item: int) -> float:
    for place in range(s.best[item], rules.performers.starts[item + 1]):
        if s.clashes[rules.performers.values[place]] == 0:
            s.best[item] = place
            return float(guide.share[rules.performers.values[place]])
    return math.inf


@inlined
def _flip(rules: Rules, s: Scratch, item: int, change: int) -> None:
    s.covered[item] += change
    s.key[item // WORD] ^= 1 << item % WORD
    s.counts[HASH] ^= rules.salts[item]
    if item < rules.required:
        s.counts[LEFT] -= change


@inlined
def _change_clashes(rules: Rules, s: Scratch, item: int, change: int) -> None:
    for place in range(rules.performers.starts[item], rules.performers.starts[item + 1]):
        s.clashes[rules.performers.values[place]] += change


@inlined
def _change_missing(rules: Rules, s: Scratch, item: int, change: int) -> None:
    for place in range(rules.waiting.starts[item], rules.waiting.starts[item + 1]):
        s.missing[rules.waiting.values[place]] -= change
