"""Blocks that can be seen, each by itself, to be in no valid line. Every rule here is exact."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from linedesign.family.bits import bit_set, members_of
from linedesign.family.head_index import HeadIndex
from linedesign.model.numbers import decimal_text

Rule = Literal["banned", "split", "too_slow", "gap", "excluded", "no_cover", "circuit"]
Test = Callable[[HeadIndex, int], str | None]


@dataclass(frozen=True)
class Removal:
    """A block that a rule takes out of the catalogue, with the reason as a sentence."""

    block: int
    rule: Rule
    reason: str


def screen(head_index: HeadIndex) -> tuple[Removal, ...]:
    """What the published method drops before its reductions: banned, splitting and too slow blocks."""
    tests: dict[Rule, Test] = {"split": _splits, "banned": _banned, "too_slow": _too_slow}
    return tuple(_removals(head_index, range(len(head_index.units)), tests))


def screen_further(head_index: HeadIndex, blocks: int) -> tuple[Removal, ...]:
    """Two rules that the chapter lacks. A partly used block escapes both by leaving spindles idle."""
    if head_index.problem.settings.partial_blocks:
        return ()
    return tuple(_removals(head_index, members_of(blocks), {"gap": _leaves_gap, "excluded": _holds_excluded}))


def without(blocks: int, removals: Iterable[Removal]) -> int:
    """The bit set of the blocks that these removals leave."""
    return blocks & ~bit_set(removal.block for removal in removals)


def _removals(head_index: HeadIndex, blocks: Iterable[int], tests: dict[Rule, Test]) -> Iterator[Removal]:
    for block in blocks:
        for rule, test in tests.items():
            if reason := test(head_index, block):
                yield Removal(block, rule, reason)
                break


def _banned(head_index: HeadIndex, block: int) -> str | None:
    return "It is banned (use = never)." if head_index.problem.blocks[block].use == "never" else None


def _splits(head_index: HeadIndex, block: int) -> str | None:
    family, whole = head_index.family, head_index.units[block]
    if whole and head_index.problem.settings.partial_blocks:
        return None
    operations = head_index.problem.blocks[block].operations
    for unit in family.units_in(operations):
        if unit not in whole:
            held = ", ".join(name for name in family.units[unit] if name in operations)
            return f"Of the macro-operation {family.label(unit)} it performs only {held}."
    return None


def _too_slow(head_index: HeadIndex, block: int) -> str | None:
    problem, settings, head = head_index.problem, head_index.problem.settings, head_index.problem.blocks[block]
    missed = problem.too_slow_for(head)
    parts = (head_index.family.units[unit] for unit in head_index.units[block])
    if not missed or (settings.partial_blocks and not all(problem.too_slow_for(head, part) for part in parts)):
        return None
    product = min(missed, key=problem.cycle_times.__getitem__)
    needed, takt = head.time_for(product) + settings.transfer_time, problem.cycle_times[product]
    places = 3 if (needed - takt * settings.max_copies) * 100 >= 1 else 12
    unit = f" {settings.time_unit}".rstrip()
    transfer = " with the transfer" if settings.transfer_time else ""
    copies = f", and {settings.max_copies} copies are not enough" if settings.max_copies > 1 else ""
    return (
        f"It needs {decimal_text(needed)}{unit}{transfer}, "
        f"but the takt is {decimal_text(takt, places)}{unit} for {product}{copies}."
    )


def _leaves_gap(head_index: HeadIndex, block: int) -> str | None:
    family, units = head_index.family, head_index.units[block]
    earlier = later = 0
    for unit in units:
        earlier |= family.ancestors[unit]
        later |= family.descendants[unit]
    for missing in members_of(earlier & later & ~head_index.unit_bits[block]):
        first = next(unit for unit in units if family.ancestors[missing] >> unit & 1)
        last = next(unit for unit in units if family.descendants[missing] >> unit & 1)
        return (
            f"It performs {family.label(first)} and {family.label(last)} "
            f"but not {family.label(missing)}, which must come between them."
        )
    return None


def _holds_excluded(head_index: HeadIndex, block: int) -> str | None:
    held = set(head_index.units[block])
    for scope, sets in (("station", head_index.excluded_units), ("head", head_index.units_not_on_one_head)):
        for units in filter(held.issuperset, sets):
            names = ", ".join(head_index.family.operations_in(units))
            return f"It performs {names}, which may not all be on one {scope}."
    return None
