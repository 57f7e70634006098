"""Decisions written back to the tables: a repair, a pin, a built head for the catalogue, an installed line."""

import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import count

from linedesign.model.conflict import Edit
from linedesign.model.line import Line, Placement
from linedesign.model.numbers import decimal_text
from linedesign.model.problem import Block, Problem
from linedesign.tables import edits
from linedesign.tables.cells import names
from linedesign.tables.cells.numerals import as_typed, number_cell
from linedesign.tables.checking.validation import validate
from linedesign.tables.table import Table, Tables
from linedesign.tables.versions import unread_columns


def apply_edits(tables: Tables, changes: Iterable[Edit]) -> Tables:
    """`tables` must be those that the edits were made for, row numbers included."""
    for edit in changes:
        if edit.action == "add":
            tables = edits.add_row(tables, edit.table, edit.cells)
        elif edit.row is None:
            for name, value in edit.cells.items():
                tables = edits.set_setting(tables, name, value)
        elif edit.action == "drop":
            tables = edits.drop_rows(tables, edit.table, [edit.row])
        else:
            for column, text in edit.cells.items():
                tables = edits.set_cell(tables, edit.table, edit.row, column, text)
    return tables


def set_pin(tables: Tables, block: Block, use: str = "", station: int | None = None) -> Tables:
    """Replace the head's pin. With neither `use` nor `station`, it is free."""
    cells = {"use": use, "station": str(station or "")}
    return apply_edits(tables, [Edit("set", "blocks", block.row, cells)])


def add_to_catalogue(tables: Tables, problem: Problem, head: Placement) -> tuple[Tables, Block]:
    """A built head as an ordinary block, under its own name if that is free. Its type must be in the problem."""
    built = head.built_head(problem)
    assert built
    taken = edits.defined_names(tables, "block")
    wishes = (head.block if number == 1 else f"{head.block}-{number}" for number in count(1))
    block = replace(built.as_block(), name=next(name for name in wishes if name not in taken))
    terms = [built.head_type.name, *built.sides, f"{built.spindles} spindle{'s' * (built.spindles != 1)}"]
    if built.stroke and built.feed:
        terms.append(f"{decimal_text(built.stroke, 2)} mm at {decimal_text(built.feed, 2)} mm/min")
    tables = edits.add_row(tables, "blocks", block_cells(replace(block, description=", ".join(terms))))
    return tables, replace(block, row=tables.blocks.numbers[-1])


def block_cells(block: Block) -> dict[str, str]:
    """Its row in the catalogue, without pins. The time is never rounded up, which could break a takt."""
    return {
        "block": block.name,
        "operations": names.join_names(block.operations),
        "time": number_cell(as_typed(block.time, math.floor)),
        "cost": number_cell(block.cost),
        "description": block.description,
    }


def mark_installed(tables: Tables, line: Line) -> Tables:
    """Make this line the installed one. A head that was installed before keeps the other cells of its row.

    Built heads join the catalogue. For that the tables must be valid, and have their types.
    """
    built = [head for _, _, head in line.placements() if head.head_type]
    block_of = {}
    if built:
        problem = validate(tables).require()
        for head in built:
            tables, block_of[head] = add_to_catalogue(tables, problem, head)
    if line.extra_copies:
        tables = edits.set_setting(tables, "format_version", "2")
    # In a project of format 1, a column called copies is the user's own.
    writes_copies = "copies" not in unread_columns(tables, "installed")
    before = {names.clean(cells.get("block", "")): cells for _, cells in tables.installed.records()}
    blank = dict.fromkeys(tables.installed.columns, "")
    rows = {}
    for number, _, head in line.placements():
        name, copies = block_of[head].name if head.head_type else head.block, line.stations[number - 1].copies
        rows[name] = {**before.get(name, blank), "block": name, "station": str(number)}
        if writes_copies and (copies > 1 or rows[name].get("copies")):
            rows[name]["copies"] = str(copies)
    return replace(tables, installed=Table.of("installed", rows.values()))


def rows_without_move_cost(tables: Tables) -> list[int]:
    """A typed 0 is a move cost."""
    rows = tables.installed.records()
    return [row for row, cells in rows if cells["block"].strip() and not cells["move_cost"].strip()]


def with_move_cost(tables: Tables, cost: Fraction) -> Tables:
    """For each installed head that has none."""
    for row in rows_without_move_cost(tables):
        tables = edits.set_cell(tables, "installed", row, "move_cost", number_cell(cost))
    return tables
