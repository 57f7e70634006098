"""Problems for tests: written out in a few words, or drawn from a seed."""

import math
import random
from dataclasses import replace
from fractions import Fraction

from linedesign.model.building_rules import fixed_head
from linedesign.model.problem import (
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
    Stage,
)


def block(name, operations, time, cost, **pins):
    return Block(name, tuple(operations.split()), Fraction(str(time)), Fraction(str(cost)), **pins)


def simple_problem(blocks, cycle_time=10, arcs=(), station_cost=100, **more):
    """One product P. `more` holds settings and the problem's other tables."""
    tables = {name: tuple(more.pop(name, ())) for name in ("inclusions", "exclusions", "installed", "stages", "stops")}
    names = dict.fromkeys(name for each in blocks for name in each.operations)
    return with_rows(
        Problem(
            Settings(Fraction(station_cost), **more),
            (Product("P", cycle_time=Fraction(str(cycle_time))),),
            tuple(Operation(name, ("P",)) for name in names),
            tuple(blocks),
            tuple(Arc(before, after, ("P",)) for before, after in arcs),
            **tables,
        )
    )


def with_rows(problem):
    """Number the rows as a file would."""
    tables = ("products", "operations", "blocks", "arcs", "inclusions", "exclusions", "installed", "head_types")
    numbered = {
        table: tuple(replace(each, row=row) for row, each in enumerate(getattr(problem, table), 2))
        for table in (*tables, "stages", "stops")
    }
    settings = (
        "station_cost",
        "max_stations",
        "max_blocks_per_station",
        "period",
        "transfer_time",
        "idle_blocks",
        "activation",
        "max_copies",
        "max_heads_per_side",
        "max_sides_per_station",
        "index_time",
        "heads_mix_products",
        "min_feed_share",
    )
    rows = {name: row for row, name in enumerate(settings, 2)}
    return replace(problem, settings=replace(problem.settings, rows=rows), **numbered)


def random_problem(seed, extended=False):
    """Small enough for brute force. `extended` adds pins, partly used blocks and an installed line."""
    rng = random.Random(seed)
    partial = extended and rng.random() < 0.4
    tick = rng.choice([Fraction(1), Fraction(1, 10), Fraction(1, 1000)])
    family = "ABC"[: rng.randint(1, 3)]
    names = [str(number) for number in range(1, rng.randint(3, 4) + 1 if partial else rng.randint(4, 7) + 1)]
    operations = _random_operations(rng, family, names)
    blocks = _random_blocks(rng, names, tick, spare=2 if partial else 6)
    settings = Settings(
        station_cost=Fraction(rng.choice([0, 90, 350])),
        max_stations=rng.choice([None, None, 2, 3, 4]),
        max_blocks_per_station=rng.choice([None, 1, 2, 3, 3]),
        period=tick * 12000,
        availability=rng.choice([Fraction(1), Fraction(17, 20)]),
        period_use=rng.choice(["each", "shared"]),
        transfer_time=tick * rng.choice([0, 0, 1]),
        idle_blocks=rng.choice(["skip", "skip", "run"]),
        partial_blocks=partial,
    )
    share = len(family) if settings.period_use == "shared" else 1
    products = tuple(
        Product(name, Fraction(rng.randint(800, 1400) // share), rng.choice([None, tick * rng.randint(7, 14)]))
        for name in family
    )
    exclusions = [_random_exclusion(rng, blocks) for _ in range(rng.randint(0, 3))]
    exclusions += [Exclusion(operations=tuple(rng.sample(names, rng.randint(2, 3))))] * (rng.random() < 0.3)
    inclusions = tuple(Inclusion(tuple(rng.sample(names, 2))) for _ in range(rng.choice([0, 0, 1, 1, 2])))
    arcs = _random_arcs(rng, family, operations)
    problem = Problem(settings, products, operations, blocks, arcs, inclusions, tuple(exclusions))
    return with_rows(_with_pins_and_installed(rng, problem) if extended else problem)


def larger_problem(seed):
    """Of 8 to 13 operations, with every rule: too large for brute force, so methods are compared with each other."""
    rng = random.Random(seed)
    names = [str(number) for number in range(1, rng.randint(8, 13) + 1)]
    family = "ABC"[: rng.randint(1, 3)]
    operations = _random_operations(rng, family, names)
    blocks = list(_random_blocks(rng, names, Fraction(1), spare=10))
    if rng.random() < 0.6:
        blocks += [block(f"S{name}", name, rng.randint(0, 7), rng.randint(0, 120)) for name in names]
    if rng.random() < 0.15:
        blocks = [block(f"S{name}", name, rng.randint(0, 8), 0) for name in names]
    scale = rng.choice([1, 1, 1, 1000, Fraction("1000.01")])
    blocks = [replace(each, cost=each.cost * scale + rng.randint(0, 2) * (scale != 1)) for each in blocks]
    exclusions = [_random_exclusion(rng, blocks) for _ in range(rng.randint(0, 8))]
    exclusions += [Exclusion(operations=tuple(rng.sample(names, rng.randint(2, 3)))) for _ in range(rng.randint(0, 2))]
    inclusions = tuple(Inclusion(tuple(rng.sample(names, 2))) for _ in range(rng.choice([0, 1, 2, 3])))
    settings = Settings(
        station_cost=Fraction(rng.choice([0, 90, 350])) * scale,
        max_stations=rng.choice([None, None, 3, 4, 5]),
        max_blocks_per_station=rng.choice([None, 2, 3, 4]),
        idle_blocks=rng.choice(["skip", "run"]),
        partial_blocks=rng.random() < 0.2,
    )
    products = tuple(Product(name, cycle_time=Fraction(rng.randint(8, 18))) for name in family)
    arcs = _random_arcs(rng, family, operations)
    problem = Problem(settings, products, operations, tuple(blocks), arcs, inclusions, tuple(exclusions))
    return with_rows(_with_pins_and_installed(rng, problem) if rng.random() < 0.5 else problem)


def planned(name, side="", kind="drill", products=("P",), **numbers):
    """An operation of a process plan."""
    whole = {key: numbers.pop(key) for key in ("spindles", "passes", "stage") if key in numbers}
    exact = {key: Fraction(str(value)) for key, value in numbers.items()}
    return Operation(name, tuple(products), side=side, kind=kind, **whole, **exact)


def plan_problem(operations, head_types=None, cycle_time=60, arcs=(), blocks=(), **more):
    """One product P, and by default one head type that costs 50 and 10 for each spindle."""
    head_types = head_types or [HeadType("Unit", Fraction(50), spindle_cost=Fraction(10))]
    problem = simple_problem(blocks, cycle_time, arcs, time_unit="s", **more)
    return with_rows(replace(problem, operations=tuple(operations), head_types=tuple(head_types)))


def workshop_problem(seed, built, stations, size=None, by_side=False, buildable=False):
    """Every rule at once, with sides, scope and times by product; by default small enough for brute force.

    `built` adds head types, and `stations` steps or copies or both. `buildable` adds stages, passes, power, like
    products, least feeds and fixed heads; `by_side` adds those too, and puts units and turrets in place of steps.
    """
    rng = random.Random(f"workshop {seed}")
    partial = rng.random() < 0.2
    family = "ABC"[: rng.randint(1, 3)]
    activation, most_copies = rng.choice(
        [("mixed", 1), ("parallel", 1), ("sequential", 3), ("mixed", 2), ("parallel", 2)]
    )
    if not stations:
        activation, most_copies = "sequential", 1
    size = size or rng.randint(4, max(4, 6 - built - (partial or most_copies > 1)))
    names = [str(number) for number in range(1, size + 1)]
    operations = tuple(_with_plan(rng, each) for each in _random_operations(rng, family, names))
    blocks = [_with_times(rng, each, family) for each in _random_blocks(rng, names, Fraction(1), spare=2)]
    if built:
        blocks = rng.sample(blocks, rng.choice([0, 0, 1, 3]))
    settings = Settings(
        station_cost=Fraction(rng.choice([0, 90, 350])),
        max_stations=rng.choice([None, None, None, 2, 3]) if len(names) < 7 else None,
        max_blocks_per_station=rng.choice([None, 2, 3, 3]),
        transfer_time=Fraction(rng.choice([0, 0, 1, 3])),
        idle_blocks=rng.choice(["skip", "skip", "run"]),
        partial_blocks=partial,
        time_unit="s",
        activation=activation,
        max_copies=most_copies,
        split_cost=Fraction(rng.choice([0, 0, 25])) * (most_copies > 1),
    )
    products = tuple(Product(name, cycle_time=Fraction(rng.randint(30, 48) // most_copies, 3)) for name in family)
    exclusions = [_random_exclusion(rng, blocks) for _ in range(rng.randint(0, 2) * (len(blocks) > 2))]
    exclusions += [Exclusion(sides=tuple(rng.sample("LRT", rng.choice([2, 2, 3]))))] * (rng.random() < 0.3)
    exclusions += [
        Exclusion(operations=tuple(rng.sample(names, rng.randint(2, 3))), scope=rng.choice(["station", "head", "head"]))
        for _ in range(rng.randint(0, 2))
    ]
    inclusions = tuple(
        Inclusion(tuple(rng.sample(names, 2)), scope=rng.choice(["station", "station", "head"]))
        for _ in range(rng.choice([0, 0, 0, 0, 1, 2]))
    )
    arcs, head_types = _random_arcs(rng, family, operations), _random_head_types(rng) if built else ()
    problem = Problem(
        settings, products, operations, tuple(blocks), arcs, inclusions, tuple(exclusions), (), head_types
    )
    if len(blocks) > 2 and rng.random() < 0.6:
        problem = _with_pins_and_installed(rng, problem)
        copies = {number: rng.randint(1, min(most_copies + stations, 3)) for number in problem.installed_stations}
        problem = replace(
            problem, installed=tuple(replace(each, copies=copies[each.station]) for each in problem.installed)
        )
    if by_side or buildable:
        problem = _with_stages(rng, _with_fixed_heads(rng, _with_limits_of_built_heads(rng, problem)))
    return with_rows(_by_side(rng, problem) if by_side else problem)


def _by_side(rng, problem):
    settings = replace(
        problem.settings,
        activation="by_side",
        max_heads_per_side=rng.choice([1, 2, 2, 3, 4]),
        max_sides_per_station=rng.choice([None, None, 1, 2, 2]),
        unit_cost=Fraction(rng.choice([0, 0, 33, 140])),
        turret_cost=Fraction(rng.choice([0, 17, 75, 400])),
        index_time=Fraction(rng.choice([0, 1, 5, 14]), 7),
    )
    return replace(problem, settings=settings)


def _with_limits_of_built_heads(rng, problem):
    settings = replace(
        problem.settings,
        heads_mix_products=rng.random() < 0.6,
        min_feed_share=Fraction(rng.choice([0, 0, 7, 8]), 10),
    )
    operations = tuple(
        replace(each, passes=rng.choice([1, 1, 1, 2]), power=rng.choice([None, Fraction(rng.randint(1, 15), 10)]))
        for each in problem.operations
    )
    head_types = tuple(
        replace(each, max_power=rng.choice([None, None, Fraction(9, 2)]), on_turret=rng.random() < 0.7)
        for each in problem.head_types
    )
    return replace(problem, settings=settings, operations=operations, head_types=head_types)


def _with_fixed_heads(rng, problem):
    """Some blocks get a head type, and half of those follow the plan. Many of these cannot be built."""
    blocks = []
    for each in problem.blocks:
        if problem.head_types and rng.random() < 0.4:
            each = replace(each, head_type=rng.choice(problem.head_types).name)
            if rng.random() < 0.5:
                each = replace(each, fixed=True, time=fixed_head(problem, each).time, times=())
        blocks.append(each)
    return replace(problem, blocks=tuple(blocks))


def _with_stages(rng, problem):
    """Stage 30 reaches every side and may follow any other, so no operation is left without a stage."""
    if rng.random() < 0.4:
        return problem
    stages = tuple(
        Stage(number, tuple(rng.sample("LRT", rng.randint(0, 2) * (number < 30))), Fraction(rng.choice([0, 13])))
        for number in (0, 20, 30)
        if number == 30 or rng.random() < 0.8
    )
    for operation in problem.operations:
        stage = rng.choice([None, None, None, 0, 15, 30])
        tried = tuple(replace(each, stage=stage) if each is operation else each for each in problem.operations)
        if _stages_keep_the_order(staged := replace(problem, operations=tried, stages=stages)):
            problem = staged
    return replace(problem, stages=stages)


def _stages_keep_the_order(problem):
    possible = {each.name: problem.stages_for([each.name]) for each in problem.operations}
    lowest = {name: min(own, default=math.inf) for name, own in possible.items()}
    for _ in problem.operations:
        for arc in problem.arcs:
            lowest[arc.after] = max(lowest[arc.after], lowest[arc.before])
    return all(own and lowest[name] <= max(own) for name, own in possible.items())


def _with_plan(rng, operation):
    feed = Fraction(rng.choice([120, 140, 180]))
    cutting = {"stroke": Fraction(rng.randint(2, 14)), "feed": feed, "min_feed": rng.choice([None, None, feed - 10])}
    given = {"time": Fraction(rng.randint(0, 12), 2)}
    return replace(
        operation,
        side=rng.choice(["L", "L", "R", "T", ""]),
        kind=rng.choice(["drill", "drill", "tap"]),
        spindles=rng.randint(1, 3),
        **rng.choice([cutting, cutting, given, cutting | given]),
    )


def _with_times(rng, head, family):
    return replace(head, times=tuple((name, Fraction(rng.randint(0, 9))) for name in family if rng.random() < 0.25))


def _random_head_types(rng):
    return tuple(
        HeadType(
            f"T{number}",
            Fraction(rng.randint(30, 150)),
            kinds,
            Fraction(rng.choice([0, 5, 12])),
            rng.choice([None, 3, 4, 6]),
            Fraction(rng.randint(0, 3)),
        )
        for number, kinds in enumerate(rng.choice([[()], [(), ("drill",)], [("drill",), ("tap",)], [(), ()]]), 1)
    )


def _random_operations(rng, family, names):
    def makers():
        return family if rng.random() < 0.6 else sorted(rng.sample(family, rng.randint(1, len(family))))

    return tuple(Operation(name, tuple(makers())) for name in names)


def _random_exclusion(rng, blocks):
    return Exclusion(blocks=tuple(each.name for each in rng.sample(blocks, rng.randint(2, 3))))


def _random_blocks(rng, names, tick, spare):
    groups = []
    for _ in range(2):  # Two exact covers, so that many problems have a line.
        left = sorted(names, key=lambda name: int(name) + rng.uniform(-1.5, 1.5))
        while left:
            size = rng.randint(1, 3)
            groups.append(left[:size])
            left = left[size:]
    groups += [rng.sample(names, rng.randint(1, 3)) for _ in range(rng.randint(1, spare))]
    return tuple(
        Block(f"B{number}", tuple(sorted(group)), tick * rng.randint(1, 8), Fraction(rng.randint(500, 2500), 10))
        for number, group in enumerate(groups, 1)
    )


def _random_arcs(rng, family, operations):
    """Each product's graph is acyclic, but products may order operations in contrary ways."""
    arcs = []
    for product in family:
        own = [each.name for each in operations if product in each.products]
        own.sort(key=lambda name: int(name) + rng.uniform(-0.8, 0.8))
        arcs += [
            Arc(before, after, (product,))
            for index, before in enumerate(own)
            for after in own[index + 1 :]
            if rng.random() < 0.4 / len(family)
        ]
    return tuple(arcs)


def _with_pins_and_installed(rng, problem):
    blocks = list(problem.blocks)
    for index in rng.sample(range(len(blocks)), rng.choice([0, 1, 1, 2])):
        pin = rng.choice([{"use": "must"}, {"use": "never"}, {"station": rng.randint(1, 3)}])
        blocks[index] = replace(blocks[index], **pin)
    installed = tuple(
        InstalledBlock(
            each.name,
            rng.randint(1, 3),
            Fraction(rng.choice([0, rng.randint(1, 120)])),
            Fraction(rng.choice([0, rng.randint(-60, 30)])),
        )
        for each in rng.sample(blocks, rng.choice([0, 2, 3, 3]))
    )
    return replace(problem, blocks=tuple(blocks), installed=installed)
