"""The exact program as the last word of `auto` on a small problem that the bounds leave open."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from importlib import import_module

from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.loads import Load
from linedesign.solvers.evaluate.windows import Windows
from linedesign.solvers.exact.horizon import first_horizon
from linedesign.solvers.exact.linear_bound import LinearBound, linear_bound
from linedesign.solvers.exact.places import places_of
from linedesign.solvers.exact.program import ExactProgram
from linedesign.solvers.runtime.highs import Model, OnSolution, Outcome, whole_bound
from linedesign.solvers.runtime.knowledge import Knowledge

# With more binaries than this, a proof would not come in any time that a user would wait.
LARGEST_PROGRAM = 15_000
# Each solve starts afresh, so one that falls short is followed by one with several times the effort.
_FIRST_EFFORT, _GROWTH = 1.5, 3
# A tiny program gets less, as its effort is counted in advance and the other lanes would have to catch up.
_EFFORT_FOR_A_COEFFICIENT = 1e-4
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

    def __init__(self, known: Knowledge, instance: Instance, windows: Windows, lane: int) -> None:
        self.known, self.instance, self.windows = known, instance, windows
        self._lane, self._tries = lane, Counter[int]()
        """By the fewest stations of the program."""
        self._programs: dict[tuple[int, int], tuple[ExactProgram, LinearBound]] = {}

    def steps(self) -> Iterator[None]:
        """Yields after each solve. It ends once the program that is needed next is too large."""
        known = self.known
        while True:
            counts = known.open_counts.tolist()
            # Every other lane starts from the other end.
            fewest = most = min(
                counts if self._lane % 2 else counts[::-1],
                key=lambda each: ((each, each) in self._programs, self._tries[each]),
            )
            if len(counts) > _MOST_COUNTS_ONE_BY_ONE:
                horizon = max(first_horizon(self.instance, self.windows), counts[0] + counts[0] // 2)
                fewest, most = counts[0], min(counts[-1], horizon)
            if size_of_program(self.instance, self.windows, most) > LARGEST_PROGRAM:
                return
            self._solve(fewest, most)
            yield

    def _solve(self, fewest: int, most: int) -> None:
        """The first turn of a program is its linear relaxation, which is quick and shows what no better line has."""
        known, base = self.known, self.instance.base_score
        if (fewest, most) not in self._programs:
            program = ExactProgram(self.instance, self.windows, fewest, most)
            known.engine.spend(5000 + _WORK_OF_A_COEFFICIENT * program.model.num_nz)
            self._programs[fewest, most] = program, (linear := linear_bound(program.model))
            known.raise_bounds(fewest, most, whole_bound(linear.score) - base)
            return
        program, linear = self._programs[fewest, most]
        rounds, turn = divmod(self._tries[fewest], 2)
        self._tries[fewest] += 1
        effort = min(_FIRST_EFFORT, program.model.num_nz * _EFFORT_FOR_A_COEFFICIENT) * _GROWTH**rounds
        optimiser = partial(self._with_cp_sat, effort, linear, (turn + self._lane) % 2 == 1)
        found: list[tuple[list[Load], int]] = []
        outcome = program.solve(optimiser, lambda loads, score: found.append((loads, score)))
        for loads, score in found[-1:]:
            known.offer_line(self.instance.line(loads), score - base)
        known.raise_bounds(fewest, most, outcome.bound - base)

    def _with_cp_sat(
        self, effort: float, linear: LinearBound, by_prices: bool, model: Model, on_solution: OnSolution
    ) -> Outcome:
        engine, most = self.known.engine, self.known.score + self.instance.base_score - 1
        # Loading CP-SAT takes half a second, which a first line should not wait for.
        cp_sat = import_module("linedesign.solvers.exact.cp_sat")
        search = cp_sat.CpSat(most, linear.unused(most), effort, by_prices, engine.report.stop)
        counted = engine.spend_ahead(int(effort * _WORK_OF_EFFORT))
        outcome: Outcome = search.optimise(model, on_solution)
        engine.spend(max(0, int((effort - search.effort) * _WORK_OF_EFFORT) - counted))
        return outcome
