"""Exact removals and station windows never cut off a valid line, let alone an optimal one."""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import pytest

from linedesign.family.bits import bit_set
from linedesign.family.covers import search_covers
from linedesign.family.head_index import HeadIndex
from linedesign.family.merge import merge
from linedesign.family.reductions import Reductions
from linedesign.model.problem import Exclusion, HeadType, Inclusion
from linedesign.studies.analysis import Analysis
from tests.brute_force import valid_lines
from tests.problems import block, random_problem, simple_problem, workshop_problem


def head_index_of(problem):
    return HeadIndex(problem, merge(problem))


def chained_problem(seed):
    """Many arcs, pair exclusions and few slots, so that distances matter."""
    rng = random.Random(seed)
    names = "123456"
    heads = [block(f"S{name}", name, 1, 1) for name in names]
    heads += [block(f"D{n}", " ".join(rng.sample(names, 2)), 1, 1) for n in range(rng.randint(0, 2))]
    exclusions = [Exclusion(blocks=tuple(h.name for h in rng.sample(heads, rng.choice([2, 2, 3])))) for _ in "abc"]
    return simple_problem(
        heads,
        arcs=[pair for pair in combinations(names, 2) if rng.random() < 0.6],
        exclusions=[*exclusions, Exclusion(operations=tuple(rng.sample(names, rng.randint(2, 3))))],
        inclusions=[Inclusion(tuple(rng.sample(names, 2))) for _ in range(rng.randint(0, 2))],
        max_stations=rng.choice([None, 3, 4]),
        max_blocks_per_station=rng.choice([None, 1, 2, 3]),
    )


def chained_workshop(seed):
    """The same with steps, head scope and heads that can be built for some operations, which each relax a distance."""
    rng, problem = random.Random(seed), chained_problem(seed)
    operations = (
        replace(each, side=rng.choice("LR"), time=rng.choice([None, None, Fraction(1)])) for each in problem.operations
    )
    scoped = replace(problem.exclusions[-1], scope=rng.choice(["station", "head"]))
    return replace(
        problem,
        settings=replace(problem.settings, activation=rng.choice(["sequential", "parallel", "mixed"])),
        operations=tuple(operations),
        exclusions=(*problem.exclusions[:-1], scoped),
        head_types=(HeadType("Unit", Fraction(1)),) * (seed % 2),
    )


DRAWS = {
    "basic": (random_problem, 200),
    "chained": (chained_problem, 200),
    "extended": (lambda seed: random_problem(seed, extended=True), 200),
    "workshop": (lambda seed: workshop_problem(seed, seed % 2, seed % 3 > 0), 200),
    "chained workshop": (chained_workshop, 120),
}


@pytest.mark.parametrize("name", DRAWS)
def test_every_valid_line_survives_the_exact_steps(name):
    (draw, seeds), rules, narrowed, obstacles = DRAWS[name], set(), 0, 0
    for seed in range(seeds):
        problem = draw(seed)
        analysis = Analysis(problem)
        removed = {each.block: each.exact.rule for each in analysis.ruled_out if each.exact}
        stages = ["exact"] if analysis.reductions.guessed else ["exact", "published"]
        for line in valid_lines(problem):
            assert analysis.obstacle is None, seed
            assert not removed.keys() & {each.block for _, _, each in line.placements()}, seed
            assert all(keeps_to(analysis, analysis.windows(stage), line) for stage in stages), seed
        rules.update(removed.values())
        narrowed += analysis.windows("exact").least_stations > 1 and not analysis.obstacle
        obstacles += analysis.obstacle is not None
    assert rules >= {"gap", "excluded"} and narrowed > 10 and obstacles


def keeps_to(analysis, windows, line):
    placed = [(station, each) for station, _, each in line.placements()]
    if len(line.stations) < windows.least_stations:
        return False
    if any(k not in windows.units[analysis.family.unit_of[name]] for k, each in placed for name in each.operations):
        return False
    if analysis.problem.settings.partial_blocks:
        return True
    blocks = [(station, analysis.head_index.position[each.block]) for station, each in placed if not each.head_type]
    counted = all(k <= windows.least_stations or index in windows.last_blocks for k, index in blocks)
    return counted and all(k in windows.blocks[index] for k, index in blocks)


def spans(heads, **more):
    arcs = [("1", "2"), ("2", "3")]
    windows = Reductions(head_index_of(simple_problem(heads, arcs=arcs, **more))).exact_windows
    return [(each.start, each.stop - 1) for each in windows.units]


SINGLES = [block(name, operation, 1, 1) for name, operation in zip("ABC", "123", strict=True)]


def test_operations_that_share_no_head_fill_a_stations_slots():
    assert spans(SINGLES, max_blocks_per_station=2) == [(1, 2), (1, 3), (2, 3)]


def test_excluded_pair_is_a_station_apart_but_a_set_of_three_is_not():
    assert spans(SINGLES, exclusions=[Exclusion(blocks=("A", "B"))]) == [(1, 2), (2, 3), (2, 3)]
    assert spans(SINGLES, exclusions=[Exclusion(blocks=("A", "B", "C"))]) == [(1, 3)] * 3


def test_where_all_heads_start_together_an_arc_leads_to_the_next_station():
    assert spans(SINGLES, activation="parallel") == [(1, 1), (2, 2), (3, 3)]


def test_operations_that_are_kept_off_one_head_may_share_a_station():
    assert spans(SINGLES, exclusions=[Exclusion(operations=("1", "2"), scope="head")]) == [(1, 3)] * 3


def test_inclusion_pulls_an_operation_along():
    more = {"max_blocks_per_station": 2, "inclusions": [Inclusion(("2", "3"))]}
    assert spans(SINGLES, **more) == [(1, 2), (2, 3), (2, 3)]


def test_cover_search_removes_just_the_blocks_of_no_small_exact_cover():
    for seed in range(150):
        problem = replace(random_problem(seed), arcs=())
        settings, names = problem.settings, sorted(problem.operation_named)
        limit = (settings.max_stations or 9) * (settings.max_blocks_per_station or 9)
        usable = {
            index
            for size in range(1, min(limit, len(names)) + 1)
            for cover in combinations(range(len(problem.blocks)), size)
            if sum(len(problem.blocks[each].operations) for each in cover) == len(names)
            and len({name for each in cover for name in problem.blocks[each].operations}) == len(names)
            for index in cover
        }
        head_index = head_index_of(problem)
        covers = search_covers(head_index, head_index.all_blocks)
        assert not covers.undecided
        assert bit_set(each.block for each in covers.removals) == head_index.all_blocks & ~bit_set(usable), seed


def test_block_stays_when_the_cover_search_gives_up():
    # Pairs cannot cover 33 operations, but backtracking would need ages to see it.
    heads = [block(f"P{a}_{b}", f"{a} {b}", 1, 1) for a, b in combinations(range(33), 2)]
    head_index = head_index_of(simple_problem(heads))
    covers = search_covers(head_index, head_index.all_blocks)
    assert len(heads) > 500
    assert (covers.removals, covers.undecided) == ((), head_index.all_blocks)
