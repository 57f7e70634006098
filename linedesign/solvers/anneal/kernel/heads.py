"""Filling in a head's row: what its bundles need, and the type that carries them."""

from linedesign.solvers.anneal.kernel.memory import Facts, Layout, copy_list
from linedesign.solvers.evaluate.arrays import NONE, Ints, inlined
from linedesign.solvers.evaluate.kernel.built_heads import carries, has_an_edge, joined, score_of, time_of


@inlined
def copy_head(line: Layout, target: int, source: int) -> None:
    line.heads[target] = line.heads[source]
    copy_list(line.weights[target], line.weights[source])


@inlined
def add_needs(line: Layout, index: int, others: Ints, weights: Ints, other: int) -> None:
    """Let a built head perform the bundles of another row too."""
    head = line.heads[index]
    needs = joined(head, others[other])
    head.types, head.sides, head.stages, head.spindles = needs.types, needs.sides, needs.stages, needs.spindles
    head.power, head.given_time, head.stroke = needs.power, needs.given_time, needs.stroke
    head.feed, head.least_feed = needs.feed, needs.least_feed
    for product in range(weights.shape[1]):
        line.weights[index, product] = max(line.weights[index, product], weights[other, product])


@inlined
def describe(facts: Facts, line: Layout, index: int, block: int, bundles: Ints) -> None:
    """As the block that performs these bundles, or with NONE as a built head without a type. It keeps its place."""
    head, part = line.heads[index], bundles[0] if block == NONE else facts.traits.bundles + block
    place = head.station, head.step, head.next, head.first_bundle
    line.heads[index] = facts.parts[part]
    head.station, head.step, head.next, head.first_bundle = place
    copy_list(line.weights[index], facts.weights[part])
    if block == NONE:
        for bundle in bundles[1:]:
            add_needs(line, index, facts.parts, facts.weights, bundle)
    elif facts.traits.has_partial:
        head.sides, head.stages = 0, -1
        for bundle in bundles:
            head.sides |= facts.parts[bundle].sides
            head.stages &= facts.parts[bundle].stages
        for product in range(facts.weights.shape[1]):
            runs = False
            for bundle in bundles:
                runs |= facts.weights[bundle, product] != NONE
            if not runs:
                line.weights[index, product] = NONE


@inlined
def set_type(facts: Facts, line: Layout, index: int, number: int) -> None:
    head, head_type = line.heads[index], facts.types[number]
    head.head_type, head.on_turret = number, head_type.on_turret
    head.score, head.time = score_of(head_type, head), time_of(head_type, head, facts.cutting_times)


@inlined
def cheapest_type(facts: Facts, line: Layout, index: int) -> int:
    """NONE if no type carries it."""
    head, best, least = line.heads[index], NONE, 0
    for number in range(len(facts.types)):
        if carries(number, facts.types[number], head):
            score = score_of(facts.types[number], head)
            if best == NONE or score < least:
                best, least = number, score
    return best


@inlined
def is_worth_trying(facts: Facts, line: Layout, index: int, number: int, cheapest: int) -> bool:
    head_type = facts.types[number]
    return number == cheapest or (
        has_an_edge(head_type, facts.types[cheapest]) and carries(number, head_type, line.heads[index])
    )
