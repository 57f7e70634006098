"""How much of a station a head takes where heads may work at once and stations may have copies.

Each *measure* is a number for a head, such that the heads of a valid station add up to at most 1. With steps, time no
longer adds up over a station, but it still does over a *serial set*: bundles of which no two can be worked at once.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from linedesign.family.bits import bit_set, members_of, union
from linedesign.solvers.evaluate.arrays import Floats, Ints
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.plain.cover.lists import Flags
from linedesign.solvers.plain.cover.measures import rounded_share

# Each further product, set or rounding can only raise the bound, but adds rows to the linear program.
_MOST_PRODUCTS, _MOST_CHAINS, _ROUNDINGS = 4, 3, (1, 2, 3)


class Space:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._times = [self._least_time(bundle) for bundle in range(instance.bundle_count)]
        every = (1 << instance.bundle_count) - 1
        self.serial_sets = [every] if instance.activation == "sequential" else self._serial_sets()
        """Bit sets of bundles."""
        self.products = self._busiest_products()
        self.capacities = np.array(instance.capacities, np.int64)

    def touched(self, bundles: Sequence[int]) -> list[bool]:
        """For each serial set, whether a head of these bundles has a part in it."""
        members = bit_set(bundles)
        return [bool(each & members) for each in self.serial_sets]

    def measures(self, touched: Flags, times: Ints, copies: int) -> Floats:
        """[head, measure], given [head, serial set] and [head, product]. The first measure is the head's slot."""
        by_set = touched[:, :, None, None] * self._by_time(times[:, self.products], copies)[:, None]
        slot = np.full((len(times), 1), 1 / self.instance.slots)
        return np.hstack([slot, by_set.reshape(len(times), math.prod(by_set.shape[1:]))])

    def rent_by_time(self, times: Ints, copies: int, rents: Floats) -> Floats:
        """[time, serial set, product]: what a head pays for its time, given the rent of each measure."""
        shares = self._by_time(np.repeat(times[:, None], len(self.products), axis=1), copies)
        return np.asarray(
            np.einsum("tpf,spf->tsp", shares, rents[1:].reshape(len(self.serial_sets), *shares.shape[1:]))
        )

    def _by_time(self, times: Ints, copies: int) -> Floats:
        """[head, product, rounding]. A longer time never measures less."""
        if self.instance.activation == "parallel":
            # In the one step, a head has its serial set to itself, however short it is.
            return np.ones((*times.shape, 1))
        capacities = np.maximum(self.capacities[copies - 1, self.products], 1)
        times = np.minimum(times, capacities)
        return np.stack([times / capacities, *(rounded_share(times, capacities, k) for k in _ROUNDINGS)], axis=2)

    def _busiest_products(self) -> list[int]:
        instance = self.instance
        work = [
            sum(
                time
                for time, products in zip(self._times, instance.bundle_products, strict=True)
                if products >> each & 1
            )
            / max(capacity, 1)
            for each, capacity in enumerate(instance.capacities[-1])
        ]
        most = 1 if instance.activation == "parallel" else _MOST_PRODUCTS
        return sorted(range(len(work)), key=lambda each: -work[each])[:most]

    def _least_time(self, bundle: int) -> int:
        instance, builder = self.instance, self.instance.builder
        heads = [instance.heads[head] for head in instance.heads_of[bundle]]
        heads += builder.best_heads([bundle]) if builder and builder.buildable >> bundle & 1 else []
        return min((max(head.times) for head in heads), default=0)

    def _serial_sets(self) -> list[int]:
        """Sides, pairs of sides that share no station, and the longest chains: each with all that can be added."""
        instance = self.instance
        pairs = [rule for rule in instance.side_exclusions if rule.bit_count() == 2]
        sides = [*pairs, *(1 << side for side in range(instance.side_count))]
        seeds = [bit_set(bundle for bundle, own in enumerate(instance.bundle_sides) if own & each) for each in sides]
        longest_first = sorted(range(instance.bundle_count), key=lambda bundle: -self._times[bundle])
        found: list[int] = []
        for members in (*seeds, *self._longest_chains()):
            for bundle in longest_first:
                members |= (not members & ~self._never_with[bundle]) << bundle
            if all(members & ~each for each in found):
                found.append(members)
        return found

    @cached_property
    def _never_with(self) -> list[int]:
        """For each bundle, those that no other head can work on at the same moment and station."""
        instance = self.instance
        on_side = [
            bit_set(bundle for bundle, own in enumerate(instance.bundle_sides) if own >> side & 1)
            for side in range(instance.side_count)
        ]
        never = []
        for bundle, own in enumerate(instance.bundle_sides):
            sides = own | union(
                instance.side_exclusions,
                (i for i, rule in enumerate(instance.side_exclusions) if rule & own and rule.bit_count() == 2),
            )
            never.append(
                union(on_side, members_of(sides))
                | instance.ancestors[bundle]
                | instance.descendants[bundle]
                | 1 << bundle
            )
        return never

    def _longest_chains(self) -> Iterator[int]:
        """Each next one counts the bundles of those before it for nothing."""
        instance, weights = self.instance, [time + 1 for time in self._times]
        for _ in range(_MOST_CHAINS):
            ending: list[tuple[int, int]] = []
            for bundle, before in enumerate(instance.predecessors):
                length, members = max((ending[each] for each in before), default=(0, 0))
                ending.append((length + weights[bundle], members | 1 << bundle))
            yield (chain := max(ending)[1])
            for bundle in members_of(chain):
                weights[bundle] = 0
