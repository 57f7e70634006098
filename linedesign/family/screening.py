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
    block: int
    rule: Rule
    reason: str


def screen(catalogue: HeadIndex) -> tuple[Removal, ...]:
    """What the published method drops before its reductions: banned, splitting and too slow blocks."""
    tests: dict[Rule, Test] = {"split": _splits, "banned": _banned, "too_slow": _too_slow}
    return tuple(_removals(catalogue, range(len(catalogue.units)), tests))


def screen_further(catalogue: HeadIndex, blocks: int) -> tuple[Removal, ...]:
    """Two rules that the chapter lacks. A partly used block escapes both by leaving spindles idle."""
    if catalogue.problem.settings.partial_blocks:
        return ()
    return tuple(_removals(catalogue, members_of(blocks), {"gap": _leaves_gap, "excluded": _holds_excluded}))


def without(blocks: int, removals: Iterable[Removal]) -> int:
    return blocks & ~bit_set(removal.block for removal in removals)


def _removals(catalogue: HeadIndex, blocks: Iterable[int], tests: dict[Rule, Test]) -> Iterator[Removal]:
    for block in blocks:
        for rule, test in tests.items():
            if reason := test(catalogue, block):
                yield Removal(block, rule, reason)
                break


def _banned(catalogue: HeadIndex, block: int) -> str | None:
    return "It is banned (use = never)." if catalogue.problem.blocks[block].use == "never" else None


def _splits(catalogue: HeadIndex, block: int) -> str | None:
    family, whole = catalogue.family, catalogue.units[block]
    if whole and catalogue.problem.settings.partial_blocks:
        return None
    operations = catalogue.problem.blocks[block].operations
    for unit in family.units_in(operations):
        if unit not in whole:
            held = ", ".join(name for name in family.units[unit] if name in operations)
            return f"Of the macro-operation {family.label(unit)} it performs only {held}."
    return None


def _too_slow(catalogue: HeadIndex, block: int) -> str | None:
    problem, settings = catalogue.problem, catalogue.problem.settings
    needed = problem.blocks[block].time + settings.transfer_time
    missed = [product for product, cycle_time in problem.cycle_times.items() if needed > cycle_time]
    if missed and settings.idle_blocks == "skip":
        users = [_products_of(catalogue, unit) for unit in catalogue.units[block]]
        if settings.partial_blocks and any(each.isdisjoint(missed) for each in users):
            return None
        missed = [product for product in missed if any(product in each for each in users)]
    if not missed:
        return None
    product = min(missed, key=problem.cycle_times.__getitem__)
    allowed, unit = problem.cycle_times[product], f" {settings.time_unit}".rstrip()
    places = 3 if (needed - allowed) * 100 >= 1 else 12
    transfer = " with the transfer" if settings.transfer_time else ""
    return (
        f"It needs {decimal_text(needed)}{unit}{transfer}, "
        f"but the takt is {decimal_text(allowed, places)}{unit} for {product}."
    )


def _products_of(catalogue: HeadIndex, unit: int) -> set[str]:
    known = catalogue.problem.operation_named
    return {product for name in catalogue.family.units[unit] for product in known[name].products}


def _leaves_gap(catalogue: HeadIndex, block: int) -> str | None:
    family, units = catalogue.family, catalogue.units[block]
    earlier = later = 0
    for unit in units:
        earlier |= family.ancestors[unit]
        later |= family.descendants[unit]
    for missing in members_of(earlier & later & ~catalogue.unit_bits[block]):
        first = next(unit for unit in units if family.ancestors[missing] >> unit & 1)
        last = next(unit for unit in units if family.descendants[missing] >> unit & 1)
        return (
            f"It performs {family.label(first)} and {family.label(last)} "
            f"but not {family.label(missing)}, which must come between them."
        )
    return None


def _holds_excluded(catalogue: HeadIndex, block: int) -> str | None:
    held = set(catalogue.units[block])
    for units in filter(held.issuperset, catalogue.excluded_units):
        names = ", ".join(catalogue.family.operations_in(units))
        return f"It performs {names}, which may not all be on one station."
    return None
