"""Scenarios side by side: what differs in their data, and in their heads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from fractions import Fraction
from typing import Any

from linedesign.model.line import Line, Placement
from linedesign.model.numbers import decimal_text
from linedesign.model.pricing import price
from linedesign.model.problem import InstalledBlock, Problem

_Key = tuple[str, str, str]
"""A table, a row's name and a column. With no column, the fact is that the row exists."""
_SCOPES = {"station": "", "head": " (on one head)"}
_NOT_COLUMNS = ("times", "units_per_minute", "fixed", "number")


@dataclass(frozen=True)
class DataDifference:
    """One fact on which the scenarios do not agree."""

    table: str
    name: str
    column: str
    """Empty where the difference is that the row exists."""
    values: tuple[str, ...]
    """One for each scenario; empty where it has none."""


@dataclass(frozen=True)
class HeadChanges:
    added: tuple[str, ...]
    dropped: tuple[str, ...]
    moved: tuple[str, ...]


def differences(problems: Sequence[Problem]) -> list[DataDifference]:
    """Whatever is not the same in all. The order of rows does not count."""
    facts = [dict(_facts(problem)) for problem in problems]
    found = []
    for key in dict.fromkeys(key for each in facts for key in each):
        table, name, column = key
        if len({each[key] for each in facts if key in each}) > 1 or not (column or all(key in each for each in facts)):
            values = tuple(each.get(key, "" if column else "no") for each in facts)
            found.append(DataDifference(table, name, column, values))
    return found


def head_changes(problem: Problem, base: Line, line: Line) -> HeadChanges:
    """Stations are paired as in a reconfiguration: a new station does not move the heads behind it."""
    base, line = (Line(map(_by_content, station) for station in each.stations) for each in (base, line))
    before = {each.block: InstalledBlock(each.block, station, Fraction(1)) for station, _, each in base.placements()}
    # Only the heads pair the stations: without units, nothing asks the catalogue for those of `base`.
    settings = replace(problem.settings, station_cost=Fraction(0), activation="mixed")
    change = price(replace(problem, settings=settings, installed=tuple(before.values())), line)
    added = tuple(each.block for _, _, each in line.placements() if each.block not in before)
    return HeadChanges(added, change.removed, change.moved)


def _by_content(head: Placement) -> Placement:
    """Built heads are numbered afresh in each line, so only their type and operations tell which are the same."""
    if head.head_type is None:
        return head
    return Placement(f"{head.head_type} ({_text(head.operations)})", head.operations)


def _facts(problem: Problem) -> Iterator[tuple[_Key, str]]:
    yield from _cells("line", "", problem.settings)
    yield from _cells("line", "", problem.settings.costing)
    named: list[tuple[str, str, Any]] = [
        *(("products", each.name, each) for each in problem.products),
        *(("operations", each.name, each) for each in problem.operations),
        *(("blocks", each.name, each) for each in problem.blocks),
        *(("head_types", each.name, each) for each in problem.head_types),
        *(("stages", str(each.number), each) for each in problem.stages),
        *(("stops", each.name, each) for each in problem.stops),
        *(("installed", each.block, each) for each in problem.installed),
    ]
    for table, name, record in named:
        yield (table, name, ""), "yes"
        yield from _cells(table, name, _against_family(problem, record) if table == "operations" else record)
    for block in problem.blocks:
        yield from ((("times", f"{block.name} for {product}", ""), _text(time)) for product, time in block.times)
    arcs: dict[str, set[str]] = {}
    for arc in problem.arcs:
        arcs.setdefault(f"{arc.before} → {arc.after}", set()).update(arc.products)
    for name, products in arcs.items():
        yield (
            ("precedence", name, ""),
            "all products" if len(products) == len(problem.products) else _text(tuple(products)),
        )
    for inclusion in problem.inclusions:
        yield ("inclusions", _text(inclusion.operations) + _SCOPES[inclusion.scope], ""), "yes"
    for exclusion in problem.exclusions:
        kind = "heads" if exclusion.blocks else "sides" if exclusion.sides else "operations"
        members = _text(exclusion.blocks or exclusion.sides or exclusion.operations)
        yield ("exclusions", f"{kind} {members}{_SCOPES[exclusion.scope]}", ""), "yes"


def _against_family(problem: Problem, operation: Any) -> Any:
    """A new product must not make every operation that all products share look changed."""
    shared = len(operation.products) == len(problem.products)
    return replace(operation, products=("all products",)) if shared else operation


def _cells(table: str, name: str, record: Any) -> Iterator[tuple[_Key, str]]:
    for field in fields(record):
        if field.compare and field.name not in _NOT_COLUMNS:
            yield (table, name, field.name), _text(getattr(record, field.name))


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Fraction):
        return decimal_text(value, 12)
    if isinstance(value, tuple):
        return ", ".join(sorted(value))
    return "" if value is None else str(value)
