"""Which blocks belong to no exact cover of at most m0·n0 blocks (section 3.2, second reduction)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from linedesign.family.bits import members_of
from linedesign.family.head_index import HeadIndex
from linedesign.family.screening import Removal

# Work is counted, not timed, so that the outcome is the same on every machine.
_STEPS_IN_ALL = 1_500_000
_STEPS_FOR_A_BLOCK = (3_000, 30_000, 300_000)


@dataclass(frozen=True)
class Covers:
    """The outcome of a search for exact covers."""

    removals: tuple[Removal, ...]
    undecided: int
    """The blocks for which the search gave up. They stay."""


def search_covers(head_index: HeadIndex, blocks: int, proviso: str = "") -> Covers:
    """Look for a cover around each block in turn, briefly at first. One cover clears all its blocks."""
    search, steps = _Search(head_index, blocks), head_index.budget(_STEPS_IN_ALL)
    if search.decide(None, steps // 2) is False:
        search.blocks = 0
    undecided = search.blocks
    for allowance in _STEPS_FOR_A_BLOCK:
        for block in members_of(undecided):
            undecided &= ~search.known_cover
            if search.steps >= steps:
                break
            if undecided >> block & 1 and search.decide(block, allowance) is not None:
                undecided ^= 1 << block
    size = f"at most {search.limit} heads" if search.limit < len(head_index.family.units) else "heads"
    reason = f"No set of {size} that includes it performs every operation exactly once{proviso}."
    removals = tuple(Removal(block, "no_cover", reason) for block in members_of(blocks & ~search.blocks))
    return Covers(removals, undecided & ~search.known_cover)


@dataclass(frozen=True)
class _Partial:
    chosen: int
    covered: int
    """The units of the chosen blocks."""
    allowed: int
    """The blocks that overlap none of the chosen."""
    kept: int
    """The blocks of the known cover that are still allowed."""
    uncovered: int
    """The units that neither a chosen nor a kept block performs."""


class _Search:
    """A complete backtracking search that repairs the last cover found, and so stays near the new block."""

    def __init__(self, head_index: HeadIndex, blocks: int) -> None:
        self.head_index = head_index
        self.blocks = blocks
        self.limit = head_index.most_stations * head_index.most_blocks_per_station
        self.known_cover = 0
        self.steps = 0
        self._all_units = (1 << len(head_index.family.units)) - 1
        self._largest = max((len(head_index.units[block]) for block in members_of(blocks)), default=1)

    def decide(self, block: int | None, allowance: int) -> bool | None:
        """Whether a cover holds the block (or exists at all), or None if the allowance ran out."""
        last_step = self.steps + allowance
        start = _Partial(0, 0, self.blocks, self.known_cover, 0 if self.known_cover else self._all_units)
        stack = [iter([start if block is None else self._with(start, block)])]
        while stack:
            if self.steps > last_step:
                return None
            partial = next(stack[-1], None)
            if partial is None:
                stack.pop()
            elif not partial.uncovered and (partial.chosen | partial.kept).bit_count() <= self.limit:
                self.known_cover = partial.chosen | partial.kept
                return True
            else:
                stack.append(self._branches(partial))
        if block is not None:
            self.blocks ^= 1 << block
        return False

    def _branches(self, partial: _Partial) -> Iterator[_Partial]:
        """One for each block that could perform the unit with the fewest such blocks."""
        head_index, left = self.head_index, self._all_units & ~partial.covered
        if not left or left.bit_count() > (self.limit - partial.chosen.bit_count()) * self._largest:
            return
        # With nothing uncovered, the kept blocks are too many, and any of them may have to go.
        units = partial.uncovered or left
        holders = self._fewest_holders(units, partial.allowed)
        self.steps += holders.bit_count()

        def disturbance(block: int) -> tuple[int, int]:
            return (head_index.unit_bits[block] & ~units).bit_count(), -len(head_index.units[block])

        for block in sorted(members_of(holders), key=disturbance):
            yield self._with(partial, block)

    def _fewest_holders(self, units: int, allowed: int) -> int:
        fewest, count = 0, math.inf
        for unit in members_of(units):
            self.steps += 1
            holders = self.head_index.holders[unit] & allowed
            if (size := holders.bit_count()) < count:
                fewest, count = holders, size
            if count <= 1:
                break
        return fewest

    def _with(self, partial: _Partial, block: int) -> _Partial:
        self.steps += 4 + len(self.head_index.units[block])
        overlapping, uncovered = self.head_index.overlapping(block), partial.uncovered
        for displaced in members_of(partial.kept & overlapping):
            uncovered |= self.head_index.unit_bits[displaced]
        own = self.head_index.unit_bits[block]
        return _Partial(
            partial.chosen | 1 << block,
            partial.covered | own,
            partial.allowed & ~overlapping,
            partial.kept & ~overlapping,
            uncovered & ~own,
        )
