"""A task in indices and integers, without the blocks that no valid line can use.

docs/solver.md defines the solver's terms, such as bundle, option and score.
"""

import copy
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import count
from operator import itemgetter

import numpy as np

from linedesign.family.bits import bit_set, members_of, union
from linedesign.model.building_rules import unbuildable_blocks
from linedesign.model.line import Line, Placement, Station
from linedesign.model.problem import Block
from linedesign.solvers.evaluate.arrays import NONE, ints, records
from linedesign.solvers.evaluate.building import HeadBuilder
from linedesign.solvers.evaluate.bundles import Bundles, distinct
from linedesign.solvers.evaluate.kernel.station import Mounted, Tally, evaluate
from linedesign.solvers.evaluate.loads import Head, Load, Use
from linedesign.solvers.evaluate.stations import Stations
from linedesign.solvers.evaluate.task import Task


class Instance:
    """What every search reads."""

    def __init__(self, task: Task) -> None:
        problem, settings = task.problem, task.problem.settings
        self.task = task
        self.bundles = Bundles(task)
        self.stations = Stations(task, self.bundles)
        self.partial = settings.partial_blocks
        self.most_stations = min(settings.max_stations or len(task.bundles), len(task.bundles))
        removals = sum(self._removal_score(entry.removal_cost * entry.copies) for entry in problem.installed)
        self.base_score = removals + task.scaling.score(problem.cost_of_stages)
        """What every line scores: for the stages, and for removing every installed block."""
        self.heads = self._without_rivals_of_required(list(self._usable_blocks()))
        """The catalogue's, and after `with_built_heads` the built ones."""
        index = {head.name: number for number, head in enumerate(self.heads)}
        self.block_exclusions = distinct(
            [index[name] for name in each.blocks]
            for each in problem.exclusions
            if each.blocks and all(name in index for name in each.blocks)
        )
        taken = bit_set(bundle for head in self.heads if head.required and not head.partial for bundle in head.bundles)
        self.builder = HeadBuilder(task, self.bundles, taken) if problem.head_types else None
        self.unlisted = self.builder is not None
        """Whether heads can be built that are not among `heads`."""

    def with_built_heads(self, most: int, twins: Iterable[Sequence[int]] = ()) -> "Instance | None":
        """With every head listed that is worth building, as `HeadBuilder.list_heads` does. None if over `most`."""
        if self.builder is None or not self.unlisted:
            return self
        built = self.builder.list_heads(most, twins)
        if built is None:
            return None
        listed = copy.copy(self)
        vars(listed).pop("heads_of", None)
        listed.heads, listed.unlisted = (*self.heads, *built), False
        return listed

    @cached_property
    def heads_of(self) -> list[list[int]]:
        heads: list[list[int]] = [[] for _ in range(len(self.bundles))]
        for index, head in enumerate(self.heads):
            for bundle in head.bundles:
                heads[bundle].append(index)
        return heads

    @property
    def hopeless(self) -> bool:
        """Whether it is plain without a search that no line exists."""
        required = sum(block.required for block in self.task.problem.blocks)
        buildable = self.builder.buildable if self.builder and self.unlisted else 0
        return (
            min(self.stations.capacities[-1]) < 0
            or not all(heads or buildable >> bundle & 1 for bundle, heads in enumerate(self.heads_of))
            or sum(head.required for head in self.heads) < required
        )

    def times(self, head: Head, bundles: Iterable[int]) -> list[int]:
        """For each product, how long the head runs when it performs these bundles."""
        return head.times_for(union(self.bundles.products, bundles))

    def fits(self, load: Load) -> bool:
        """Whether it keeps a station's rules, with no more than its copies."""
        heads, tally = records(Mounted, len(load.uses)), records(Tally, 1)[0]
        weights = np.full((len(heads), len(self.stations.capacities[0])), NONE)
        steps = load.steps or ([0] * len(heads) if self.stations.activation == "parallel" else range(len(heads)))
        for index, (step, (head, bundles)) in enumerate(sorted(zip(steps, load.uses, strict=True), key=itemgetter(0))):
            row = heads[index]
            row.next, row.step, row.block, row.time, row.on_turret = index + 1, step, NONE, 1, head.on_turret
            row.sides, row.stages = union(self.bundles.sides, bundles), self.bundles.stages_for(bundles)
            for product in members_of(union(self.bundles.products, bundles)):
                weights[index, product] = head.times[product]
        heads[-1].next = NONE
        return (
            evaluate(self.stations.rules(ints(0, 0, 0)), heads, weights, 0, NONE, tally) and tally.copies <= load.copies
        )

    def line(self, loads: Iterable[Load]) -> Line:
        """Built heads are called H1, H2 and so on along the line, skipping the catalogue's names."""
        names = (name for number in count(1) if (name := f"H{number}") not in self.task.problem.block_named)
        return Line(self._station(load, names) for load in loads)

    def loads(self, line: Line) -> list[Load]:
        """The inverse of `line`, for a valid line."""
        blocks = {head.name: head for head in self.heads if not head.built}

        def use(placement: Placement) -> Use:
            bundles = tuple(sorted({self.bundles.of_operation[name] for name in placement.operations}))
            if self.builder and placement.head_type:
                return Use(self.builder.head(self.builder.names.index(placement.head_type), bundles), bundles)
            return Use(blocks[placement.block], bundles)

        return [
            Load([use(each) for each in station], station.step_numbers, station.copies) for station in line.stations
        ]

    def _station(self, load: Load, names: Iterator[str]) -> Station:
        steps = load.steps or self._activation_order(load.uses)
        if self.stations.by_side:
            steps = self._turns(load.uses, steps)
        ordered = sorted(zip(steps, load.uses, strict=True), key=lambda each: (each[0], each[1].bundles))
        return Station((self._placement(use, names) for _, use in ordered), (step for step, _ in ordered), load.copies)

    def _turns(self, uses: Sequence[Use], order: Sequence[int]) -> list[int]:
        """For each use, how many come before it on its unit."""
        places = [(union(self.bundles.sides, use.bundles), step) for use, step in zip(uses, order, strict=True)]
        return [sum(side == own and step < when for side, step in places) for own, when in places]

    def _activation_order(self, uses: Sequence[Use]) -> list[int]:
        """For each use, its turn. It does not depend on the order in which they are given."""
        owner, predecessors = {bundle: use.bundles for use in uses for bundle in use.bundles}, self.bundles.predecessors
        earlier = {
            own: sorted({owner.get(each, own) for bundle in own for each in predecessors[bundle]} - {own})
            for own in sorted(use.bundles for use in uses)
        }
        turns = {own: turn for turn, own in enumerate(TopologicalSorter(earlier).static_order())}
        return [turns[use.bundles] for use in uses]

    def _placement(self, use: Use, names: Iterator[str]) -> Placement:
        problem, head, bundles = self.task.problem, use.head, set(use.bundles)
        offered = problem.operation_named if head.built else problem.block_named[head.name].operations
        operations = tuple(name for name in offered if self.bundles.of_operation[name] in bundles)
        return Placement(next(names), operations, head.name) if head.built else Placement(head.name, operations)

    def _removal_score(self, cost: Fraction) -> int:
        return self.task.scaling.score(cost) + self.task.scaling.disturbance

    def _usable_blocks(self) -> Iterator[Head]:
        problem, scaling, copies = self.task.problem, self.task.scaling, self.stations.copies
        installed, unbuildable = {entry.block: entry for entry in problem.installed}, unbuildable_blocks(problem)
        for block in problem.blocks:
            if block.use == "never" or block.name in unbuildable or (block.station or 0) > self.most_stations:
                continue
            time, own = scaling.time(block.time), dict(block.times)
            times = tuple(scaling.time(own[name]) if name in own else time for name in problem.cycle_times)
            if not (bundles := self._usable_bundles(block, times)):
                continue
            if entry := installed.get(block.name):
                removal = self._removal_score(entry.removal_cost * entry.copies)
                scores = tuple(scaling.score(entry.cost_of_copies(block.cost, k)) - removal for k in copies)
                moves = tuple(scaling.score(entry.cost_of_move(k)) + scaling.disturbance for k in copies)
            else:
                scores, moves = tuple(scaling.score(k * block.cost) for k in copies), (0,) * len(copies)
            home = problem.installed_stations.index(entry.station) if entry else None
            head_type = problem.head_type_named.get(block.head_type or "")
            on_turret = self.stations.turret_slots > 1 and (head_type is None or head_type.on_turret)
            pins = block.required, block.station
            yield Head(block.name, bundles, times, scores, moves, on_turret, home, *pins, self.partial)

    def _usable_bundles(self, block: Block, times: Sequence[int]) -> tuple[int, ...]:
        operations, members, capacities = set(block.operations), self.task.bundles, self.stations.capacities[-1]
        late = bit_set(product for product, time in enumerate(times) if time > capacities[product])
        touched = sorted({self.bundles.of_operation[name] for name in operations})
        usable = [b for b in touched if operations.issuperset(members[b]) and not self.bundles.products[b] & late]
        if self.partial:
            return tuple(bundle for bundle in usable if self._is_possible([bundle]))
        return tuple(usable) if usable == touched and self._is_possible(usable) else ()

    def _is_possible(self, bundles: Sequence[int]) -> bool:
        has_units = union(self.bundles.sides, bundles).bit_count() <= self.stations.most_units
        return has_units and self.bundles.can_share_a_head(bundles)

    def _without_rivals_of_required(self, heads: list[Head]) -> tuple[Head, ...]:
        if self.partial:
            return tuple(heads)
        owner = {bundle: head for head in heads if head.required for bundle in head.bundles}
        return tuple(head for head in heads if all(owner.get(bundle, head) is head for bundle in head.bundles))
