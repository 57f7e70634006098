"""One pass of the beam search: a line built station by station, keeping the best-ranked states at each."""

import math
from dataclasses import dataclass

import numpy as np

from linedesign.solvers.evaluate.arrays import NONE, Flags, Floats, Ints
from linedesign.solvers.evaluate.lists import owners, transpose
from linedesign.solvers.plain.beam.kernel import records as k
from linedesign.solvers.plain.beam.kernel.expansion import expand
from linedesign.solvers.plain.beam.kernel.records import Beam, Guide, Rules, Scratch
from linedesign.solvers.plain.beam.sequence import option_places
from linedesign.solvers.plain.cover.exact_cover import NO_DEADLINE, ExactCover, Stations
from linedesign.solvers.plain.cover.measures import plain_measures, rounded_measures
from linedesign.solvers.plain.cover.prices import Prices
from linedesign.solvers.runtime.engine import Engine, Kernel

EXPAND = Kernel(expand)
# The memory that one pass may take. A wider beam proves more, but two workers must fit on a laptop.
_MOST_BYTES = 500e6
_WORK_TO_SET_UP, _OVERLAPS_IN_A_UNIT_OF_WORK = 1000, 60
# The kernel checks that the work still to do fits by this many measures, the tightest. Each costs time in each node.
_MEASURES_CHECKED = 3
# Of options with about the same reduced score, the one that takes more space is tried first.
_LARGER_FIRST = 0.01


@dataclass(frozen=True)
class Pass:
    """How to search. The bound that comes back holds for lines of `fewest` to `most` stations."""

    prices: Prices
    fewest: int
    most: int
    width: int
    budget: int
    """How many loads to try for each state."""
    backward: bool = False
    bonus: Floats | None = None
    """For each option, what it takes off a state's rank."""
    sequence: Ints | None = None
    reach: int = 0
    """With a sequence of the bundles, each station looks only this far into it."""
    refund: float = 0.0
    """The part of the last station's unused rent that is taken off the score, so that the search leaves it as empty
    as it can. Above 0, the score and bound that come back are not those of the line."""


@dataclass(frozen=True)
class Found:
    stations: Stations | None
    score: float
    """Of that line, or else the score to beat."""
    bound: float
    """Equal to `score` if the pass left nothing out."""


def beam_search(engine: Engine, cover: ExactCover, plan: Pass, to_beat: float) -> Found:
    """The best line below `to_beat` that the pass finds, and what it proves."""
    engine.spend(_WORK_TO_SET_UP + len(cover))
    margin = float(plan.prices.margin(cover, np.array(plan.most)))
    ceiling = min(to_beat - 1 + margin, 1e300)
    options = plan.prices.worthwhile(cover, plan.fewest, plan.most, ceiling)
    chosen = cover.only(options)
    if not chosen.can_cover:
        return Found(None, to_beat, to_beat)
    backward = plan.backward and not cover.pinned
    rules = _rules(chosen.mirrored() if backward else chosen)
    guide = _guide(chosen, rules, plan, options)
    scratch = _scratch(rules, plan.budget)
    scratch.levels[[k.CEILING, k.LOST, k.BEST_SCORE, k.MARGIN]] = ceiling, math.inf, to_beat, margin
    loads = _grow_line(engine, rules, guide, scratch, plan.width)
    score, lost = scratch.levels[[k.BEST_SCORE, k.LOST]].tolist()
    stations = [options[load].tolist() for load in (reversed(loads) if backward else loads)]
    return Found(stations or None, score, min(score, float(np.ceil(lost - margin))))


def widest(cover: ExactCover, stations: int) -> int:
    """The widest beam that keeps within the memory allowed."""
    slots = _usable_slots(cover) + 2
    # A state keeps its load at each station in 4-byte words, and has about 24 words of its own in each of two beams.
    return int(_MOST_BYTES / (4 * slots * stations + 16 * (slots + 24 + cover.item_count // k.WORD)))


def _grow_line(engine: Engine, rules: Rules, guide: Guide, s: Scratch, width: int) -> list[Ints]:
    parents, children = _beam(s, width), _beam(s, width)
    queue = np.zeros(1, np.int64)
    parents.bounds[0] = -math.inf
    history: list[tuple[Ints, Ints]] = []
    line: list[Ints] = []
    # Placing an option marks all that overlap it.
    node_work = max(
        1, int((np.diff(rules.performers.starts) ** 2).sum()) // len(rules.scores) // _OVERLAPS_IN_A_UNIT_OF_WORK
    )
    while len(queue):
        children.table.fill(NONE)
        s.counts[[k.DEPTH, k.NEXT, k.SIZE]] = len(history), 0, 0
        s.levels[[k.THRESHOLD, k.MOST_BONUS]] = math.inf, 0
        best_before = s.levels[k.BEST_SCORE]
        while s.counts[k.NEXT] < len(queue):
            (run, burst), before = engine.burst(EXPAND), int(s.counts[k.NODES])
            run(rules, guide, parents, queue, children, s, before + max(1, burst // node_work))
            engine.spend(node_work * (int(s.counts[k.NODES]) - before), EXPAND)
        if s.levels[k.BEST_SCORE] < best_before:
            line = _trace(history, s.winner[:-1], s.winner[-1])
        size = s.counts[k.SIZE]
        history.append((children.parents[:size].astype(np.int32), children.loads[:size].astype(np.int32)))
        queue = np.argsort(children.ranks[:size], kind="stable")
        parents, children = children, parents
    return line


def _trace(history: list[tuple[Ints, Ints]], last: Ints, state: int) -> list[Ints]:
    line = [last]
    for parents, loads in reversed(history):
        line.append(loads[state])
        state = parents[state]
    return [load[: np.argmax(load == NONE)].copy() for load in reversed(line)]


def _rules(cover: ExactCover) -> Rules:
    work = cover.least_shares(np.hstack([plain_measures(cover), rounded_measures(cover, 2)]))
    last_pin = int(cover.pins.max())
    return Rules(
        items=cover.items,
        performers=cover.performers,
        waiting=transpose(cover.before, cover.item_count),
        groups=cover.groups,
        group_sizes=cover.group_sizes,
        inclusions=cover.inclusions,
        first_side=cover.first_side,
        side_exclusions=cover.side_exclusions,
        required=cover.required,
        times=cover.times,
        capacities=cover.capacities,
        kinds=cover.kinds,
        surcharges=cover.surcharges,
        slots=_usable_slots(cover),
        scores=cover.scores,
        pins=cover.pins,
        deadlines=cover.deadlines[: 0 if cover.movable else None],
        last_pin=last_pin,
        fillers=-cover.least_shares(-np.ones(len(cover)))[: cover.required] * (cover.releases < last_pin),
        homes=cover.homes,
        move_scores=cover.move_scores,
        installed=cover.installed,
        station_score=float(cover.station_score),
        eager=(_is_eager(cover) & cover.movable).astype(np.int64),
        work=np.ascontiguousarray(work[:, np.argsort(-work.sum(axis=0), kind="stable")[:_MEASURES_CHECKED]]),
        salts=np.random.default_rng(0).integers(0, 2**k.WORD, cover.item_count),
    )


def _is_eager(cover: ExactCover) -> Flags:
    """An option that has no rival and is in no inclusion can move to an earlier station and break nothing."""
    rivals = cover.sum_over_items(np.diff(cover.performers.starts) - 1)
    included = np.bincount(owners(cover.groups), cover.groups.values < cover.inclusions, len(cover))
    return np.asarray((rivals == 0) & (included == 0))


def _usable_slots(cover: ExactCover) -> int:
    """The most heads that a station can hold: for each product, count the shortest options until its cycle is full."""
    fitting = np.sort(cover.times, axis=0).cumsum(axis=0, dtype=float) <= cover.capacities[-1] * (1 + 1e-9)
    return max(1, min(cover.slots, int(fitting.sum(axis=0).min())))


def _guide(cover: ExactCover, rules: Rules, plan: Pass, options: Ints) -> Guide:
    prices = plan.prices.only(options)
    reduced = prices.reduced(cover)
    bonus = np.zeros(len(options)) if plan.bonus is None else plan.bonus[options]
    # To guess an item's move cost, its head is taken to be the widest installed option that covers it.
    item_homes, item_moves = np.full(cover.item_count, NO_DEADLINE), np.zeros(cover.item_count)
    at_home = np.flatnonzero(rules.homes != NONE)
    for option in at_home[np.argsort(cover.sizes[at_home], kind="stable")]:
        items = cover.items.values[cover.items.starts[option] : cover.items.starts[option + 1]]
        item_homes[items], item_moves[items] = rules.homes[option], rules.move_scores[option] / len(items)
    return Guide(
        item_prices=prices.items,
        reduced=reduced,
        share=reduced / cover.sizes,
        space=prices.space,
        station_space=prices.station_space,
        most_space=float(prices.space.max(initial=0)),
        refund=float(plan.refund),
        bonus=bonus,
        order=np.argsort(reduced - bonus - _LARGER_FIRST * prices.space, kind="stable"),
        sequence=np.zeros(0, np.int64) if plan.sequence is None else plan.sequence,
        places=np.zeros(len(options), np.int64) if plan.sequence is None else option_places(cover, plan.sequence),
        reach=int(plan.reach),
        item_homes=item_homes,
        item_move_scores=item_moves,
        fewest=int(plan.fewest),
        most=int(plan.most),
    )


def _beam(s: Scratch, width: int) -> Beam:
    return Beam(
        keys=_ints(width, len(s.key)),
        scores=np.zeros(width),
        bounds=np.zeros(width),
        ranks=np.zeros(width),
        bonuses=np.zeros(width),
        parents=_ints(width),
        loads=_ints(width, len(s.chosen)),
        heap=_ints(width),
        places=_ints(width),
        table=_ints(8 << width.bit_length()),
    )


def _scratch(rules: Rules, budget: int) -> Scratch:
    options, items, stack = len(rules.scores), len(rules.salts), rules.slots + 1
    counts = _ints(k.COUNTS)
    counts[[k.BUDGET, k.LEFT]] = budget, rules.required
    return Scratch(
        key=_ints(items // k.WORD + 2),
        covered=_ints(items),
        clashes=_ints(options),
        missing=np.bincount(rules.waiting.values, minlength=options).astype(np.int64),
        best=_ints(items),
        trail=_ints(len(rules.items.values) + 1, 2),
        candidates=_ints(stack, options),
        load=_ints(rules.capacities.shape[1]),
        members=_ints(len(rules.group_sizes)),
        work_left=np.zeros(rules.work.shape[1]),
        chosen=_ints(stack),
        cursors=_ints(stack),
        ends=_ints(stack),
        marks=_ints(stack),
        allowances=_ints(stack),
        values=np.zeros(stack),
        spaces=np.zeros(stack),
        bonuses=np.zeros(stack),
        winner=_ints(stack + 1),
        counts=counts,
        levels=np.zeros(k.LEVELS),
    )


def _ints(*shape: int) -> Ints:
    return np.zeros(shape, np.int64)
