"""A search through all lines, one step at a time, in which half-built lines with the same future are compared.

A *label* is a half-built line with an open last station. Of two labels in the same *situation*, one is dropped if the
other has no higher score, no more heads on that station and no more time on it for any product.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from operator import add, le
from typing import NamedTuple

from linedesign.family.bits import bit_set, union
from linedesign.solvers.auto.small.steps import StepChoice, StepChoices
from linedesign.solvers.evaluate.arrays import NONE
from linedesign.solvers.evaluate.station_load import Load
from linedesign.solvers.plain.cover.options import Options


class Situation(NamedTuple):
    """All that the rules remember of a half-built line, beside the bundles done. What no rule asks about stays 0."""

    used: int = 0
    """The blocks that are partly used."""
    number: int = 0
    passed: int = 0
    """How many installed stations lie behind."""
    origin: int = NONE
    """This field and those below are of the open station."""
    copies: int = 0
    """0 if no station is open."""
    bundles: int = 0
    blocks: int = 0
    sides: int = 0


class Label(NamedTuple):
    score: int
    heads: int
    times: tuple[int, ...]
    parent: "Label | None" = None
    options: tuple[int, ...] = ()
    """Those of its last step."""
    opens: int = 0
    """If that step begins a station, the station's copies."""


class LabelSearch:
    """`options` must be complete."""

    def __init__(self, options: Options) -> None:
        self.options, self.instance = options, options.instance
        instance, heads = self.instance, options.instance.heads
        self.best: Label | None = None
        self.to_beat = math.inf
        self._choices = StepChoices(options)
        self._together = [bit_set(each) for each in instance.inclusions]
        self._bundles_apart = [bit_set(each) for each in instance.bundle_exclusions]
        self._blocks_apart = [bit_set(each) for each in instance.block_exclusions]
        self._watched = [
            union(each, range(len(each)))
            for each in (self._bundles_apart, self._blocks_apart, instance.side_exclusions)
        ]
        self._partial = bit_set(index for index, head in enumerate(heads) if head.partial)
        self._required = bit_set(index for index, head in enumerate(heads) if head.partial and head.required)
        self._counts_stations = instance.most_stations < instance.bundle_count or any(head.pin for head in heads)
        self._least_shares = [math.inf] * instance.bundle_count
        for index, bundles in options.uses:
            for bundle in bundles:
                self._least_shares[bundle] = min(self._least_shares[bundle], min(heads[index].scores) // len(bundles))
        self._labels: defaultdict[int, defaultdict[Situation, list[Label]]] = defaultdict(lambda: defaultdict(list))
        self._labels[0][Situation()].append(Label(0, 0, ()))

    def run(self) -> Iterator[int]:
        """Yields how many labels it has tried since it last did. At its end no line is below `to_beat` but `best`."""
        for size in range(self.instance.bundle_count):
            for done in [each for each in self._labels if each.bit_count() == size]:
                labels = self._labels.pop(done)
                empty = self._next_stations(labels) if self._may_close(done) else []
                if self.instance.activation == "parallel":
                    labels.clear()
                for situation, label in empty:
                    labels[situation].append(label)
                for choice in self._choices.after(done):
                    yield 1 + self._take(done, labels, choice)

    def loads(self) -> list[Load]:
        """Those of `best`."""
        loads, steps, label = list[Load](), list[tuple[int, ...]](), self.best
        while label:
            steps = [label.options, *steps] if label.options else steps
            if label.opens:
                uses = [self.options.use(option) for step in steps for option in step]
                loads.insert(0, Load(uses, [number for number, step in enumerate(steps, 1) for _ in step], label.opens))
                steps = []
            label = label.parent
        return loads

    def _may_close(self, done: int) -> bool:
        """No inclusion is begun and not complete."""
        return all(each & done in (0, each) for each in self._together)

    def _next_stations(self, labels: dict[Situation, list[Label]]) -> list[tuple[Situation, Label]]:
        """After the cheapest way to close the last one, open each kind of empty station."""
        instance, closed = self.instance, dict[Situation, Label]()
        for situation, own in labels.items():
            key = Situation(situation.used, situation.number, situation.passed)
            closed[key] = min([*own, closed.get(key, own[0])], key=lambda label: label.score)
        opened = []
        for key, label in closed.items():
            number = key.number + self._counts_stations
            for origin in (
                (NONE, *range(key.passed, instance.installed_stations)) if number <= instance.most_stations else ()
            ):
                scores = instance.station_scores if origin == NONE else instance.reuse_scores[origin]
                for copies, score in enumerate(scores, 1):
                    empty = Label(label.score + score, 0, (0,) * len(instance.capacities[0]), label, (), copies)
                    opened.append((Situation(key.used, number, max(key.passed, origin + 1), origin, copies), empty))
        return opened

    def _take(self, done: int, labels: dict[Situation, list[Label]], choice: StepChoice) -> int:
        """Add the step to each label that has room for it. Returns how many were tried."""
        instance, tried = self.instance, 0
        after, heads = done | choice.bundles, [self.options.use(option).head for option in choice.options]
        least_to_come = sum(share for bundle, share in enumerate(self._least_shares) if not after >> bundle & 1)
        for situation, own in labels.items():
            if (following := self._following(situation, choice)) is None:
                continue
            extra, capacities = situation.copies - 1, instance.capacities[situation.copies - 1]
            score = sum(
                head.scores[extra] + head.move_scores[extra] * (head.home != situation.origin) for head in heads
            )
            for label in own:
                tried += 1
                count, times = label.heads + len(heads), tuple(map(add, label.times, choice.times))
                fits = count <= instance.slots and all(map(le, times, capacities))
                if fits and label.score + score + least_to_come < self.to_beat:
                    self._keep(after, following, Label(label.score + score, count, times, label, choice.options))
        return tried

    def _following(self, now: Situation, choice: StepChoice) -> Situation | None:
        """None if the step breaks a rule there."""
        bundles, blocks, sides = (
            (had | more) & watched
            for had, more, watched in zip(
                now[-3:], (choice.bundles, choice.blocks, choice.sides), self._watched, strict=True
            )
        )
        allowed = (
            now.copies
            and not now.used & choice.blocks
            and choice.pin in (0, now.number)
            and all(each & ~bundles for each in self._bundles_apart)
            and all(each & ~blocks for each in self._blocks_apart)
            and all(each & ~sides for each in self.instance.side_exclusions)
        )
        used = now.used | choice.blocks & self._partial
        return now._replace(used=used, bundles=bundles, blocks=blocks, sides=sides) if allowed else None

    def _keep(self, done: int, situation: Situation, label: Label) -> None:
        if done.bit_count() == self.instance.bundle_count:
            if not self._required & ~situation.used:
                self.best, self.to_beat = label, label.score
            return
        rivals = self._labels[done][situation]
        if not any(self._is_as_good(each, label) for each in rivals):
            rivals[:] = [*(each for each in rivals if not self._is_as_good(label, each)), label]

    def _is_as_good(self, one: Label, other: Label) -> bool:
        roomy = one.heads <= other.heads or self.instance.slots == self.instance.bundle_count
        return one.score <= other.score and roomy and all(map(le, one.times, other.times))
