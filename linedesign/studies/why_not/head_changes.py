"""Changes that give operations a head: a new one in the catalogue, or a head type or plan that allows one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import count
from statistics import median_low

from linedesign.family.buildable import Buildable
from linedesign.model.built_head import BuiltHead
from linedesign.model.conflict import Edit
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, HeadType, Problem
from linedesign.studies.layout import as_built
from linedesign.studies.probing.prober import head_groups
from linedesign.studies.probing.rules import Core, indices, without_rules
from linedesign.studies.takts import rounded_down
from linedesign.studies.why_not.causes import heads_for, operations_text, quoted, seconds
from linedesign.studies.why_not.change import Change, setting_edit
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
    if head_type.max_power is not None and head.power > head_type.max_power:
        fitted = replace(fitted, max_power=head.power)
        more_power = _with_power(problem, head_type, head.power)
        texts.append(more_power.text)
        edits += more_power.edits
    for each in head.operations:
        if head.feed and head.feed < (before := each.least_feed(problem.settings)):
            least = rounded_down(head.feed)
            operations[each.name] = replace(each, min_feed=least)
            feeds = f"{readable(least, places=9)} instead of {readable(before, places=9)}"
            texts.append(f"Let operation {quoted(each.name)} run at a feed as low as {feeds}.")
            edits.append(Edit("set", "operations", each.row, {"min_feed": number_cell(least)}))
    head_types = tuple(fitted if each.name == head_type.name else each for each in problem.head_types)
    changed = replace(problem, head_types=head_types, operations=tuple(operations.values()))
    return Change(" ".join(texts), tuple(edits), changed) if edits else None


def looser_heads(problem: Problem, core: Core) -> Iterator[Change]:
    """For each of the conflict's limits on built heads, the change that lifts it."""
    for rule in core.rules:
        if rule.kind == "power":
            ample = sum((each.power * each.spindles for each in problem.operations if each.power), Fraction(0))
            yield _with_power(problem, problem.head_types[rule.index], ample)
        elif rule.setting == "min_feed_share":
            yield _with_feed_share(problem, Fraction(0))
        elif rule.setting == "heads_mix_products":
            text = "Let a head carry operations of different products. Check that no tool then meets an uncut wall."
            yield Change(text, (setting_edit(rule.setting, "yes"),), without_rules(problem, [rule]))


def _with_power(problem: Problem, head_type: HeadType, power: Fraction) -> Change:
    def cut_to(line: Line) -> Change:
        needs = (head.power for head in _built_heads(problem, line) if head.head_type == head_type)
        return _with_power(problem, head_type, max(needs, default=power))

    new, old = (readable(each or 0, places=9) for each in (power, head_type.max_power))
    head_types = tuple(replace(each, max_power=power) if each == head_type else each for each in problem.head_types)
    edit = Edit("set", "head_types", head_type.row, {"max_power": number_cell(power)})
    text = f"Give {head_type.name} a power of {new} instead of {old}."
    return Change(text, (edit,), replace(problem, head_types=head_types), cut_to=cut_to)


def _with_feed_share(problem: Problem, share: Fraction) -> Change:
    def cut_to(line: Line) -> Change:
        shares = (
            head.feed / each.feed
            for head in _built_heads(problem, line)
            for each in head.operations
            if head.feed and each.feed and each.min_feed is None
        )
        return _with_feed_share(problem, Fraction(math.floor(100 * min(shares, default=share)), 100))

    new, old = (readable(100 * each, places=7) for each in (share, problem.settings.min_feed_share))
    text = f"Let operations run as slowly as {new}% of their feed instead of {old}%."
    changed = replace(problem, settings=replace(problem.settings, min_feed_share=share))
    return Change(text, (setting_edit("min_feed_share", number_cell(share)),), changed, cut_to=cut_to)


def _built_heads(problem: Problem, line: Line) -> list[BuiltHead]:
    return [built for _, _, head in line.placements() if (built := as_built(problem, head))]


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
