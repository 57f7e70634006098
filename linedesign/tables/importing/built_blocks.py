"""Format 2 stored a pinned or installed built head with the time and price that it had then. It becomes a fixed head.

Such a block is known by the description that was written with it: `Drill head, left, 4 spindles, 42 mm at 130 mm/min`.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from linedesign.model.building_rules import fixed_head
from linedesign.model.built_head import CUTTING_TIME_STEP, BuiltHead
from linedesign.model.errors import Fault
from linedesign.model.numbers import readable
from linedesign.model.problem import Block, Problem
from linedesign.tables import edits
from linedesign.tables.cells.numerals import as_typed
from linedesign.tables.checking.validation import validate
from linedesign.tables.table import Tables
from linedesign.tables.versions import upgraded

_NUMBER = r"\d{1,12}(?:\.\d\d?)?"
_DESCRIPTION = re.compile(
    rf"(?P<type>[^,]+),(?: [^,]+,)? (?P<spindles>\d{{1,9}}) spindles?"
    rf"(?:, (?P<stroke>{_NUMBER}) mm at (?P<feed>{_NUMBER}) mm/min)?"
)
_ROUNDING = Fraction(1, 200)
"""The description's stroke and feed have two decimals."""


def with_fixed_heads(tables: Tables) -> Tables:
    """Each such block that was not edited since follows the plan. Notes say what changed. Faulty tables must wait."""
    if tables.head_types.is_blank or not any(map(_DESCRIPTION.fullmatch, tables.blocks.column("description"))):
        return tables
    problem = validate(tables).problem
    if problem is None:
        return tables
    notes, migrated, count = [], tables, 0
    for block in problem.blocks:
        if block.head_type or not (then := _DESCRIPTION.fullmatch(block.description)):
            continue
        head = fixed_head(problem, replace(block, head_type=then["type"]))
        if head is None or block.times or not _time_is_as_built(block, head, then):
            notes.append(_not_recognised(problem, block))
            continue
        spindles = {head.spindles, int(then["spindles"])}
        own_price = block.cost not in {head.head_type.cost + head.head_type.spindle_cost * each for each in spindles}
        cells = {"head_type": then["type"], "time": "", "description": ""} | ({} if own_price else {"cost": ""})
        migrated = upgraded(migrated)
        for column, text in cells.items():
            migrated = edits.set_cell(migrated, "blocks", block.row, column, text)
        notes += _changes(problem, block, head, own_price)
        count += 1
    if count:
        message = f"Built heads that were pinned or installed now follow the plan: {count} of them."
        notes.insert(0, Fault(message, "That makes this a project of format 3.", "blocks"))
    return replace(migrated, notes=(*tables.notes, *notes), origins=tables.origins)


def _time_is_as_built(block: Block, head: BuiltHead, then: re.Match[str]) -> bool:
    """By today's plan, or by the stroke and feed that it was built for. Any other time may be the user's own."""
    if block.time == as_typed(head.time, math.floor):
        return True
    if not then["feed"] or (feed := Fraction(then["feed"])) <= _ROUNDING:
        return False
    stroke, per_minute = Fraction(then["stroke"]), head.settings.units_per_minute
    shortest = (stroke - _ROUNDING) / (feed + _ROUNDING) * per_minute
    longest = (stroke + _ROUNDING) / (feed - _ROUNDING) * per_minute + CUTTING_TIME_STEP
    return shortest <= block.time - head.head_type.extra_time <= longest


def _changes(problem: Problem, block: Block, head: BuiltHead, own_price: bool) -> Iterator[Fault]:
    settings = problem.settings
    if block.time != as_typed(head.time, math.floor):
        now, before = (readable(each, settings.time_unit) for each in (head.time, block.time))
        yield Fault(f"By today's plan, head {block.name} takes {now}, not {before}.", "", "blocks", block.row)
    if own_price:
        remedy = f"Clear it to have the type's {readable(head.price, settings.currency)}."
        yield Fault(f"Head {block.name} keeps its cost, which is not that of its type.", remedy, "blocks", block.row)


def _not_recognised(problem: Problem, block: Block) -> Fault:
    time = readable(block.time, problem.settings.time_unit)
    message = f"Head {block.name} seems to be a built head, but keeps its {time} whatever the plan says."
    remedy = "Unless that time is your own, give the head its head type and clear its time, in a project of format 3."
    return Fault(message, remedy, "blocks", block.row)
