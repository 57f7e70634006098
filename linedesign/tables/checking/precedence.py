"""The arcs that the precedence table gives, and the cycles that no product may have."""

from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from linedesign.model.errors import Phrase, Term
from linedesign.model.problem import Arc, Operation
from linedesign.tables import limits
from linedesign.tables.cells import names
from linedesign.tables.checking.findings import Cell, Findings, Row


def read_arcs(
    rows: Iterable[Row], products: Sequence[str], operations: Mapping[str, Operation], findings: Findings
) -> tuple[Arc, ...]:
    """A row whose cells hold lists gives an arc for each pair."""
    arcs: list[Arc] = []
    pairs = 0
    for row in rows:
        named = listed_products(row["product"], products, findings)
        firsts, seconds = (_ends(row[column], operations, findings) for column in ("before", "after"))
        pairs += len(firsts) * len(seconds)
        if pairs > limits.ROWS:
            findings.fault(row["before"], f"There are more than {limits.ROWS:,} arcs.", "Drop the implied ones.")
            break
        for first in firsts:
            for second in seconds:
                if bound := _bound_products(row, named, first, second, findings):
                    arcs.append(Arc(first.name, second.name, bound, row["before"].row or 0))
    _report_cycles(arcs, products, findings)
    return tuple(arcs)


def listed_products(cell: Cell, products: Sequence[str], findings: Findings) -> tuple[str, ...] | None:
    """None where the cell stands for all products."""
    text = names.clean(cell.text)
    if not text or (text not in products and names.means_all(text)):
        return None
    if not names.split_names(cell.text, products):
        findings.fault(cell, "The list names no product.", "Name one, or leave the cell blank for all.")
    return findings.known_names(cell, "product", products) if products else None


def _ends(cell: Cell, operations: Mapping[str, Operation], findings: Findings) -> list[Operation]:
    if not operations or names.means_nothing(names.split_names(cell.text, operations), operations):
        return []
    return [operations[name] for name in findings.known_names(cell, "operation", operations)]


def _bound_products(
    row: Row, named: tuple[str, ...] | None, first: Operation, second: Operation, findings: Findings
) -> tuple[str, ...]:
    both = first.products
    if second.products != both:
        both = tuple(product for product in both if product in second.products)
    if named is None:
        if not both and first.products and second.products:
            message = f"No product has both {first.name} and {second.name}, so this order binds nothing."
            findings.warn(row["before"], message, "Check the operations' products, or delete the row.")
        return both
    for column, operation in (("before", first), ("after", second)):
        if lacking := [product for product in named if product not in operation.products]:
            findings.fault(
                row[column],
                f"Product {names.join_names(lacking)} does not have operation {operation.name}.",
                Phrase("Add the product to that operation in ", Term("table", "operations"), ", or correct this row."),
            )
    return tuple(product for product in named if product in both)


def _report_cycles(arcs: list[Arc], products: Sequence[str], findings: Findings) -> None:
    if not _cycle(arcs):
        return
    cycles: dict[tuple[Arc, ...], list[str]] = {}
    for product in products:
        if cycle := _cycle([arc for arc in arcs if product in arc.products]):
            cycles.setdefault(cycle, []).append(product)
    for cycle, owners in cycles.items():
        path = " → ".join([cycle[0].before, *(arc.after for arc in cycle)])
        rows = names.join_names(map(str, sorted({arc.row for arc in cycle})))
        last = max(cycle, key=lambda arc: arc.row)
        findings.fault(
            Cell("precedence", last.row, "", f"{last.before} → {last.after}"),
            f"The operations of {names.join_names(owners)} form a cycle: {path} (rows {rows}).",
            "Delete or reverse one of these arcs.",
        )


def _cycle(arcs: list[Arc]) -> tuple[Arc, ...]:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for arc in arcs:
        sorter.add(arc.after, arc.before)
    try:
        sorter.prepare()
    except CycleError as error:
        between = {(arc.before, arc.after): arc for arc in arcs}
        return tuple(between[pair] for pair in pairwise(error.args[1]))
    return ()
