"""The changes that might lift a conflict."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from linedesign.model.conflict import Edit
from linedesign.model.line import Line
from linedesign.model.loads import achieved_cycle_times
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.studies.alternative import pinned_heads, without_pins
from linedesign.studies.probing.prober import Prober, groups_without_head, operations_without_head
from linedesign.studies.probing.rules import Core, Rule, indices, rows_of, without_rules
from linedesign.studies.probing.threshold import (
    LIMITS,
    Threshold,
    least_cycle_time,
    least_limit,
    limit_needed,
    with_limit,
)
from linedesign.studies.takts import rounded_up
from linedesign.studies.why_not.causes import cause_of, lowered, place, seconds
from linedesign.studies.why_not.change import Change, setting_edit
from linedesign.studies.why_not.head_changes import heads_for_all, looser_heads, making_buildable, new_heads
from linedesign.studies.words import counted, listed
from linedesign.tables.cells.numerals import number_cell

MOST_DROPS = 8
_CLEARED = {"stage": {"stage": ""}, "reach": {"sides": ""}, "turret": {"on_turret": "yes"}}
"""The cells that lift a rule whose row must stay."""


def candidate_changes(problem: Problem, core: Core, prober: Prober) -> Iterator[Change]:
    """Made one at a time, as some take solves. None is checked yet."""
    if headless := operations_without_head(problem):
        yield from heads_for_all(problem, headless)
        return
    for rule in core.rules:
        if rule.setting in LIMITS:
            yield from _higher_limit(problem, core, rule.setting, prober.share(0.4))
    if products := [problem.products[index].name for index in indices(core.rules, "cycle_time")]:
        yield from _longer_cycle_time(problem, core, products, prober.share(0.5))
        yield from _copies(problem, prober.share(0.3))
        # Without sides any heads could start together, which no real station allows.
        if problem.settings.activation == "sequential" and len(problem.sides_of(problem.operation_named)) > 1:
            yield replace(_in_steps(problem, "Let heads on different sides work at once."), lifts=False)
    if Rule("setting", setting="activation") in core.rules:
        yield _in_steps(problem, "Let a station run its heads in several steps.")
    if problem.head_types:
        yield from making_buildable(problem, groups_without_head(core.alone(problem)))
        yield from looser_heads(problem, core)
    droppable = [rule for rule in core.rules if rule.kind in ("pin", "inclusion", "arc", "exclusion", *_CLEARED)]
    for rule in rows_of(sorted(droppable, key=lambda rule: rule not in core.needed))[:MOST_DROPS]:
        yield _without(problem, rule)
    if (idle := Rule("setting", setting="idle_blocks")) in core.rules:
        text = "Let a head skip the products that do not need it."
        yield Change(text, (setting_edit("idle_blocks", "skip"),), without_rules(problem, [idle]))
    if not core.whole_job:
        yield from new_heads(problem, core)
    if problem.blocks and not problem.settings.partial_blocks:
        partial = replace(problem, settings=replace(problem.settings, partial_blocks=True))
        text = "Allow partly used heads, which leave some spindles idle."
        yield Change(
            text,
            (setting_edit("partial_blocks", "yes"),),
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


def _in_steps(problem: Problem, text: str) -> Change:
    mixed = replace(problem, settings=replace(problem.settings, activation="mixed"))
    return Change(text, (setting_edit("activation", "mixed"),), mixed)


def _without(problem: Problem, rule: Rule) -> Change:
    cause = cause_of(problem, rule)
    if rule.kind == "pin":
        verb, edit = "Release this pin", _released(problem.blocks[rule.index])
    elif rule.kind in _CLEARED:
        verb, edit = "Lift this rule", Edit("set", cause.table, cause.row, _CLEARED[rule.kind])
    else:
        verb, edit = "Drop this rule", Edit("drop", cause.table, cause.row)
    relaxed = without_rules(problem, [rule])
    # In the tables, a stage goes with the last operation that names it. That may bring another conflict.
    edited = replace(relaxed, stages=relaxed.stages[: len(problem.stages)])
    return Change(f"{verb}: {lowered(cause.text)}{place(problem, [rule])}.", (edit,), edited, lifts=edited == relaxed)


def _higher_limit(problem: Problem, core: Core, setting: str, prober: Prober) -> Iterator[Change]:
    threshold = least_limit(problem, setting, prober)
    if threshold.works is None:  # Another conflict remains, so lift this one alone.
        threshold = least_limit(core.alone(problem), setting, prober)
    if threshold.works is not None:
        yield _limit_raised(problem, setting, int(threshold.works), int(threshold.at_least))


def _copies(problem: Problem, prober: Prober) -> Iterator[Change]:
    threshold = least_limit(problem, "max_copies", prober)
    if threshold.works is not None:
        yield _limit_raised(problem, "max_copies", int(threshold.works), int(threshold.at_least))


def _limit_raised(problem: Problem, setting: str, new: int, at_least: int) -> Change:
    old = getattr(problem.settings, setting)
    if setting == "max_copies":
        text = f"Allow copies: up to {new} of a station, side by side."
    elif setting == "max_heads_per_side" and old == 1:
        text = f"Allow turrets of up to {new} heads."
    else:
        noun, where = LIMITS[setting]
        more = f"one more {noun}" if new == old + 1 else counted(new - old, f"more {noun}")
        where = f" on a {where}" if where else ""
        text = f"Allow {more}{where}: {new} instead of {old}."
    if new > at_least:
        text += " Fewer might do."

    def cut_to(line: Line) -> Change:
        return _limit_raised(problem, setting, limit_needed(problem, line, setting), at_least)

    return Change(text, (setting_edit(setting, str(new)),), with_limit(problem, setting, new), cut_to=cut_to)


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
    raised = {name: rounded_up(achieved[name]) for name in products if achieved[name] > problem.cycle_times[name]}
    text = f"Lengthen the takt of {_new_takts(problem, raised)}."
    text += _how_near_the_least(raised, threshold) if whole else ""
    edits = tuple(
        Edit("set", "products", product.row, {"cycle_time": number_cell(raised[product.name])})
        for product in problem.products
        if product.name in raised
    )
    yield Change(text, edits, problem.with_cycle_times(raised))


def _how_near_the_least(raised: dict[str, Fraction], threshold: Threshold) -> str:
    if not threshold.exact:
        return " A shorter one might work too."
    rounding = "" if max(raised.values()) == threshold.works else ", but for rounding"
    return f" No shorter one works{rounding}." if len(raised) == 1 else f" The longest cannot be shorter{rounding}."


def _new_takts(problem: Problem, raised: dict[str, Fraction]) -> str:
    alike = defaultdict(list)
    for name, new in raised.items():
        alike[problem.cycle_times[name], new].append(name)
    return listed(
        f"{listed(names)} to {seconds(problem, new, 9)} "
        f"(from {seconds(problem, old)}: {readable(100 * (1 - old / new), places=1)}% less output)"
        for (old, new), names in alike.items()
    )
