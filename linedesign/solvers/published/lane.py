"""The method `published`: reduce the catalogue, bound the stations, solve the chapter's program."""

import math
from collections.abc import Sequence

import networkx as nx

from linedesign.family.catalogue import Catalogue
from linedesign.family.merge import bit_set, members_of, merge
from linedesign.family.reductions import Reductions
from linedesign.model.line import Line
from linedesign.solvers.highs import optimise, set_option
from linedesign.solvers.lane import Reporter, Task
from linedesign.solvers.published.choice import program_for
from linedesign.solvers.published.family_program import FamilyProgram
from linedesign.solvers.published.model import Model
from linedesign.solvers.published.program import Program
from linedesign.solvers.published.rows import Rows, Term, at_k

# The solver keeps several copies of the matrix, so a larger one would exhaust the memory.
_MOST_COEFFICIENTS = 15_000_000
# All the ε·k of (1.1) together, in steps of cost. With the gap it stays below one step.
_EPSILON_IN_ALL = 0.25
_GAP = 0.5


def run(task: Task, report: Reporter) -> None:
    reductions = Reductions(Catalogue(task.problem, merge(task.problem)))
    exact = not reductions.guessed
    if not exact:
        report.note(_caveat(reductions))
    report.raise_if_stopped()
    program = program_for(reductions.catalogue, reductions.published_windows, for_solver=True)
    bound = math.inf if program.hopeless else _solve(program, task.seed, report, exact)
    if bound == math.inf and exact:
        report.infeasible()
    elif bound == math.inf:
        report.note("No line can be made of the heads that the published method kept.")
    elif exact and math.isfinite(bound):
        report.bound(int(bound))


def _solve(program: Program, seed: int, report: Reporter, exact: bool) -> float:
    """Report the program's lines, and its bounds if they are the problem's too. Returns the last bound."""
    size = program.size()
    if not size.complete or size.coefficients > _MOST_COEFFICIENTS:
        report.note(
            "The published program is too large to build. Lower max_stations, or use the method auto."
        )
        return -math.inf
    model = Model(program, seed, report.raise_if_stopped)
    model.minimise_cost(program.grid.score, _EPSILON_IN_ALL if isinstance(program, FamilyProgram) else 0)
    set_option(model.mip, "mip_abs_gap", _GAP)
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
            terms = [Term(program.x[block], at_k) for block in blocks]
            model.add(Rows(terms, "<", len(blocks) - 1, program.stations), f"slow_{model.mip.num_rows}")


def _too_slow(program: Program, blocks: Sequence[int]) -> bool:
    loads = (sum(times.get(block, 0) for block in blocks) for times in program.times)
    return any(load > capacity for load, capacity in zip(loads, program.grid.capacities, strict=True))


def _line(program: Program, stations: Sequence[Sequence[int]]) -> Line:
    problem = program.catalogue.problem
    orders = (_activation_order(program, blocks) for blocks in stations)
    return Line.of_blocks(problem, ([problem.blocks[block].name for block in order] for order in orders))


def _activation_order(program: Program, blocks: Sequence[int]) -> list[int]:
    here = bit_set(blocks)
    graph: nx.DiGraph[int] = nx.from_dict_of_lists(
        {block: list(members_of(program.graph.successors[block] & here)) for block in blocks}, nx.DiGraph
    )
    return list(nx.lexicographical_topological_sort(graph))


def _caveat(reductions: Reductions) -> str:
    names = reductions.catalogue.names(bit_set(removal.block for removal in reductions.guessed))
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5} more heads" if len(names) > 5 else "")
    return (
        f"The published circuit rule removed {listed}, which no exact rule removes. "
        "The cheapest line may have been lost, so nothing is proven. The methods auto and mip are exact."
    )
