"""Changes that might lift a conflict, each as edits to the tables and as the problem that they make."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import count
from statistics import median_low

from linedesign.family.merge import merge
from linedesign.model.conflict import Edit
from linedesign.model.loads import achieved_cycle_times
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.studies.alternative import pinned_heads, without_pins
from linedesign.studies.probing.prober import Prober, operations_without_head
from linedesign.studies.probing.rules import Core, Rule, indices, keeping, rules_of
from linedesign.studies.probing.threshold import least_cycle_time, least_limit, with_limit
from linedesign.studies.why_not.causes import cause_of, heads_for, lowered, operations_text, place, seconds
from linedesign.studies.words import counted, listed
from linedesign.tables.cells.numerals import number_cell

MOST_DROPS = 8
MOST_NEW_HEADS = 4


@dataclass(frozen=True)
class Change:
    text: str
    edits: tuple[Edit, ...]
    problem: Problem
    lifts: bool = True
    """Whether it is sure to lift the conflict that it answers. Another conflict may remain."""

    def then(self, other: "Change") -> "Change":
        return Change(f"{self.text} {other.text}", self.edits + other.edits, other.problem)


def candidate_changes(problem: Problem, core: Core, prober: Prober) -> Iterator[Change]:
    """Made one at a time, as some take solves. None is checked yet."""
    if headless := operations_without_head(problem):
        yield from _heads_for_all(problem, headless)
        return
    for rule in core.rules:
        if rule.setting in ("max_stations", "max_blocks_per_station"):
            yield from _higher_limit(problem, core, rule.setting, prober.share(0.4))
    if products := [problem.products[index].name for index in indices(core.rules, "cycle_time")]:
        yield from _longer_cycle_time(problem, core, products, prober.share(0.5))
    droppable = [rule for rule in core.rules if rule.kind in ("pin", "inclusion", "arc", "exclusion")]
    for rule in sorted(droppable, key=lambda rule: rule not in core.needed)[:MOST_DROPS]:
        yield _without(problem, rule)
    if (idle := Rule("setting", setting="idle_blocks")) in core.rules:
        text = "Let a head skip the products that do not need it."
        yield Change(text, (_setting("idle_blocks", "skip"),), _relaxed(problem, idle))
    if not core.whole_job:
        yield from _new_heads(problem, core)
    if not problem.settings.partial_blocks:
        partial = replace(problem, settings=replace(problem.settings, partial_blocks=True))
        text = "Allow partly used heads, which leave some spindles idle."
        yield Change(
            text,
            (_setting("partial_blocks", "yes"),),
            partial,
            lifts=all(rule.kind == "operation" for rule in core.rules),
        )


def last_resorts(problem: Problem, core: Core) -> list[Change]:
    """Sweeping changes, to offer only if no smaller one works."""
    pinned = pinned_heads(problem)
    if len(pinned) < 2 or not indices(core.rules, "pin"):
        return []
    return [Change("Release every pin.", tuple(map(_released, pinned)), without_pins(problem))]


def _released(block: Block) -> Edit:
    return Edit("set", "blocks", block.row, {name: "" for name in ("use", "station") if getattr(block, name)})


def _setting(name: str, value: str) -> Edit:
    return Edit("setting", "line", cells={name: value})


def _relaxed(problem: Problem, rule: Rule) -> Problem:
    return keeping(problem, [each for each in rules_of(problem) if each != rule])


def _without(problem: Problem, rule: Rule) -> Change:
    cause = cause_of(problem, rule)
    if rule.kind == "pin":
        verb, edit = "Release this pin", _released(problem.blocks[rule.index])
    else:
        verb, edit = "Drop this rule", Edit("drop", cause.table, cause.row)
    return Change(f"{verb}: {lowered(cause.text)}{place([cause])}.", (edit,), _relaxed(problem, rule))


def _higher_limit(problem: Problem, core: Core, setting: str, prober: Prober) -> Iterator[Change]:
    threshold = least_limit(problem, setting, prober)
    if threshold.works is None:  # Another conflict remains, so lift this one alone.
        threshold = least_limit(core.alone(problem), setting, prober)
    if threshold.works is None:
        return
    old, new = getattr(problem.settings, setting), int(threshold.works)
    noun, where = ("station", "") if setting == "max_stations" else ("head", " on a station")
    more = f"one more {noun}" if new == old + 1 else counted(new - old, f"more {noun}")
    text = f"Allow {more}{where}: {new} instead of {old}."
    if not threshold.exact:
        text += " Fewer might do."
    yield Change(text, (_setting(setting, str(new)),), with_limit(problem, setting, new))


def _longer_cycle_time(problem: Problem, core: Core, products: list[str], prober: Prober) -> Iterator[Change]:
    threshold = least_cycle_time(problem, products, prober)
    if threshold.line is None and len(products) < len(problem.products):
        threshold = least_cycle_time(problem, problem.cycle_times, prober)
        products = list(problem.cycle_times) if threshold.line else products
    whole = threshold.line is not None
    if not whole:  # Another conflict remains, so lift this one alone.
        threshold = least_cycle_time(core.alone(problem), products, prober)
    if threshold.line is None:
        return
    achieved = achieved_cycle_times(problem, threshold.line)
    raised = {name: achieved[name] for name in products if achieved[name] > problem.cycle_times[name]}
    text = f"Lengthen the takt of {_new_takts(problem, raised)}."
    if whole and threshold.exact:
        text += (
            " No shorter one works." if len(set(raised.values())) == 1 else " The longest of them cannot be shorter."
        )
    elif whole:
        text += " A shorter one might work too."
    edits = tuple(
        Edit("set", "products", product.row, {"cycle_time": number_cell(raised[product.name])})
        for product in problem.products
        if product.name in raised
    )
    yield Change(text, edits, problem.with_cycle_times(raised))


def _new_takts(problem: Problem, raised: dict[str, Fraction]) -> str:
    alike = defaultdict(list)
    for name, new in raised.items():
        alike[problem.cycle_times[name], new].append(name)
    return listed(
        f"{listed(names)} to {seconds(problem, new, 9)} "
        f"(from {seconds(problem, old)}: {readable(100 * (1 - old / new), places=1)}% less output)"
        for (old, new), names in alike.items()
    )


def _heads_for_all(problem: Problem, operations: list[str]) -> Iterator[Change]:
    family = merge(problem)
    if change := _with_heads(problem, [family.units[unit] for unit in family.units_in(operations)]):
        yield change


def _new_heads(problem: Problem, core: Core) -> Iterator[Change]:
    """A head for each inclusion set, macro-operation or operation of the conflict."""
    family, alone = merge(problem), core.alone(problem)
    wanted = [inclusion.operations for inclusion in alone.inclusions]
    wanted += [(problem.operations[index].name,) for index in indices(core.rules, "operation")]
    wanted += [(name,) for name in alone.operation_named]
    groups = dict.fromkeys(family.operations_in(family.units_in(names)) for names in wanted)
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
    """Typical of the heads for these operations, or else of the catalogue, but within the takt."""
    alike = [head for each in operations for head in heads_for(problem, each)] or problem.blocks
    products = {product for each in operations for product in problem.operation_named[each].products}
    runs_for_all = problem.settings.idle_blocks == "run"
    takt = min(time for product, time in problem.cycle_times.items() if runs_for_all or product in products)
    room = Fraction((takt - problem.settings.transfer_time) * 1000 // 1, 1000)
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
