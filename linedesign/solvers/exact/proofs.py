"""The exact program as the last word of `auto` on a small problem that the bounds leave open."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from importlib import import_module

import mip

from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Load
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.exact.horizon import first_horizon
from linedesign.solvers.exact.places import places_of
from linedesign.solvers.exact.program import ExactProgram
from linedesign.solvers.runtime.highs import Outcome
from linedesign.solvers.runtime.knowledge import Knowledge

# With more binaries than this, a proof would not come in any time that a user would wait.
LARGEST_PROGRAM = 15_000
# Each solve starts afresh, so one that falls short is followed by one with several times the effort.
_FIRST_EFFORT, _GROWTH = 1.0, 3
_WORK_OF_EFFORT, _WORK_OF_A_COEFFICIENT = 1_500_000, 12
# With more numbers of stations open than this, as where stations cost nothing, one program takes them all.
_MOST_COUNTS_ONE_BY_ONE = 6


def size_of_program(instance: Instance, windows: Windows, stations: int) -> int:
    """About how many binaries it has. It stops counting above `LARGEST_PROGRAM`."""
    size = 0
    for head in instance.heads:
        size += sum(len(own) if head.partial else 1 for _, own in places_of(instance, windows, head, stations))
        if size > LARGEST_PROGRAM:
            break
    return size


class Proofs:
    """`instance` must list all heads."""

    def __init__(self, known: Knowledge, instance: Instance, windows: Windows) -> None:
        self.known, self.instance, self.windows = known, instance, windows
        self._failures = Counter[int]()
        """By the fewest stations of the program."""

    def steps(self) -> Iterator[None]:
        """Yields after each solve. It ends once the program that is needed next is too large."""
        known = self.known
        while True:
            counts = known.open_counts.tolist()
            fewest = most = min(counts, key=lambda each: self._failures[each])
            if len(counts) > _MOST_COUNTS_ONE_BY_ONE:
                horizon = max(first_horizon(self.instance, self.windows), counts[0] + counts[0] // 2)
                fewest, most = counts[0], min(counts[-1], horizon)
            if size_of_program(self.instance, self.windows, most) > LARGEST_PROGRAM:
                return
            self._solve(fewest, most)
            yield

    def _solve(self, fewest: int, most: int) -> None:
        known, base, engine = self.known, self.instance.base_score, self.known.engine
        program, found = ExactProgram(self.instance, self.windows, fewest, most), list[tuple[list[Load], int]]()
        engine.spend(5000 + _WORK_OF_A_COEFFICIENT * program.model.num_nz)
        effort = _FIRST_EFFORT * _GROWTH ** self._failures[fewest]

        def with_cp_sat(model: mip.Model, on_solution: Callable[[Sequence[float]], None]) -> Outcome:
            # Loading it takes half a second, which a first line should not wait for.
            optimise = import_module("linedesign.solvers.exact.cp_sat").optimise
            counted = engine.spend_ahead(int(effort * _WORK_OF_EFFORT))
            outcome, spent = optimise(model, known.score + base - 1, effort, engine.report.stop, on_solution)
            engine.spend(max(0, int(spent * _WORK_OF_EFFORT) - counted))
            return outcome  # type: ignore[no-any-return]

        outcome = program.solve(with_cp_sat, lambda loads, score: found.append((loads, score)))
        self._failures[fewest] += not outcome.solved
        for loads, score in found:
            known.offer_line(self.instance.line(loads), score - base)
        known.raise_bounds(fewest, most, outcome.bound - base)
