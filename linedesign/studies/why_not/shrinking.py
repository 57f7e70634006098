"""Shrink the rules of a problem without a line until each one that is left is needed."""

from collections import deque
from collections.abc import Sequence
from dataclasses import replace

from linedesign.model.problem import Problem
from linedesign.studies.probing.chains import impossible_chain
from linedesign.studies.probing.prober import Prober, groups_without_head, operations_without_head
from linedesign.studies.probing.rules import (
    Core,
    Rule,
    can_leave_out_operations,
    keeping,
    named_operations,
    rules_of,
)

# A conflict that takes more operations than this is told as one of the whole job.
MOST_OPERATIONS = 8
FIRST_PATIENCE = 0.5
"""Seconds for one question at first. Those left open are asked again with twice as many."""

# What is dropped first is least likely to be blamed. The station limit leads, as it makes the longest
# conflicts and the slowest proofs; a cycle time comes last, as it explains the most with one row.
_DROP_ORDER = (
    "max_stations",
    "exclusion",
    "stage",
    "reach",
    "arc",
    "inclusion",
    "pin",
    "max_blocks_per_station",
    "power",
    "min_feed_share",
    "heads_mix_products",
    "max_sides_per_station",
    "turret",
    "max_heads_per_side",
    "activation",
    "index_time",
    "idle_blocks",
    "transfer_time",
    "cycle_time",
    "operation",
)


def find_core(problem: Problem, prober: Prober, earlier: Core | None = None) -> Core:
    """`problem` must be proven infeasible. Whenever the time ends, what is returned is infeasible alone.

    `earlier` is the outcome of a search that ran out of time, to go on from.
    """
    if headless := operations_without_head(keeping(problem, ())):
        rule = Rule("operation", list(problem.operation_named).index(headless[0]))
        return Core((rule,), frozenset([rule]), whole_job=False)
    core = earlier or Core(impossible_chain(problem) or _against_one_head(problem) or rules_of(problem))
    open_rules = [rule for rule in core.rules if rule not in core.needed]
    groups = [[rule for rule in open_rules if name in (rule.kind, rule.setting)] for name in _DROP_ORDER]
    core = _shrink(problem, core, groups, prober, most=len(core.rules))
    if core.irreducible and core.whole_job and can_leave_out_operations(core.alone(problem)):
        return _with_few_operations(problem, core, prober)
    return core


def _against_one_head(problem: Problem) -> tuple[Rule, ...]:
    """Rules that leave some operations without a head that they can share, each needed for that; or nothing.

    It takes no solve, so this conflict is short however little time there is.
    """

    def leave_no_head(rules: list[Rule]) -> bool:
        return bool(groups_without_head(keeping(problem, rules)))

    def needed(kept: list[Rule], open_rules: list[Rule]) -> list[Rule]:
        if leave_no_head(kept):
            return []
        if len(open_rules) == 1:
            return open_rules
        first, second = open_rules[: len(open_rules) // 2], open_rules[len(open_rules) // 2 :]
        later = needed(kept + first, second)
        return needed(kept + later, first) + later

    return tuple(needed([], list(rules_of(problem)))) if groups_without_head(problem) else ()


def _with_few_operations(problem: Problem, core: Core, prober: Prober) -> Core:
    """The rules stay needed, because a line for all the operations gives one for any part of them."""
    named = named_operations(problem, core.rules)
    others = [Rule("operation", i) for i, each in enumerate(problem.operations) if each.name not in named]
    # Without any rule, the operations are all there is to show, however many they are.
    most = len(core.rules) + MOST_OPERATIONS if core.rules else len(others)
    spelled_out = replace(core, rules=(*core.rules, *others), whole_job=False)
    narrow = _shrink(problem, spelled_out, [others], prober, most)
    return narrow if not core.rules or (narrow.irreducible and len(narrow.rules) <= most) else core


def _shrink(problem: Problem, core: Core, groups: Sequence[list[Rule]], prober: Prober, most: int) -> Core:
    """Drop each group if the rest is still proven infeasible, and else try its halves.

    Gives up once more than `most` rules are needed.
    """
    pending = deque((group, FIRST_PATIENCE) for group in groups if group)
    while pending and not prober.spent and len(core.needed) <= most:
        group, patience = pending.popleft()
        dropped = set(group)
        rest = replace(core, rules=tuple(rule for rule in core.rules if rule not in dropped))
        part = rest.alone(problem)
        status = prober.any_line(part, patience).status if part.operations else "feasible"
        if status == "infeasible":
            core = rest
        elif len(group) > 1:
            middle = len(group) // 2
            pending += [(group[middle:], patience), (group[:middle], patience)]
        elif status == "unknown":
            pending.append((group, 2 * patience))
        else:
            core = replace(core, needed=core.needed | dropped)
    return core
