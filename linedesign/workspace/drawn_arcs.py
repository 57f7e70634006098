"""What an edit on the Precedence page means for its table, in which one row may give many arcs for many products.

`product` is the one whose graph is shown. None stands for every product that has both operations.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count, pairwise

from linedesign.model.errors import Fault, InputError
from linedesign.model.problem import Arc
from linedesign.tables.cells.names import join_names, split_names
from linedesign.tables.edits import add_row, drop_rows, set_cell
from linedesign.tables.table import Table, Tables
from linedesign.workspace.concurrent_edits import Cells, with_rows
from linedesign.workspace.saved_line import validated

_TABLE = "precedence"


def with_arc(tables: Tables, before: str, after: str, product: str | None) -> Tables:
    """The tables with this arc added to the precedence."""
    sketch = validated(tables).sketch
    first, second = (
        {owner for each in sketch.operations if each.name == name for owner in each.products}
        for name in (before, after)
    )
    wanted = first & second & {product} if product else first & second
    if not wanted:
        subject = f"{product} does not have" if product else "No product has"
        raise InputError([Fault(f"{subject} both {before} and {after}, so the arc would bind nothing.")])
    if wanted <= {name for arc in sketch.arcs if (arc.before, arc.after) == (before, after) for name in arc.products}:
        raise InputError([Fault(f"The arc {before} → {after} is there already.")])
    return add_row(tables, _TABLE, {"product": product or "", "before": before, "after": after})


def without_arc(tables: Tables, before: str, after: str, product: str | None) -> Tables:
    """A row that gives other arcs too is split, and each part keeps the cells of the user's own columns."""
    sketch, records = validated(tables).sketch, dict(tables.precedence.records())
    known = sketch.operation_named
    giving = {
        arc.row: arc.products
        for arc in sketch.arcs
        if (arc.before, arc.after) == (before, after) and product in (None, *arc.products)
    }
    for row, products in giving.items():
        firsts, seconds = (split_names(records[row][column], known) for column in ("before", "after"))
        parts = []
        if others := [name for name in firsts if name != before]:
            parts.append({"before": join_names(others)})
        if others := [name for name in seconds if name != after]:
            parts.append({"before": before, "after": join_names(others)})
        if others := [name for name in products if product not in (None, name)]:
            parts.append({"before": before, "after": after, "product": join_names(others)})
        if not parts:
            tables = drop_rows(tables, _TABLE, [row])
            continue
        for column, text in parts[0].items():
            tables = set_cell(tables, _TABLE, row, column, text)
        for part in parts[1:]:
            tables = add_row(tables, _TABLE, records[row] | part)
    return tables


def rows_of_product(tables: Tables, product: str) -> tuple[int, ...]:
    """The rows that bind it or name it."""
    sketch = validated(tables).sketch
    binding = {arc.row for arc in sketch.arcs if product in arc.products}
    known = [each.name for each in sketch.products]
    return tuple(
        row
        for row, cells in tables.precedence.records()
        if row in binding or product in split_names(cells["product"], known)
    )


def for_product_alone(tables: Tables, edited: Table, product: str) -> Table:
    """The edited precedence, with every other product's arcs as they were. A Product cell that was typed counts."""
    old, new, own = dict(tables.precedence.records()), dict(edited.records()), set(rows_of_product(tables, product))
    arcs = defaultdict(list)
    for arc in validated(tables).sketch.arcs:
        arcs[arc.row].append(arc)
    fresh, following = count(max([1, *old, *new]) + 1), dict(pairwise(edited.numbers))
    rows: dict[int, Cells | None] = {}
    above = dict(pairwise(tables.precedence.numbers))
    for number in {**old, **new}:
        was, now = old.get(number), new.get(number)
        if was is None:
            if now and not now["product"].strip():
                rows[number] = {**now, "product": product}
        elif number not in own:
            rows[number] = was
        elif now is None or (now["product"] == was["product"] and _ends(now) != _ends(was)):
            parts = [{**was, **part} for part in _for_the_others(arcs[number], product)]
            if now:
                parts.insert(0, {**now, "product": product})
            for at, part in enumerate(parts):
                rows[place := next(fresh) if at else number] = part
                if at and number in following:
                    above[place] = following[number]
    return with_rows(edited, rows, above)


def _ends(row: Cells) -> tuple[str, str]:
    return row["before"], row["after"]


def _for_the_others(arcs: Iterable[Arc], product: str) -> list[dict[str, str]]:
    """Rows that give these arcs to every product that had them but this one."""
    afters = defaultdict(list)
    for arc in arcs:
        if others := join_names(name for name in arc.products if name != product):
            afters[others, arc.before].append(arc.after)
    befores = defaultdict(list)
    for (others, before), names in afters.items():
        befores[others, join_names(names)].append(before)
    return [
        {"product": others, "before": join_names(names), "after": after} for (others, after), names in befores.items()
    ]
