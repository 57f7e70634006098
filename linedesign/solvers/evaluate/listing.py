"""Each way to use each of an instance's heads, and what it covers."""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations

from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Head, Use

# Listing and pricing the parts of partly used heads takes seconds for the first number, and a moment for the second.
_MOST_OPTIONS, _FEW_OPTIONS = 60_000, 3000
# The parts of one head with more bundles would be too many by themselves.
_WIDEST_HEAD = 16


class Listing:
    """An *option* is a head with the bundles that it performs. It covers *items*: those bundles, and maybe a token."""

    def __init__(self, instance: Instance, few: bool = False) -> None:
        """With `few`, partly used heads have only so many parts as can be listed in a moment."""
        self.instance = instance
        widest = _widest_in_full(instance, few)
        self.sampled_heads = {head for head in instance.heads if head.partial and len(head.bundles) > widest}
        """The partly used heads of which only some parts are listed. Each bundle alone is among those."""
        self.complete = not (self.sampled_heads or instance.unlisted)
        """False if some heads, or some parts of wide heads, are not listed. A search can then prove nothing."""
        uses = [
            (index, bundles)
            for index, head in enumerate(instance.heads)
            for bundles in (_parts(instance, head, widest) if head.partial else [head.bundles])
        ]
        self._head_index = {head: index for index, head in enumerate(instance.heads)}
        start = instance.loads(instance.task.start) if instance.task.start else []
        uses += [(self._head_index[head], bundles) for load in start for head, bundles in load.uses if head.partial]
        self._index = {use: index for index, use in enumerate(dict.fromkeys(uses))}
        self.uses = list(self._index)
        """For each option, the index of its head, and its bundles."""
        self.tokens = tokens = self._tokens()
        self.items = [(*bundles, tokens[head]) if head in tokens else bundles for head, bundles in self.uses]
        self.item_count = len(instance.bundles) + len(tokens)
        self.required = len(instance.bundles) + sum(instance.heads[head].required for head in tokens)
        """The first items must be covered, and the rest may be."""

    def use(self, option: int) -> Use:
        head, bundles = self.uses[option]
        return Use(self.instance.heads[head], bundles)

    def _tokens(self) -> dict[int, int]:
        """The item that stands for each head's being used, the required heads first."""
        instance = self.instance
        heads = [
            index
            for index, head in enumerate(instance.heads)
            if head.partial and (len(head.bundles) > 1 or head.required)
        ]
        heads.sort(key=lambda index: not instance.heads[index].required)
        return {head: item for item, head in enumerate(heads, len(instance.bundles))}


def number_of_options(instance: Instance, few: bool) -> int:
    """About how many `Listing` has, without listing them."""
    widest = _widest_in_full(instance, few)
    widths = [len(head.bundles) if head.partial else 0 for head in instance.heads]
    return sum(2**each if each <= widest else 4 * each for each in widths)


def _widest_in_full(instance: Instance, few: bool) -> int:
    """The most bundles that a head may have if all the parts of all such heads are to be listed.

    A long list is worth its time only if it is complete.
    """
    widths = [len(head.bundles) for head in instance.heads if head.partial]
    limit = _FEW_OPTIONS if few or sum(2**each for each in widths) > _MOST_OPTIONS else _MOST_OPTIONS
    fitting = (most for most in range(_WIDEST_HEAD, 1, -1) if sum(2**each for each in widths if each <= most) <= limit)
    return next(fitting, 1)


def _parts(instance: Instance, head: Head, widest: int) -> Iterator[tuple[int, ...]]:
    bundles, count = head.bundles, len(head.bundles)
    parts: Iterable[tuple[int, ...]]
    if count <= widest:
        parts = (part for size in range(count, 0, -1) for part in combinations(bundles, size))
    else:
        cuts = (
            (bundles[cut:], bundles[:cut], bundles[cut : cut + 1], bundles[:cut] + bundles[cut + 1 :])
            for cut in range(count)
        )
        parts = filter(None, chain.from_iterable(cuts))
    return filter(instance.bundles.can_share_a_head, parts)
