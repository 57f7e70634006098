import random

import pytest

from linedesign.model.errors import InputError
from linedesign.tables.table import Table, Tables
from linedesign.workspace.concurrent_edits import with_rows
from linedesign.workspace.drawn_arcs import for_product_alone, rows_of_product, with_arc, without_arc
from linedesign.workspace.saved_line import validated

OPERATIONS = [{"operation": name, "products": {"d": "P, Q", "e": "R"}.get(name, "")} for name in "abcde"]
FAMILY = Tables.of(
    {
        "products": Table.of("products", [{"product": name, "cycle_time": "9"} for name in "PQR"]),
        "operations": Table.of("operations", OPERATIONS),
    }
)


def arcs_with_notes(tables):
    notes = dict(zip(tables.precedence.numbers, tables.precedence.column("note"), strict=True))
    arcs = validated(tables).sketch.arcs
    return {(arc.before, arc.after, product, notes[arc.row]) for arc in arcs for product in arc.products}


def with_random_arcs(rng):
    def some(names, fewest):
        return ", ".join(rng.sample(names, rng.randint(fewest, 2)))

    rows = [{"product": some("PQ", 0), "before": some("abc", 1), "after": some("cd", 1), "note": n} for n in "xyz"]
    return FAMILY.with_table("precedence", Table.of("precedence", rows))


@pytest.mark.parametrize("seed", range(40))
def test_an_edit_of_the_table_for_one_product_changes_the_arcs_of_no_other(seed):
    tables = with_random_arcs(rng := random.Random(seed))
    saved = dict(tables.precedence.records())
    changes = {9: {"before": "a", "after": "b"}}
    for row in rows_of_product(tables, "P"):
        changes[row] = rng.choice([None, saved[row] | {"after": "b"}, saved[row] | {"before": "a, c"}])
    edited = with_rows(tables.precedence, changes)
    alone = arcs_with_notes(tables.with_table("precedence", for_product_alone(tables, edited, "P")))
    for_all = arcs_with_notes(tables.with_table("precedence", edited))
    assert alone == {arc for arc in for_all if arc[2] == "P"} | {
        arc for arc in arcs_with_notes(tables) if arc[2] != "P"
    }


@pytest.mark.parametrize("seed", range(40))
def test_deleting_an_arc_from_rows_with_lists_changes_nothing_else(seed):
    tables = with_random_arcs(rng := random.Random(seed))
    arcs = arcs_with_notes(tables)
    before, after, owner, _ = rng.choice(sorted(arcs))
    for product in (owner, None):
        gone = {arc for arc in arcs if arc[:2] == (before, after) and product in (None, arc[2])}
        assert arcs_with_notes(without_arc(tables, before, after, product)) == arcs - gone


def test_an_arc_is_added_once_and_only_where_it_binds():
    tables = with_arc(with_arc(FAMILY, "a", "d", "P"), "a", "d", None)
    assert tables.precedence.rows == (("P", "a", "d"), ("", "a", "d"))
    with pytest.raises(InputError, match="there already"):
        with_arc(tables, "a", "d", "Q")
    with pytest.raises(InputError, match="No product has both d and e"):
        with_arc(tables, "d", "e", None)
