"""The user's rows as rules that can be dropped one by one. Dropping a rule never loses a line."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import groupby
from typing import Any, Literal, TypeVar, assert_never

from linedesign.family.merge import merge, merge_sets
from linedesign.model.problem import Block, HeadType, Operation, Problem, Stage
from linedesign.solvers.evaluate.scaling import longest_built_time

Kind = Literal[
    "setting", "cycle_time", "pin", "inclusion", "arc", "exclusion", "stage", "reach", "turret", "power", "operation"
]
"""`stage` is an operation's, `reach` a stage's sides, and `turret` and `power` are a head type's limits."""
_Part = TypeVar("_Part", Block, Operation, Stage, HeadType)


@dataclass(frozen=True)
class Rule:
    """What a conflict can do without, or not: a row, a setting or a product's takt."""

    kind: Kind
    index: int = 0
    """Its place in the problem's products, blocks, inclusions, arcs, exclusions, operations, stages or head types."""
    setting: str = ""
    size: int = 1
    """A precedence row that holds lists makes several arcs, which stand or fall together."""
    tied: tuple["Rule", ...] = ()
    """Further precedence rows that are kept or dropped with this one."""

    @property
    def rows(self) -> tuple["Rule", ...]:
        """A rule for each of its rows."""
        return replace(self, tied=()), *self.tied


def _free_settings(problem: Problem) -> dict[str, Any]:
    """For each setting that restricts a line, the value that does not.

    Options that are off until the user asks for them, such as copies, are no rules; repairs offer them.
    """
    settings = problem.settings
    free: dict[str, Any] = {
        "max_stations": None,
        "max_blocks_per_station": None,
        "transfer_time": Fraction(0),
        "idle_blocks": "skip",
    }
    if problem.head_types:
        free |= {"heads_mix_products": True, "min_feed_share": Fraction(0)}
    match settings.activation:
        case "parallel":
            free["activation"] = "mixed"
        case "by_side":  # Itself it is no rule: steps, in which sides wait for each other, would lose lines.
            heads = max(settings.max_heads_per_side, *Counter(each.side for each in problem.operations).values())
            free |= {"max_sides_per_station": None, "max_heads_per_side": heads, "index_time": Fraction(0)}
        case "sequential" | "mixed":
            pass
        case other:
            assert_never(other)
    return {name: value for name, value in free.items() if getattr(settings, name) != value}


def rules_of(problem: Problem) -> tuple[Rule, ...]:
    """Every rule but the need to perform each operation, in the order in which people read them."""
    by_side = problem.settings.activation == "by_side"
    return (
        *(Rule("setting", setting=name) for name in _free_settings(problem)),
        *(Rule("cycle_time", index) for index in range(len(problem.products))),
        *(Rule("pin", index) for index, block in enumerate(problem.blocks) if block.use or block.station),
        *(Rule("inclusion", index) for index in range(len(problem.inclusions))),
        *_arc_rules(problem),
        *(Rule("exclusion", index) for index in range(len(problem.exclusions))),
        *(Rule("stage", index) for index, each in enumerate(problem.operations) if each.stage is not None),
        *(Rule("reach", index) for index, each in enumerate(problem.stages) if each.sides),
        *(Rule("turret", index) for index, each in enumerate(problem.head_types) if by_side and not each.on_turret),
        *(Rule("power", index) for index, each in enumerate(problem.head_types) if each.max_power is not None),
    )


def _arc_rules(problem: Problem) -> list[Rule]:
    """A head can be built for a macro-operation, but not for the mere order that a part of its arcs leaves.

    So with head types the rows that make a macro-operation are one rule.
    """
    rows = list(_precedence_rows(problem))
    if not problem.head_types:
        return rows
    unit_of, inside = merge(problem).unit_of, defaultdict(set)
    for number, row in enumerate(rows):
        for arc in problem.arcs[row.index : row.index + row.size]:
            if unit_of[arc.before] == unit_of[arc.after]:
                inside[unit_of[arc.before]].add(number)
    tied = {first: others for first, *others in merge_sets(inside.values())}
    taken = {number for others in tied.values() for number in others}
    return [
        replace(row, tied=tuple(rows[other] for other in tied.get(number, ())))
        for number, row in enumerate(rows)
        if number not in taken
    ]


def _precedence_rows(problem: Problem) -> Iterator[Rule]:
    # Arcs that come from no file have no row, and stay apart.
    for _, row in groupby(range(len(problem.arcs)), lambda index: problem.arcs[index].row or -index):
        members = list(row)
        yield Rule("arc", members[0], size=len(members))


def indices(rules: Iterable[Rule], kind: Kind) -> list[int]:
    """The places in the problem of what these rules of one kind stand for."""
    rows = rows_of(rule for rule in rules if rule.kind == kind)
    return sorted(row.index + step for row in rows for step in range(row.size))


def rows_of(rules: Iterable[Rule]) -> list[Rule]:
    """The same rules, with one for each row."""
    return [row for rule in rules for row in rule.rows]


def without_rules(problem: Problem, rules: Iterable[Rule]) -> Problem:
    """The whole project but for these rules, or rows of them."""
    dropped = set(rows_of(rules))
    return keeping(problem, [row for row in rows_of(rules_of(problem)) if row not in dropped])


def keeping(problem: Problem, rules: Collection[Rule]) -> Problem:
    """The same operations, catalogue and head types under these rules alone."""
    kept = {rule.setting for rule in rules}
    freed = {name: free for name, free in _free_settings(problem).items() if name not in kept}
    timed, gone = set(indices(rules, "cycle_time")), set(rules_of(problem)) - set(rules)

    def loosened(parts: tuple[_Part, ...], kind: Kind, **free: Any) -> tuple[_Part, ...]:
        return tuple(replace(each, **free) if Rule(kind, index) in gone else each for index, each in enumerate(parts))

    relaxed = replace(
        problem,
        settings=replace(problem.settings, **freed),
        blocks=loosened(problem.blocks, "pin", use=None, station=None),
        operations=loosened(problem.operations, "stage", stage=None),
        stages=loosened(problem.stages, "reach", sides=()),
        head_types=loosened(loosened(problem.head_types, "turret", on_turret=True), "power", max_power=None),
        inclusions=tuple(problem.inclusions[index] for index in indices(rules, "inclusion")),
        arcs=tuple(problem.arcs[index] for index in indices(rules, "arc")),
        exclusions=tuple(problem.exclusions[index] for index in indices(rules, "exclusion")),
    )
    ample = ample_cycle_time(problem)
    untimed = (product.name for index, product in enumerate(problem.products) if index not in timed)
    return _with_stages_of(problem, relaxed).with_cycle_times(dict.fromkeys(untimed, ample))


def _with_stages_of(problem: Problem, part: Problem) -> Problem:
    """A stage that only an operation names reaches every side, so others may need it when that one names it no more."""
    left = {stage.number for stage in part.all_stages}
    return replace(part, stages=(*part.stages, *(each for each in problem.all_stages if each.number not in left)))


def ample_cycle_time(problem: Problem) -> Fraction:
    """A cycle time in which any station fits: that of the slowest head for each operation, added up."""
    slowest = dict.fromkeys(problem.operation_named, longest_built_time(problem))
    for block in problem.blocks:
        for name in block.operations:
            slowest[name] = max(block.longest_time, slowest[name])
    settings = problem.settings
    indexing = len(slowest) * settings.index_time if settings.activation == "by_side" else 0
    return max(sum(slowest.values(), settings.transfer_time + indexing), *problem.cycle_times.values())


def named_operations(problem: Problem, rules: Iterable[Rule]) -> set[str]:
    """The operations that these rules speak of, which are part of a conflict without a row of their own."""
    names: set[str] = set()
    for rule in rules:
        if rule.kind == "arc":
            for index in indices([rule], "arc"):
                names |= {problem.arcs[index].before, problem.arcs[index].after}
        elif rule.kind == "inclusion":
            names.update(problem.inclusions[rule.index].operations)
        elif rule.kind == "exclusion":
            names.update(problem.exclusions[rule.index].operations)
        elif rule.kind == "pin" and problem.blocks[rule.index].required:
            names.update(problem.blocks[rule.index].operations)
        elif rule.kind == "stage":
            names.add(problem.operations[rule.index].name)
    return names


def can_leave_out_operations(problem: Problem) -> bool:
    """Not with a head fixed to a later station: fewer operations might not fill the stations before it.

    Nor on units, if only some operations have a side: a head that loses those would need a unit of its own.
    """
    if problem.settings.activation == "by_side" and len({bool(each.side) for each in problem.operations}) > 1:
        return False
    return all(block.station in (None, 1) for block in problem.blocks)


def only_operations(problem: Problem, names: Collection[str]) -> Problem:
    """The part of the job that these operations make. `names` holds all that the problem's rules name.

    A line for the whole job gives one for the part: a built head that loses an operation is no slower, its feed
    is no lower, and it occupies no more sides.
    """
    blocks = tuple(
        replace(block, operations=own)
        for block in problem.blocks
        if (own := tuple(name for name in block.operations if name in names))
    )
    left = {block.name for block in blocks}
    part = replace(
        problem,
        operations=tuple(operation for operation in problem.operations if operation.name in names),
        blocks=blocks,
        exclusions=tuple(each for each in problem.exclusions if left.issuperset(each.blocks)),
    )
    return _with_stages_of(problem, part)


@dataclass(frozen=True)
class Core:
    """Rules that are proven not to hold together."""

    rules: tuple[Rule, ...]
    needed: frozenset[Rule] = frozenset()
    """Those without which the others are proven to have a line."""
    whole_job: bool = True
    """Whether it takes all operations. If not, those that the rules name or list are enough."""

    @property
    def irreducible(self) -> bool:
        return self.needed.issuperset(self.rules)

    def alone(self, problem: Problem) -> Problem:
        """The problem that these rules make, which has no line."""
        relaxed = keeping(problem, self.rules)
        if self.whole_job:
            return relaxed
        listed = {problem.operations[index].name for index in indices(self.rules, "operation")}
        return only_operations(relaxed, listed | named_operations(problem, self.rules))
