"""Whether a station's heads keep its rules, and what it then scores. This is the one place for those rules in a search.

Precedence, inclusions and exclusions of operations or blocks relate single heads, and are left to the caller.
"""

from typing import NamedTuple

from linedesign.solvers.evaluate.arrays import NONE, Ints, Records, compiled, inlined

SEQUENTIAL, PARALLEL, MIXED, BY_SIDE = range(4)


class Limits:
    activation: int
    slots: int
    most_units: int
    turret_slots: int
    """1 if there are no turrets."""
    index_time: int
    no_side: int
    """The bit of the unit for heads that occupy no side."""
    unit_score: int
    turret_score: int


class Rules(NamedTuple):
    """What the evaluator reads. An *origin* is the installed station that is reused; the last, NONE, is a new one."""

    limits: Limits
    capacities: Ints
    """[copies - 1, product]"""
    origins: Ints
    """[origin]: its copies, its sides with a unit and with a turret, and then its own score by copies."""
    block_scores: Ints
    """[block, at home or moved, copies - 1]"""
    side_exclusions: Ints


COPIES, UNIT_SIDES, TURRET_SIDES, SCORES = range(4)
"""The columns of `Rules.origins`."""


class Mounted:
    """A head on a station. For a product it takes `time` × its weight, which is NONE if it does not run."""

    next: int
    """The station's next head, in the order of their steps."""
    step: int
    block: int
    """NONE for a built head."""
    home: int
    score: int
    """Of a built head."""
    time: int
    sides: int
    stages: int
    on_turret: int
    pin: int


class Tally:
    """What a station's heads come to."""

    heads: int
    units: int
    """A bit set of sides, as are the next two."""
    turrets: int
    stages: int
    pin: int
    copies: int
    """The cheapest number that keeps the cycle time. With installed copies that is not always the least."""
    total: int
    """The score, with all its copies and their heads."""
    busy: float
    """The share of the cycle that it works: for the busiest product and on average, half and half."""


@compiled
def evaluate(rules: Rules, heads: Records, weights: Ints, first: int, origin: int, tally: Tally) -> bool:
    """Fill in the tally for the heads from `first` on. False if they break a rule."""
    if not _may_stand_together(rules, heads, first, tally):
        return False
    fewest = _fewest_copies(rules, heads, weights, first, tally)
    tally.copies = 0
    for copies in range(fewest, len(rules.capacities) + 1):
        total = _score(rules, heads, first, origin, tally, copies)
        if tally.copies == 0 or total < tally.total:
            tally.copies, tally.total = copies, total
        if len(rules.origins) == 1:
            break
    return tally.copies > 0


@inlined
def unit_sides(limits: Limits, sides: int) -> int:
    """Where a head that occupies these sides needs a unit."""
    return sides if sides else limits.no_side


@inlined
def count_of(bits: int) -> int:
    count = 0
    while bits:
        bits, count = bits & (bits - 1), count + 1
    return count


@inlined
def _may_stand_together(rules: Rules, heads: Records, first: int, tally: Tally) -> bool:
    limits, each = rules.limits, first
    count, units, turrets, lone, stages, pin, step, in_step = 0, 0, 0, 0, -1, 0, NONE, 0
    while each != NONE:
        head = heads[each]
        if head.step != step:
            if step != NONE and limits.activation == PARALLEL:
                return False
            step, in_step = head.step, 0
        if head.sides & in_step or (head.pin and pin and head.pin != pin):
            return False
        own = unit_sides(limits, head.sides)
        if not head.on_turret or own & (own - 1):
            lone |= own
        turrets |= units & own
        count, units, stages, pin = count + 1, units | own, stages & head.stages, max(pin, head.pin)
        in_step, each = in_step | head.sides, head.next
    tally.heads, tally.units, tally.turrets, tally.stages, tally.pin = count, units, turrets, stages, pin
    for sides in rules.side_exclusions:
        if units & sides == sides:
            return False
    if limits.activation == BY_SIDE and (turrets & lone or count_of(units) > limits.most_units):
        return False
    return count <= limits.slots and stages != 0


@inlined
def _fewest_copies(rules: Rules, heads: Records, weights: Ints, first: int, tally: Tally) -> int:
    """One more than allowed if no number keeps the cycle time."""
    most, products = rules.capacities.shape
    extra, busiest, total = 0, 0.0, 0.0
    for product in range(products):
        if rules.limits.activation == BY_SIDE:
            time, work = _slowest_unit(rules.limits, heads, weights, first, tally, product)
        else:
            time = work = _sum_of_steps(heads, weights, first, product)
        while extra < most and time > rules.capacities[extra, product]:
            extra += 1
        if extra == most:
            return extra + 1
        share = work / max(rules.capacities[most - 1, product], 1)
        busiest, total = max(busiest, share), total + share
    tally.busy = (busiest + total / products) / 2 * most / (extra + 1)
    return extra + 1


@inlined
def _sum_of_steps(heads: Records, weights: Ints, each: int, product: int) -> int:
    total, step, longest = 0, NONE, 0
    while each != NONE:
        head = heads[each]
        if head.step != step:
            total, step, longest = total + longest, head.step, 0
        longest, each = max(longest, head.time * weights[each, product]), head.next
    return total + longest


@inlined
def _slowest_unit(
    limits: Limits, heads: Records, weights: Ints, first: int, tally: Tally, product: int
) -> tuple[int, int]:
    """Its time, and the mean time of as many units as a station may have. A turret with too many heads never ends."""
    slowest, total, left = 0, 0, tally.units
    while left:
        side, each, time, count = left & -left, first, 0, 0
        index_time = limits.index_time if tally.turrets & side else 0
        while each != NONE:
            head = heads[each]
            if unit_sides(limits, head.sides) & side:
                count += 1
                if weights[each, product] != NONE:
                    time += head.time * weights[each, product] + index_time
            each = head.next
        if count > limits.turret_slots:
            return 2**62, 0
        slowest, total, left = max(slowest, time), total + time, left ^ side
    return slowest, total // limits.most_units


@inlined
def _score(rules: Rules, heads: Records, each: int, origin: int, tally: Tally, copies: int) -> int:
    limits, total = rules.limits, rules.origins[origin, SCORES + copies - 1]
    if limits.activation == BY_SIDE:
        had = min(copies, rules.origins[origin, COPIES])
        units = copies * count_of(tally.units) - had * count_of(tally.units & rules.origins[origin, UNIT_SIDES])
        turrets = copies * count_of(tally.turrets) - had * count_of(tally.turrets & rules.origins[origin, TURRET_SIDES])
        total += units * limits.unit_score + turrets * limits.turret_score
    while each != NONE:
        head = heads[each]
        if head.block == NONE:
            total += copies * head.score
        else:
            total += rules.block_scores[head.block, int(head.home != origin), copies - 1]
        each = head.next
    return int(total)
