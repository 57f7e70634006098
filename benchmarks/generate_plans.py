"""Seeded process plans of housings. Usage: python -m benchmarks.generate_plans FOLDER --operations 60 120"""

import argparse
import random
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.generate import Rows, write

SIDES = ("top", "left", "right", "front")
# A way to make a hole, and how often it is drawn.
HOLES = {
    ("drill",): 2,
    ("drill", "tap"): 4,
    ("drill", "chamfer", "tap"): 2,
    ("drill", "ream"): 3,
    ("drill", "bore", "ream"): 1,
    ("bore", "bore"): 1,
}
FEEDS = {
    "mill": (600, 750, 900, 1200),
    "drill": (150, 200, 240, 300),
    "chamfer": (300,),
    "tap": (300, 400, 500),
    "ream": (240, 300, 400),
    "bore": (120, 150),
}
HEAD_TYPES: Rows = [
    ("head_type", "kinds", "cost", "spindle_cost", "max_spindles", "extra_time", "max_power", "on_turret"),
    ("Mill", "mill", 15000, 0, 1, 3, "", "no"),
    ("Compact drill head", "drill, chamfer, ream", 7500, 550, 8, 3, 9, "yes"),
    ("Wide drill head", "drill, chamfer, ream", 12500, 550, 20, 4, 20, "no"),
    ("Tapper", "tap", 9500, 750, 16, 4, "", "yes"),
    ("Borer", "bore", 12000, 1400, 3, 3, "", "yes"),
]
CLAMPINGS: Rows = [("stage", "sides", "cost"), (1, "top, left, right", 25000), (2, "top, front", 25000), (3, "", 0)]
_COPIES: Rows = [("max_copies", 3), ("split_cost", 15000)]
_UNITS: Rows = [("activation", "by_side"), ("max_sides_per_station", 3)]
_TURRETS: Rows = [*_UNITS, ("max_heads_per_side", 4), ("turret_cost", 18000), ("index_time", 2)]
_CAREFUL: Rows = [*_TURRETS, ("heads_mix_products", "no"), ("min_feed_share", "0.6")]
# The takt, and the settings that make each kind of project.
KINDS: dict[str, tuple[int, Rows]] = {
    "plan": (60, [("max_blocks_per_station", 4)]),
    "mixed": (60, [("max_blocks_per_station", 6), ("activation", "mixed")]),
    "copies": (28, [("max_blocks_per_station", 4), *_COPIES]),
    "both": (28, [("max_blocks_per_station", 6), ("activation", "mixed"), *_COPIES]),
    "single": (60, _UNITS),
    "turret": (60, _TURRETS),
    "staged": (60, _CAREFUL),
    "doubled": (28, [*_CAREFUL, *_COPIES]),
    "clamped": (60, [*_CAREFUL, ("unit_cost", 16000)]),
}


@dataclass
class _Plan:
    rng: random.Random
    operations: Rows = field(default_factory=list)
    arcs: Rows = field(default_factory=list)

    def add(self, side: str, kind: str, spindles: int, stroke: int, products: str, *after: int) -> int:
        number, feed = len(self.operations) + 1, self.rng.choice(FEEDS[kind])
        least_feed = feed * 3 // 5 if kind in ("tap", "ream") else ""
        self.operations.append((number, products, side, kind, spindles, stroke, feed, least_feed))
        self.arcs += [(before, number) for before in after]
        return number


def tables(kind: str, size: int, seed: int) -> dict[str, Rows]:
    """Each side is milled twice, and then its holes are made. Some holes cross, and some lie too close for one head."""
    rng = random.Random(f"plan {size} {seed}")
    plan, faces = _Plan(rng), dict[str, tuple[int, int]]()
    for side in SIDES:
        length = rng.randrange(150, 300, 10)
        rough = plan.add(side, "mill", 1, length, "", *([1] if faces else []))
        faces[side] = rough, plan.add(side, "mill", 1, length, "", rough)
    drilled: list[tuple[int, str]] = []
    while len(plan.operations) < size:
        side, steps = rng.choice(SIDES), rng.choices(list(HOLES), list(HOLES.values()))[0]
        spindles = 1 if "bore" in steps else rng.choice((1, 2, 2, 4, 4, 6, 8))
        depth, products = rng.randrange(14, 60, 2), rng.choice(["", "", "", "", "P1", "P2, P3", "P1, P2"])
        after = [rng.choice(faces[side]), *([rng.choice(drilled)[0]] if drilled and rng.random() < 0.15 else [])]
        if steps[0] == "drill" and not products:
            drilled.append((len(plan.operations) + 1, side))
        for step in steps[: size - len(plan.operations)]:
            after = [plan.add(side, step, spindles, 4 if step == "chamfer" else depth, products, *after)]
    pairs = [(one, other) for one, side in drilled for other, same in drilled if one < other and side == same]
    takt, settings = KINDS[kind]
    power: dict[object, object] = {"drill": "0.8"} if _UNITS[0] in settings else {}
    stage: dict[object, object] = {"ream": 3} if _CAREFUL[-1] in settings else {}
    return {
        "line": [
            ("setting", "value"),
            *(("station_cost", 45000), ("transfer_time", 5), ("time_unit", "s"), ("format_version", 3)),
            *settings,
        ],
        "products": [("product", "cycle_time"), *((name, takt) for name in ("P1", "P2", "P3"))],
        "operations": [
            ("operation", "products", "side", "kind", "spindles", "stroke", "feed", "min_feed", "power", "stage"),
            *((*row, power.get(row[3], ""), stage.get(row[3], "")) for row in plan.operations),
        ],
        **({"stages": CLAMPINGS if kind == "clamped" else [("stage",), (1,)]} if stage else {}),
        "precedence": [("before", "after"), *plan.arcs],
        "head_types": HEAD_TYPES,
        "exclusions": [
            ("operations", "sides", "scope"),
            ("", "left, front", ""),
            *((f"{one}, {other}", "", "head") for one, other in rng.sample(pairs, min(len(pairs), size // 6))),
        ],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--operations", type=int, nargs="+", default=[30, 60, 120], help="sizes, from 10")
    parser.add_argument("--count", type=int, default=2, help="projects of each kind and size")
    parser.add_argument("--seed", type=int, default=1, help="of the first project")
    arguments = parser.parse_args()
    for kind in arguments.kinds:
        for size in arguments.operations:
            for seed in range(arguments.seed, arguments.seed + arguments.count):
                write(tables(kind, size, seed), arguments.folder / f"{kind}_{size:04}_{seed}")


if __name__ == "__main__":
    main()
