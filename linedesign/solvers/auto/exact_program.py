"""The program of the method `mip` as the last word on a small problem that the other bounds leave open."""

from collections.abc import Iterator

from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.station_load import Load
from linedesign.solvers.exact.horizon import first_horizon, program_for
from linedesign.solvers.runtime.knowledge import Knowledge

# Between solves the lane hears the others. Each solve starts afresh, so each gets several times the nodes of the last.
_FIRST_NODES, _GROWTH = 200, 5


def size_of_program(instance: Instance) -> int:
    """About how many binaries it has."""
    steps = instance.slots if instance.activation == "mixed" else 1
    uses = sum(len(head.bundles) if head.partial else 1 for head in instance.heads)
    return uses * first_horizon(instance) * (steps + len(instance.copies))


def exact_program(known: Knowledge, instance: Instance) -> Iterator[None]:
    """Yields after each solve. `instance` must list all heads."""
    nodes, horizon, base = _FIRST_NODES, first_horizon(instance), instance.base_score

    def offer(loads: list[Load], score: int) -> None:
        found.append((score - base, loads))

    while True:
        counts = known.open_counts
        while counts[0] > horizon:
            horizon += 1 + horizon // 2
        most = min(horizon, int(counts[-1]))
        program = program_for(instance, max([most, *(head.pin or 0 for head in instance.heads)]))
        known.engine.spend(5000 + 10 * program.model.num_nz)
        found: list[tuple[int, list[Load]]] = []
        meter = known.engine.meter(program.model.num_rows, program.model.num_nz)
        bound = program.solve(known.engine.report, offer, None, known.score + base - 1, nodes, meter)
        for score, loads in found[-1:]:
            known.offer_line(instance.line(loads), score)
        known.raise_bounds(0, most, bound - base)
        if bound - base < known.score:
            nodes = min(nodes * _GROWTH, 10**9)
        yield
