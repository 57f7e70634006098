"""The chapter's steps on one project: aggregation, circuits, reductions, bounds and the size of the model."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from linedesign.family.bits import members_of
from linedesign.family.buildable import Buildable
from linedesign.family.circuits import Circuits, shortest_circuits
from linedesign.family.head_index import HeadIndex
from linedesign.family.merge import Family, merge
from linedesign.family.reductions import Reductions
from linedesign.family.screening import Removal, without
from linedesign.family.windows import Windows, widest_windows
from linedesign.model.built_head import BuiltHead
from linedesign.model.numbers import json_number, readable
from linedesign.model.problem import Problem
from linedesign.solvers.evaluate.bundles import MOST_SIDES, sides_that_count
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.published.choice import program_for
from linedesign.solvers.published.program import Size
from linedesign.solvers.published.scope import beyond_the_chapter
from linedesign.studies.alternative import without_pins

Stage = Literal["before", "exact", "published"]
"""The model with no reduction or bound, with the exact ones, or with the chapter's."""

STAGES: tuple[Stage, ...] = ("before", "exact", "published")
_MOST_BLOCKS_MEASURED = 10_000
MOST_HEADS_COUNTED = 20_000


@dataclass(frozen=True)
class RuledOut:
    """A block that an exact rule removes, or the published method, or both."""

    block: str
    exact: Removal | None
    published: Removal | None

    @property
    def removals(self) -> tuple[Removal, ...]:
        """The exact one first, and the published one if it is by another rule."""
        found = tuple(each for each in (self.exact, self.published) if each)
        return found[:1] if found[0].rule == found[-1].rule else found


@dataclass(frozen=True)
class Carriers:
    """The heads that can be built for one operation or macro-operation by itself, and that keep the takt."""

    operations: tuple[str, ...]
    heads: tuple[BuiltHead, ...]
    why_none: str
    """The end of a sentence; empty if there are heads."""


@dataclass(frozen=True)
class Analysis:
    """Each step is computed when first asked for, within a fixed amount of work."""

    problem: Problem

    @cached_property
    def family(self) -> Family:
        return merge(self.problem)

    @cached_property
    def head_index(self) -> HeadIndex:
        return HeadIndex(self.problem, self.family)

    @cached_property
    def reductions(self) -> Reductions:
        return Reductions(self.head_index)

    @cached_property
    def circuits(self) -> Circuits:
        return shortest_circuits(self.reductions.graph)

    @cached_property
    def inclusions(self) -> list[list[str]]:
        """The merged sets, extended to whole macro-operations, in the order of the operations table."""
        family, position = self.family, {each.name: n for n, each in enumerate(self.problem.operations)}
        named = family.units_in(name for each in self.problem.inclusions for name in each.operations)
        merged = {unit for units in family.inclusions for unit in units}
        sets = [*family.inclusions, *((unit,) for unit in named if unit not in merged)]
        ordered = (sorted(family.operations_in(units), key=position.__getitem__) for units in sets)
        return sorted((each for each in ordered if len(each) > 1), key=lambda each: position[each[0]])

    @cached_property
    def block_exclusions(self) -> list[list[str]]:
        return [self.names(each) for each in self.head_index.excluded_sets(self.reductions.graph.blocks)]

    @cached_property
    def operation_exclusions(self) -> list[list[str]]:
        return [list(self.family.operations_in(units)) for units in self.head_index.excluded_units]

    @cached_property
    def head_inclusions(self) -> list[list[str]]:
        """The operations that one head must perform, as the user listed them."""
        return [list(each.operations) for each in self.problem.inclusions if each.scope == "head"]

    @cached_property
    def head_exclusions(self) -> list[list[str]]:
        """The operations that may share a station, but not all one head."""
        return [list(self.family.operations_in(units)) for units in self.head_index.units_not_on_one_head]

    @cached_property
    def side_exclusions(self) -> list[list[str]]:
        return [list(each.sides) for each in self.problem.exclusions if each.sides]

    @cached_property
    def carriers(self) -> list[Carriers]:
        """For each unit of the family. Empty without head types."""
        buildable = Buildable(self.problem)
        return [_carriers(buildable, unit) for unit in self.family.units] if self.problem.head_types else []

    @cached_property
    def heads_worth_building(self) -> int | None:
        """How many built heads the solvers choose from. None if there are too many to count."""
        if not self.problem.head_types:
            return 0
        if len(sides_that_count(self.problem)) > MOST_SIDES:
            return None
        listed = Instance(Task.of(self.problem)).with_built_heads(MOST_HEADS_COUNTED)
        return None if listed is None else sum(head.built for head in listed.heads)

    @cached_property
    def ruled_out(self) -> list[RuledOut]:
        """In the order of the catalogue."""
        steps = self.reductions
        published = {each.block: each for each in (*steps.screened, *steps.by_circuit_rule)}
        published |= {each.block: each for each in steps.by_cover.removals}
        # What follows from exact removals alone is exact too.
        exact = {} if steps.guessed else {each.block: each for each in steps.by_cover.removals}
        exact |= {each.block: each for each in steps.exact}
        blocks = sorted(exact.keys() | published.keys())
        return [RuledOut(self.problem.blocks[n].name, exact.get(n), published.get(n)) for n in blocks]

    @cached_property
    def obstacle(self) -> str | None:
        """A sentence, if the exact steps alone prove that no line exists."""
        head_index, steps = self.head_index, self.reductions
        for removal in steps.exact:
            if (block := self.problem.blocks[removal.block]).required:
                return f"Head {block.name} is required, but is ruled out. {removal.reason}"
        for unit, holders in enumerate(head_index.holders):
            if not holders & steps.graph.blocks and not head_index.buildable >> unit & 1:
                reason = f", and none can be built: {self.carriers[unit].why_none}" if self.carriers else ""
                return f"No usable head performs operation {self.family.label(unit)}{reason}."
        if not self.problem.head_types and not without(head_index.all_blocks, steps.exact):
            return "No set of usable heads performs every operation exactly once within the limits."
        for unit, window in enumerate(steps.exact_windows.units):
            if not window:
                return f"No station is left for operation {self.family.label(unit)}."
        return None

    @property
    def refusal(self) -> str | None:
        """A sentence, if the published method cannot solve this project."""
        if found := beyond_the_chapter(self.problem):
            return f"The published method does not handle {' or '.join(found)}; the methods auto and mip do."
        return None

    def windows(self, stage: Stage) -> Windows:
        """The station windows with the blocks that this stage keeps."""
        if stage == "before":
            return widest_windows(self.head_index, self.reductions.graph.blocks)
        return self.reductions.exact_windows if stage == "exact" else self.reductions.published_windows

    @cached_property
    def sizes(self) -> dict[Stage, Size]:
        """Empty for a huge catalogue, and where the chapter has no model. Pins and prices change no size."""
        unpinned = replace(without_pins(self.problem), installed=())
        if beyond_the_chapter(unpinned) or len(self.problem.blocks) > _MOST_BLOCKS_MEASURED:
            return {}
        return {stage: program_for(self.head_index, self.windows(stage)).size() for stage in STAGES}

    def names(self, blocks: Iterable[int]) -> list[str]:
        """Of the blocks at these places in the catalogue."""
        return [self.problem.blocks[block].name for block in blocks]

    def to_dict(self) -> dict[str, Any]:
        """The object that `linedesign analyse --json` prints."""
        family, steps = self.family, self.reductions
        return {
            "cycle_times": {name: json_number(time) for name, time in self.problem.cycle_times.items()},
            "macro_operations": [list(unit) for unit in family.macro_operations],
            "arcs": [[family.units[unit][0] for unit in arc] for arc in family.arcs],
            "redundant_arcs": [[family.units[unit][0] for unit in arc] for arc in family.redundant_arcs],
            "inclusions": self.inclusions,
            "head_inclusions": self.head_inclusions,
            "exclusions": {"blocks": self.block_exclusions, "operations": self.operation_exclusions},
            "head_exclusions": self.head_exclusions,
            "side_exclusions": self.side_exclusions,
            "head_types": {
                name: [head.head_type.name for head in each.heads] for each in self.carriers for name in each.operations
            },
            "heads_worth_building": self.heads_worth_building,
            "split_blocks": self.names(each.block for each in steps.screened if each.rule == "split"),
            "circuits": [self.names(circuit) for circuit in self.circuits.shortest],
            "circuits_complete": self.circuits.complete,
            "ruled_out": [_ruled_out_json(each) for each in self.ruled_out],
            "obstacle": self.obstacle,
            **self._windows_json("exact"),
            "model_size": {stage: _size_json(size) for stage, size in self.sizes.items()},
            "published": {
                "refusal": self.refusal,
                "circuit_blocks": self.names(each.block for each in steps.by_circuit_rule),
                "unusable_blocks": self.names(each.block for each in steps.by_cover.removals),
                "undecided_blocks": self.names(members_of(steps.by_cover.undecided)),
                "blocks": self.names(members_of(steps.published_blocks)),
                "exact": not steps.guessed,
                **self._windows_json("published"),
                "last_station_blocks": self.names(steps.published_windows.last_blocks),
            },
        }

    def _windows_json(self, stage: Stage) -> dict[str, Any]:
        windows = self.windows(stage)
        spans = [[each[0], each[-1]] if each else None for each in windows.units]
        of_operations = {each.name: spans[self.family.unit_of[each.name]] for each in self.problem.operations}
        return {"least_stations": windows.least_stations, "station_windows": of_operations}


def _carriers(buildable: Buildable, operations: tuple[str, ...]) -> Carriers:
    if heads := buildable.heads_in_takt(operations):
        return Carriers(operations, tuple(heads), "")
    if not (slow := buildable.heads(operations)):
        return Carriers(operations, (), buildable.why_none(operations))
    problem, fastest = buildable.problem, min(slow, key=lambda head: head.time)
    time, product = readable(fastest.time, problem.settings.time_unit, 9), problem.too_slow_for(fastest.as_block())[0]
    return Carriers(operations, (), f"the fastest head takes {time}, too long for the takt of {product}")


def _size_json(size: Size) -> dict[str, Any]:
    return {key: getattr(size, key) for key in ("blocks", "variables", "constraints", "complete")}


def _ruled_out_json(entry: RuledOut) -> dict[str, Any]:
    first = entry.removals[0]
    return {"block": entry.block, "exact": entry.exact is not None, "rule": first.rule, "text": first.reason}
