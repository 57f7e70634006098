"""The steps that can come next, once some bundles are done."""

from collections.abc import Iterator
from typing import NamedTuple

from linedesign.family.bits import bit_set, union
from linedesign.solvers.plain.cover.options import Options


class StepChoice(NamedTuple):
    """Options that start together. `bundles`, `blocks` and `sides` are bit sets."""

    options: tuple[int, ...]
    bundles: int
    blocks: int
    sides: int
    times: tuple[int, ...]
    pin: int


class StepChoices:
    def __init__(self, options: Options) -> None:
        self.instance = instance = options.instance
        self._singles: list[StepChoice] = []
        self._needs: list[int] = []
        for option, (index, bundles) in enumerate(options.uses):
            head, own, sides = instance.heads[index], bit_set(bundles), union(instance.bundle_sides, bundles)
            block = 0 if head.built else 1 << index
            self._singles.append(
                StepChoice((option,), own, block, sides, tuple(instance.times(head, bundles)), head.pin or 0)
            )
            self._needs.append(union(instance.ancestors, bundles) & ~own)

    def after(self, done: int) -> Iterator[StepChoice]:
        """Each once. None asks whether a block has been used before, or what else is on the station."""
        ready = [
            choice
            for choice, needs in zip(self._singles, self._needs, strict=True)
            if not (choice.bundles & done or needs & ~done)
        ]
        most = 1 if self.instance.activation == "sequential" else self.instance.slots
        return self._combined(ready, most)

    def _combined(self, candidates: list[StepChoice], most: int) -> Iterator[StepChoice]:
        for place, first in enumerate(candidates):
            yield first
            beside = [each for each in candidates[place + 1 :] if _go_together(first, each)] if most > 1 else []
            for rest in self._combined(beside, most - 1):
                yield StepChoice(
                    first.options + rest.options,
                    first.bundles | rest.bundles,
                    first.blocks | rest.blocks,
                    first.sides | rest.sides,
                    tuple(map(max, first.times, rest.times)),
                    first.pin or rest.pin,
                )


def _go_together(one: StepChoice, other: StepChoice) -> bool:
    same_pin = one.pin == other.pin or not (one.pin and other.pin)
    return same_pin and not (one.bundles & other.bundles or one.blocks & other.blocks or one.sides & other.sides)
