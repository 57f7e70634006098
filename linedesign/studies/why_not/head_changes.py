"""Changes that give operations a head: a new one in the catalogue, or a head type or plan that allows one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from statistics import median_low

from linedesign.family.buildable import Buildable
from linedesign.model.conflict import Edit
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, HeadType, Problem
from linedesign.studies.probing.prober import head_groups
from linedesign.studies.probing.rules import Core, indices
from linedesign.studies.takts import rounded_down
from linedesign.studies.why_not.causes import heads_for, operations_text, quoted, seconds
from linedesign.studies.why_not.change import Change
from linedesign.studies.words import listed
from linedesign.tables.cells.numerals import number_cell

MOST_NEW_HEADS = 4


def making_buildable(problem: Problem, groups: Sequence[tuple[str, ...]]) -> Iterator[Change]:
    """The fewest edits to head types and least feeds after which a head can be built for each group, if any do."""
    done: Change | None = None
    for group in groups:
        present = done.problem if done else problem
        if Buildable(present).heads(group):
            continue
        tried = (_fitted(present, head_type, group) for head_type in present.head_types)
        working = (each for each in tried if each and Buildable(each.problem).heads(group))
        step = min(working, key=lambda each: len(each.edits), default=None)
        if step is None:
            return
        done = done.then(step) if done else step
    if done:
        yield done


def _fitted(problem: Problem, head_type: HeadType, group: tuple[str, ...]) -> Change | None:
    """The edits that this head type needs for the group. Sides and order may still forbid the head."""
    head, texts, edits = Buildable(problem).head(head_type, group), [], []
    fitted, operations = head_type, dict(problem.operation_named)
    lacking = list(dict.fromkeys(each.kind for each in head.operations if each.kind not in head_type.kinds))
    if head_type.kinds and lacking and all(lacking):
        fitted = replace(fitted, kinds=(*head_type.kinds, *lacking))
        texts.append(f"Let {head_type.name} carry {listed(lacking)} too.")
        edits.append(Edit("set", "head_types", head_type.row, {"kinds": ", ".join(fitted.kinds)}))
    if head_type.max_spindles and head.spindles > head_type.max_spindles:
        fitted = replace(fitted, max_spindles=head.spindles)
        texts.append(f"Let {head_type.name} carry {head.spindles} spindles instead of {head_type.max_spindles}.")
        edits.append(Edit("set", "head_types", head_type.row, {"max_spindles": str(head.spindles)}))
    for each in head.operations:
        if head.feed and each.min_feed and head.feed < each.min_feed:
            least = rounded_down(head.feed)
            operations[each.name] = replace(each, min_feed=least)
            feeds = f"{readable(least, places=9)} instead of {readable(each.min_feed, places=9)}"
            texts.append(f"Let operation {quoted(each.name)} run at a feed as low as {feeds}.")
            edits.append(Edit("set", "operations", each.row, {"min_feed": number_cell(least)}))
    head_types = tuple(fitted if each.name == head_type.name else each for each in problem.head_types)
    changed = replace(problem, head_types=head_types, operations=tuple(operations.values()))
    return Change(" ".join(texts), tuple(edits), changed) if edits else None


def heads_for_all(problem: Problem, operations: list[str]) -> Iterator[Change]:
    """For operations that have no head at all."""
    groups = [group for group in head_groups(problem) if not set(group).isdisjoint(operations)]
    yield from making_buildable(problem, groups)
    if change := _with_heads(problem, groups):
        yield change


def new_heads(problem: Problem, core: Core) -> Iterator[Change]:
    """A head for each inclusion set, macro-operation or operation of the conflict."""
    together, alone = head_groups(problem), core.alone(problem)
    wanted = [inclusion.operations for inclusion in alone.inclusions]
    wanted += [(problem.operations[index].name,) for index in indices(core.rules, "operation")]
    wanted += [(name,) for name in alone.operation_named]
    groups = dict.fromkeys(
        tuple(name for each in together if not set(each).isdisjoint(names) for name in each) for names in wanted
    )
    for group in list(groups)[:MOST_NEW_HEADS]:
        if change := _with_heads(problem, [group]):
            yield replace(change, lifts=False)


def _with_heads(problem: Problem, groups: Sequence[tuple[str, ...]]) -> Change | None:
    taken = problem.block_named
    names = (name for number in count(1) if (name := f"NEW{number}") not in taken)
    heads = [_assumed_head(problem, name, group) for name, group in zip(names, groups, strict=False)]
    if any(head.time <= 0 for head in heads):
        return None
    each = (
        f"{head.name} for {operations_text(head.operations)}, assumed to take {seconds(problem, head.time)} "
        f"and cost {readable(head.cost, problem.settings.currency)}"
        for head in heads
    )
    edits = tuple(Edit("add", "blocks", cells=_cells(head)) for head in heads)
    text = f"Add {'a head' if len(heads) == 1 else 'heads'} {'; '.join(each)}."
    return Change(text, edits, replace(problem, blocks=(*problem.blocks, *heads)))


def _assumed_head(problem: Problem, name: str, operations: tuple[str, ...]) -> Block:
    """Typical of the heads for these operations, or else of the head types or the catalogue, but within the takt."""
    alike = [head for each in operations for head in heads_for(problem, each)]
    buildable = Buildable(problem)
    alike = alike or [buildable.head(each, operations).as_block() for each in problem.head_types] or [*problem.blocks]
    products = {product for each in operations for product in problem.operation_named[each].products}
    runs_for_all = problem.settings.idle_blocks == "run"
    takt = min(time for product, time in problem.cycle_times.items() if runs_for_all or product in products)
    room = Fraction((problem.settings.max_copies * takt - problem.settings.transfer_time) * 1000 // 1, 1000)
    time = min(median_low([head.time for head in alike] or [room]) or room, room)
    cost = median_low([head.cost for head in alike] or [Fraction(0)])
    return Block(name, operations, time, cost, description="Assumed: confirm its time and cost")


def _cells(head: Block) -> dict[str, str]:
    return {
        "block": head.name,
        "operations": ", ".join(head.operations),
        "time": number_cell(head.time),
        "cost": number_cell(head.cost),
        "description": head.description,
    }
