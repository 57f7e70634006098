"""Decisions written back to the tables: a repair, a pin, a built head for the catalogue, an installed line."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from itertools import count

from linedesign.model.conflict import Edit
from linedesign.model.line import Line, Placement
from linedesign.model.problem import Block, Problem
from linedesign.tables import edits
from linedesign.tables.cells import names
from linedesign.tables.cells.numerals import number_cell
from linedesign.tables.checking.validation import validate
from linedesign.tables.table import Table, Tables
from linedesign.tables.versions import is_format_3, unread_columns, upgraded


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
            if edit.table == "blocks":
                tables = _without_spare_head(tables, edit.row)
    return tables


def set_pin(tables: Tables, block: Block, use: str = "", station: int | None = None) -> Tables:
    """Replace the head's pin. Without `use` and `station` it is free; a fixed head then leaves the catalogue."""
    cells = {"use": use, "station": str(station or "")}
    return apply_edits(tables, [Edit("set", "blocks", block.row, cells)])


def _without_spare_head(tables: Tables, row: int) -> Tables:
    """A fixed head that nothing holds, and of which the user has said nothing, could be built again at any time."""
    cells = dict(tables.blocks.records())[row]
    filled = {column for column, text in cells.items() if text.strip()}
    is_bare = is_format_3(tables) and filled == {"block", "operations", "head_type"}
    if is_bare and not edits.references(tables, "block", names.clean(cells["block"])):
        return edits.drop_rows(tables, "blocks", [row])
    return tables


def add_to_catalogue(tables: Tables, problem: Problem, head: Placement) -> tuple[Tables, Block]:
    """A built head as a fixed head, under its own name if that is free. Its type must be in the problem."""
    built = head.built_head(problem)
    assert built
    taken = edits.defined_names(tables, "block")
    wishes = (head.block if number == 1 else f"{head.block}-{number}" for number in count(1))
    block = replace(built.as_block(), name=next(name for name in wishes if name not in taken), fixed=True)
    tables = with_fixed_head(tables, block)
    return tables, replace(block, row=tables.blocks.numbers[-1], description="")


def with_fixed_head(tables: Tables, block: Block) -> Tables:
    """Its time and cost stay blank, so that they follow the plan. That takes format 3."""
    cells = {"block": block.name, "operations": names.join_names(block.operations), "head_type": block.head_type or ""}
    return edits.add_row(upgraded(tables), "blocks", cells)


def mark_installed(tables: Tables, line: Line) -> Tables:
    """Make this line the installed one. A head that was installed before keeps the other cells of its row.

    Built heads become fixed heads. For that the tables must be valid, and have their types.
    """
    built = [head for _, _, head in line.placements() if head.head_type]
    block_of = {}
    if built:
        problem = validate(tables).require()
        for head in built:
            tables, block_of[head] = add_to_catalogue(tables, problem, head)
    if line.buffers:
        tables = upgraded(tables)
    if line.extra_copies and not is_format_3(tables):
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
        if is_format_3(tables):
            rows[name]["buffer"] = str(line.buffers.get(number, ""))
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
