"""With steps, time no longer adds up over a station. It still does over a *serial set*: bundles of which no two can be
worked at once."""

from collections.abc import Iterator

from linedesign.family.bits import bit_set, members_of, union
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.windows import Windows

# Each further product or chain can only raise the bound, but adds rows to the linear program.
_MOST_PRODUCTS, _MOST_CHAINS = 4, 3


def busiest_products(instance: Instance, windows: Windows) -> list[int]:
    """Those whose operations take the most cycles."""
    work = [0.0] * len(instance.stations.capacities[0])
    for times, products in zip(windows.least_times, instance.bundles.products, strict=True):
        for each in members_of(products):
            work[each] += times[each] / max(instance.stations.capacities[-1][each], 1)
    return sorted(range(len(work)), key=lambda each: -work[each])[:_MOST_PRODUCTS]


def serial_sets(instance: Instance, windows: Windows) -> list[int]:
    """As bit sets: sides, pairs of sides that share no station, and the longest chains, each with all that can join."""
    bundles, times = instance.bundles, [max(each) for each in windows.least_times]
    on_side = [
        bit_set(b for b, own in enumerate(bundles.sides) if own >> side & 1) for side in bundles.side_index.values()
    ]
    pairs = [rule for rule in bundles.side_exclusions if rule.bit_count() == 2]
    never_with = []
    for bundle, own in enumerate(bundles.sides):
        sides = own | union(pairs, (index for index, rule in enumerate(pairs) if rule & own))
        related = bundles.ancestors[bundle] | bundles.descendants[bundle] | 1 << bundle
        never_with.append(union(on_side, members_of(sides)) | related)
    longest_first = sorted(range(len(bundles)), key=lambda bundle: -times[bundle])
    found: list[int] = []
    for members in (*(union(on_side, members_of(rule)) for rule in pairs), *on_side, *_longest_chains(instance, times)):
        for bundle in longest_first:
            if not members & ~never_with[bundle]:
                members |= 1 << bundle
        if all(members & ~each for each in found):
            found.append(members)
    return found


def _longest_chains(instance: Instance, times: list[int]) -> Iterator[int]:
    """Each next one counts the bundles of those before it for nothing."""
    weights = [time + 1 for time in times]
    for _ in range(_MOST_CHAINS):
        ending: list[tuple[int, int]] = []
        for bundle, before in enumerate(instance.bundles.predecessors):
            length, members = max((ending[each] for each in before), default=(0, 0))
            ending.append((length + weights[bundle], members | 1 << bundle))
        yield (chain := max(ending)[1])
        for bundle in members_of(chain):
            weights[bundle] = 0
