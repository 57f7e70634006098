"""The method `published`: reduce the catalogue, bound the stations, solve the chapter's program."""

import math
from collections.abc import Sequence

from linedesign.family.bits import bit_set, members_of
from linedesign.family.head_index import HeadIndex
from linedesign.family.merge import in_precedence_order, merge
from linedesign.family.reductions import Reductions
from linedesign.family.windows import Windows
from linedesign.model.line import Line
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.published.choice import program_for
from linedesign.solvers.published.family_program import FamilyProgram
from linedesign.solvers.published.mip_model import Model
from linedesign.solvers.published.program import Program
from linedesign.solvers.published.rows import Rows, Summand, at_k
from linedesign.solvers.runtime.highs import optimise
from linedesign.solvers.runtime.protocol import Reporter

# All the ε·k of (1.1) together, in steps of cost. With the gap it stays below one step.
_EPSILON_IN_ALL = 0.25
_GAP = 0.5


def run(task: Task, report: Reporter) -> None:
    reductions = Reductions(HeadIndex(task.problem, merge(task.problem)))
    exact = not reductions.guessed
    if not exact:
        report.note(_caveat(reductions))

    def solve(windows: Windows) -> float:
        report.raise_if_stopped()
        program = program_for(reductions.head_index, windows, for_solver=True)
        return math.inf if program.hopeless else _solve(program, task.seed, report, exact)

    bound = solve(reductions.published_windows)
    if exact and bound == math.inf:
        report.infeasible()
    elif exact and math.isfinite(bound):
        report.bound(int(bound))
    elif bound == math.inf:
        # Usual on a large catalogue. The chapter calls its reductions optional.
        report.note("No line can be made of the heads that the rule kept, so the others were tried as well.")
        solve(reductions.exact_windows)


def _solve(program: Program, seed: int, report: Reporter, exact: bool) -> float:
    """Report the program's lines, and its bounds if they are the problem's too. Returns the last bound."""
    if not program.size().buildable:
        report.note("The published program is too large to build. Lower max_stations, or use the method auto.")
        return -math.inf
    model = Model(program, seed, report.raise_if_stopped)
    model.minimise_cost(program.scaling.score, _EPSILON_IN_ALL if isinstance(program, FamilyProgram) else 0)
    model.mip.max_mip_gap_abs = _GAP
    overloaded: list[list[int]] = []

    def offer(values: Sequence[float]) -> None:
        stations = model.stations(values)
        overloaded[:] = [blocks for blocks in stations if _too_slow(program, blocks)]
        if not overloaded:
            report.line(_line(program, stations))

    while True:
        outcome = optimise(model.mip, report, offer, report.bound if exact else None)
        if outcome.values is None or not overloaded:
            return outcome.bound
        # Only the rounding of very long numbers lets such a station through.
        for blocks in overloaded:
            terms = [Summand(program.x[block], at_k) for block in blocks]
            model.add(Rows(terms, "<", len(blocks) - 1, program.stations), f"slow_{model.mip.num_rows}")


def _too_slow(program: Program, blocks: Sequence[int]) -> bool:
    loads = (sum(times.get(block, 0) for block in blocks) for times in program.times)
    return any(load > capacity for load, capacity in zip(loads, program.scaling.capacities[0], strict=True))


def _line(program: Program, stations: Sequence[Sequence[int]]) -> Line:
    problem = program.head_index.problem
    orders = (_activation_order(program, blocks) for blocks in stations)
    return Line.of_blocks(problem, ([problem.blocks[block].name for block in order] for order in orders))


def _activation_order(program: Program, blocks: Sequence[int]) -> list[int]:
    here = bit_set(blocks)
    arcs = [(block, later) for block in blocks for later in members_of(program.graph.successors[block] & here)]
    return [block for group in in_precedence_order(blocks, arcs) for block in group]


def _caveat(reductions: Reductions) -> str:
    names = reductions.head_index.names(bit_set(removal.block for removal in reductions.guessed))
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5} more heads" if len(names) > 5 else "")
    return (
        f"The published circuit rule removed {listed}, which no exact rule removes. "
        "That can lose the cheapest line, so this method claims no proof here. The methods auto and mip do."
    )
