"""Seeded synthetic projects. Usage: python -m benchmarks.generate FOLDER --operations 60 120 --count 3"""

import argparse
import csv
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

Rows = list[Sequence[object]]


@dataclass
class Design:
    """Operations are numbered in an order that respects the arcs."""

    times: list[int] = field(default_factory=list)
    arcs: set[tuple[int, int]] = field(default_factory=set)
    pools: list[list[int]] = field(default_factory=list)
    """Operations that one head may combine."""

    def add(self, time: int, *predecessors: int) -> int:
        self.arcs.update((before, len(self.times)) for before in predecessors)
        self.times.append(time)
        return len(self.times) - 1


def prismatic(rng: random.Random, size: int) -> Design:
    """Faces are milled, then their holes go through up to four steps. A head does one step on one face."""
    design = Design()
    datum = design.add(rng.randint(15, 28))
    faces = [design.add(rng.randint(12, 28), datum) for _ in range(max(2, round(1.6 * size**0.35)))]
    steps: dict[tuple[int, int], list[int]] = {}
    while len(design.times) < size:
        previous = face = rng.choice(faces)
        for step in range(min(rng.randint(1, 4), size - len(design.times))):
            previous = design.add(rng.randint(6, 26), previous)
            steps.setdefault((face, step // 2), []).append(previous)
    design.pools = list(steps.values())
    return design


def tangled(rng: random.Random, size: int) -> Design:
    """Random arcs between nearby operations, and heads that combine nearby ones, so that circuits abound."""
    design, span = Design(), max(8, size // 4)
    for operation in range(size):
        nearby = range(max(0, operation - span), operation)
        design.add(rng.randint(6, 30), *rng.sample(nearby, min(len(nearby), rng.randint(0, 2))))
    design.pools = [list(range(first, min(size, first + span))) for first in range(0, size - 2, span // 2)]
    return design


KINDS: dict[str, Callable[[random.Random, int], Design]] = {"prismatic": prismatic, "tangled": tangled}


def tables(kind: str, size: int, seed: int) -> dict[str, Rows]:
    rng = random.Random(f"{kind} {size} {seed}")
    design = KINDS[kind](rng, size)
    products = [f"P{number}" for number in range(1, 2 + round(math.log2(size / 15)))]
    heads = _heads(rng, design, count=4 * size)
    pairs = [rng.sample(pool, 2) for pool in rng.sample(design.pools, len(design.pools) // 4) if len(pool) > 1]
    return {
        "line": [("setting", "value"), ("station_cost", 20000), ("max_blocks_per_station", 4)],
        "products": [("product", "cycle_time"), *((name, rng.randint(62, 72)) for name in products)],
        "operations": [
            ("operation", "products"),
            *((each + 1, _makers(rng, products)) for each in range(size)),
        ],
        "precedence": [
            ("before", "after"),
            *((before + 1, after + 1) for before, after in sorted(design.arcs)),
        ],
        "blocks": [
            ("block", "operations", "time", "cost"),
            *((f"H{number}", _names(head), *_time_and_cost(rng, design, head)) for number, head in enumerate(heads)),
        ],
        "inclusions": [("operations",), *((_names(pair),) for pair in pairs if _is_free_pair(design, pair))],
        "exclusions": [
            ("blocks",),
            *((", ".join(f"H{each}" for each in rng.sample(range(size, len(heads)), 2)),) for _ in range(size)),
        ],
    }


def crowded(size: int, heads: int, seed: int) -> dict[str, Rows]:
    """A huge catalogue of very different prices, on stations that cost nothing. A few cheap heads make a line."""
    rng = random.Random(f"crowded {size} {heads} {seed}")
    design = prismatic(rng, size)
    design.arcs = set(rng.sample(sorted(design.arcs), size // 5))
    design.pools = [list(range(first, min(size, first + 22))) for first in range(0, size - 11, 11)]
    prices = {head: 1000 * len(head) * rng.lognormvariate(0, 1) for head in _heads(rng, design, heads)}
    prices |= {tuple(range(first, min(size, first + 2))): rng.uniform(20, 60) for first in range(0, size, 2)}
    blocks = [
        (f"H{number}", _names(head), _time_and_cost(rng, design, head)[0], round(price))
        for number, (head, price) in enumerate(prices.items())
    ]
    return {
        "line": [("setting", "value"), ("station_cost", 0), ("max_blocks_per_station", 4)],
        "products": [("product", "cycle_time"), ("P", 70)],
        "precedence": [("before", "after"), *((before + 1, after + 1) for before, after in sorted(design.arcs))],
        "blocks": [("block", "operations", "time", "cost"), *blocks],
    }


def _heads(rng: random.Random, design: Design, count: int) -> list[tuple[int, ...]]:
    """One for each operation alone, and then combinations."""
    heads = dict.fromkeys((operation,) for operation in range(len(design.times)))
    combined: dict[tuple[int, ...], None] = {}
    for _ in range(count - len(heads)):
        pool = rng.choices(design.pools, [len(pool) for pool in design.pools])[0]
        combined[tuple(sorted(rng.sample(pool, min(len(pool), rng.randint(2, 6)))))] = None
    return list(dict.fromkeys([*heads, *combined]))


def _is_free_pair(design: Design, pair: list[int]) -> bool:
    """Neither has a successor, so tying them to one station forces nothing else onto it."""
    return not any(before in pair for before, _ in design.arcs)


def _time_and_cost(rng: random.Random, design: Design, head: tuple[int, ...]) -> tuple[int, int]:
    time = max(design.times[operation] for operation in head) + len(head) // 2
    return time, 10 * round((260 + 110 * len(head)) * rng.uniform(0.85, 1.2))


def _makers(rng: random.Random, products: list[str]) -> str:
    return "" if rng.random() < 0.8 else ", ".join(sorted(rng.sample(products, rng.randint(1, len(products)))))


def _names(operations: Sequence[int]) -> str:
    return ", ".join(str(operation + 1) for operation in operations)


def write(project: dict[str, Rows], folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, rows in project.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--operations", type=int, nargs="+", default=[30, 60, 120], help="sizes, from 20")
    parser.add_argument("--count", type=int, default=3, help="projects of each kind and size")
    parser.add_argument("--seed", type=int, default=1, help="of the first project")
    parser.add_argument("--crowded", type=int, metavar="HEADS", help="write catalogues of about so many heads instead")
    arguments = parser.parse_args()
    for kind in ["crowded"] if arguments.crowded else KINDS:
        for size in arguments.operations:
            for seed in range(arguments.seed, arguments.seed + arguments.count):
                project = crowded(size, arguments.crowded, seed) if arguments.crowded else tables(kind, size, seed)
                write(project, arguments.folder / f"{kind}_{size:04}_{seed}")


if __name__ == "__main__":
    main()
