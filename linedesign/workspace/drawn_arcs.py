"""What an arc that is drawn or deleted in the graph means for the precedence table, whose cells may hold lists.

`product` is the one whose graph is shown. None stands for every product that has both operations.
"""

from linedesign.model.errors import Fault, InputError
from linedesign.tables.cells.names import join_names, split_names
from linedesign.tables.edits import add_row, drop_rows, set_cell
from linedesign.tables.table import Tables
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
    """The rows that bind it, and those that bind none, which need mending."""
    arcs = validated(tables).sketch.arcs
    foreign = {arc.row for arc in arcs} - {arc.row for arc in arcs if product in arc.products}
    return tuple(row for row in tables.precedence.numbers if row not in foreign)
