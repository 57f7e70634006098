"""Problems of many shapes, each made around a line that is valid in it."""

import random
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import (
    Activation,
    Arc,
    Block,
    Exclusion,
    HeadType,
    Inclusion,
    InstalledBlock,
    Operation,
    Problem,
    Product,
    Settings,
)

TAKT = 100
SIDES = ("left", "right", "top", "front")
HEAD_TYPE = HeadType("Unit", Fraction(3000), (), Fraction(700), 14, Fraction(2))


@dataclass(frozen=True)
class Shape:
    """The default is a plain catalogue problem. `VARIATIONS` has the other values of each field."""

    included: float = 0
    """The share of the operations that are in inclusions."""
    exclusions: float = 0.2
    """For each operation."""
    head_size: int = 4
    chains: float = 0.3
    """For each operation. Fewer chains are longer, and so make a stronger order."""
    products: int = 2
    slots: int | None = 4
    tight: bool = False
    """Whether the limit on stations is the planted line's own number."""
    pins: int = 0
    installed: bool = False
    partial: bool = False
    built: bool = False
    activation: Activation = "sequential"
    copies: int = 1
    spare: int = 0
    """Each head of several operations could do so many more, so heads must be partly used and never fit exactly."""


VARIATIONS: dict[str, tuple[Any, ...]] = {
    "included": (0.4, 1),
    "exclusions": (3,),
    "head_size": (1, 12),
    "chains": (0.08, 1),
    "products": (1, 10, 30),
    "slots": (2, 8, None),
    "tight": (True,),
    "pins": (2, 6),
    "installed": (True,),
    "partial": (True,),
    "built": (True,),
    "activation": ("mixed", "parallel"),
    "copies": (3,),
    "spare": (3,),
}


def shape_of(seed: int) -> Shape:
    """Even seeds go through the variations one at a time, and odd ones draw several together."""
    if seed % 2 == 0:
        single = [(name, value) for name, values in VARIATIONS.items() for value in values]
        name, value = single[seed // 2 % len(single)]
        return replace(Shape(), **{name: value})
    rng = random.Random(f"shape {seed}")
    return replace(Shape(), **{name: rng.choice(values) for name, values in VARIATIONS.items() if rng.random() < 0.35})


def described(shape: Shape) -> str:
    changed = (each.name for each in fields(shape) if getattr(shape, each.name) != each.default)
    return ", ".join(f"{name}={getattr(shape, name)}" for name in changed) or "plain"


def planted(shape: Shape, size: int, seed: int) -> tuple[Problem, Line]:
    planter = _Planter(shape, size, random.Random(f"planted {size} {seed}"))
    return planter.problem(), planter.line


class _Planter:
    def __init__(self, shape: Shape, size: int, rng: random.Random) -> None:
        self.shape, self.size, self.rng = shape, size, rng
        self.family = tuple(f"P{number}" for number in range(1, shape.products + 1))
        self.operations: dict[str, Operation] = {}
        self.blocks: dict[str, Block] = {}
        self.moment: dict[str, tuple[int, int]] = {}
        """The station and step of each operation."""
        stations: list[Station] = []
        while len(self.operations) < size:
            stations.append(self._station(len(stations) + 1))
        self.line = Line(stations)

    def problem(self) -> Problem:
        shape, arcs = self.shape, self._arcs()
        in_line = list(self.blocks)
        if not shape.built:
            self._add_other_heads()
        settings = Settings(
            Fraction(25000),
            max_stations=len(self.line.stations) if shape.tight else None,
            max_blocks_per_station=shape.slots,
            partial_blocks=shape.partial or shape.spare > 0,
            time_unit="s",
            activation=shape.activation,
            max_copies=shape.copies,
            split_cost=Fraction(8000),
        )
        where = {each.block: number for number, _, each in self.line.placements()}
        for name in self.rng.sample(in_line, min(shape.pins, len(in_line))):
            self.blocks[name] = replace(self.blocks[name], station=where[name])
        if shape.spare:
            self.blocks = {name: self._with_spare_operations(block) for name, block in self.blocks.items()}
        return Problem(
            settings,
            tuple(Product(name, cycle_time=Fraction(TAKT)) for name in self.family),
            tuple(self.rng.sample(list(self.operations.values()), self.size)),
            tuple(self.rng.sample(list(self.blocks.values()), len(self.blocks))),
            arcs,
            self._inclusions(),
            self._exclusions(where),
            self._installed(in_line, where),
            (HEAD_TYPE,) if shape.built else (),
        )

    def _station(self, number: int) -> Station:
        """Its steps fill from 80% to all of the time that its copies allow."""
        rng, shape = self.rng, self.shape
        copies = rng.choice([1, 1, rng.randint(1, shape.copies)])
        most = min(shape.slots or 6, len(SIDES) if shape.activation == "parallel" else 8)
        steps: list[list[str]] = []
        for _ in range(rng.randint((most + 1) // 2, most)):
            joins = shape.activation == "parallel" or (shape.activation == "mixed" and rng.random() < 0.5)
            if not (joins and steps and len(steps[-1]) < len(SIDES)):
                steps.append([])
            steps[-1].append(rng.choice([side for side in SIDES if side not in steps[-1]]))
        weights = [rng.uniform(1, 3) for _ in steps]
        times = [int(weight / sum(weights) * copies * TAKT * rng.uniform(0.8, 1)) for weight in weights]
        heads = [
            [self._head(side, time, (number, step)) for side in sides if len(self.operations) < self.size]
            for step, (sides, time) in enumerate(zip(steps, times, strict=True))
        ]
        return Station.of_steps(heads, copies)

    def _head(self, side: str, time: int, moment: tuple[int, int]) -> Placement:
        rng, first = self.rng, len(self.operations) + 1
        names = tuple(map(str, range(first, min(first + rng.randint(1, self.shape.head_size), self.size + 1))))
        for name in names:
            some = tuple(each for each in self.family if rng.random() < 0.5) or self.family[:1]
            own = max(0, time - 2) * (1 if name == names[0] else rng.uniform(0.5, 1))
            products = self.family if rng.random() < 0.6 else some
            self.operations[name] = Operation(name, products, side=side, time=Fraction(int(own)))
            self.moment[name] = moment
        if self.shape.built and rng.random() > 0.5 * bool(self.shape.pins or self.shape.installed):
            return Placement(f"Built {first}", names, HEAD_TYPE.name)
        return Placement(self._add_block(names), names)

    def _add_block(self, operations: tuple[str, ...]) -> str:
        time = max(self.operations[name].time or Fraction(0) for name in operations) + 2
        cost = Fraction(10 * round((300 + 70 * len(operations)) * self.rng.uniform(0.85, 1.2)))
        name = f"B{len(self.blocks) + 1}"
        self.blocks[name] = Block(name, operations, time, cost)
        return name

    def _arcs(self) -> tuple[Arc, ...]:
        """Each operation joins a chain, and follows that chain's last operation if that is finished by then."""
        ends: dict[int, str] = {}
        arcs = []
        for name, operation in self.operations.items():
            chain = self.rng.randrange(max(2, round(self.shape.chains * self.size)))
            if chain in ends and self.moment[ends[chain]] < self.moment[name]:
                shared = tuple(each for each in operation.products if each in self.operations[ends[chain]].products)
                arcs += [Arc(ends[chain], name, shared)] if shared else []
            ends[chain] = name
        return tuple(arcs)

    def _add_other_heads(self) -> None:
        """One for each operation alone, and those of other ways to cut a similar order into heads."""
        groups: dict[tuple[str, ...], None] = {(name,): None for name in self.operations}
        for _ in range(6):
            for side in SIDES:
                names = [name for name, each in self.operations.items() if each.side == side]
                names.sort(key=lambda name: int(name) + self.rng.gauss(0, 6 * self.shape.head_size))
                while names:
                    count = self.rng.randint(1, self.shape.head_size)
                    groups[tuple(sorted(names[:count]))], names = None, names[count:]
        taken = {tuple(sorted(block.operations)) for block in self.blocks.values()}
        for group in groups:
            if group not in taken:
                self._add_block(group)

    def _with_spare_operations(self, block: Block) -> Block:
        first = self.operations[block.operations[0]]
        near = [
            name
            for name, each in self.operations.items()
            if each.side == first.side and abs(int(name) - int(first.name)) < 60 and name not in block.operations
        ]
        spare = self.rng.sample(near, min(len(near), self.shape.spare) if len(block.operations) > 1 else 0)
        return replace(block, operations=(*block.operations, *spare))

    def _inclusions(self) -> tuple[Inclusion, ...]:
        sets = []
        for station in self.line.stations:
            names = [name for head in station for name in head.operations if self.rng.random() < self.shape.included]
            cuts = sorted({0, len(names), *range(0, len(names), self.rng.randint(2, 4))})
            sets += [Inclusion(tuple(names[start:end])) for start, end in pairwise(cuts) if end - start > 1]
        return tuple(sets)

    def _exclusions(self, where: dict[str, int]) -> tuple[Exclusion, ...]:
        found = []
        for _ in range(round(self.shape.exclusions * self.size)):
            if len(self.blocks) > 1 and self.rng.random() < 0.7:
                one, other = self.rng.sample(list(self.blocks), 2)
                found += [Exclusion(blocks=(one, other))] if where.get(one, -1) != where.get(other) else []
            else:
                one, other = self.rng.sample(list(self.operations), 2)
                found += [Exclusion(operations=(one, other))] if self.moment[one][0] != self.moment[other][0] else []
        return tuple(found)

    def _installed(self, in_line: list[str], where: dict[str, int]) -> tuple[InstalledBlock, ...]:
        """Most of the planted line, with a few heads on the wrong station and a few that it has no use for."""
        rng, count = self.rng, len(self.line.stations)
        if not self.shape.installed:
            return ()
        move_share = rng.choice([Fraction(0), Fraction(1, 5)])
        places = {
            name: where[name] if rng.random() < 0.9 else rng.randint(1, count) for name in in_line if rng.random() < 0.8
        }
        places |= {name: rng.randint(1, count) for name in rng.sample(list(self.blocks), len(in_line) // 8)}
        return tuple(
            InstalledBlock(
                name, station, move_share * self.blocks[name].cost, copies=self.line.stations[station - 1].copies
            )
            for name, station in places.items()
        )
