"""A built head that is pinned or installed follows the plan, also one that format 2 stored."""

from dataclasses import replace

import pytest

from linedesign.model.line import Line, Placement
from linedesign.solvers import solve
from linedesign.studies.reconfiguration.installed import standing
from linedesign.studies.reconfiguration.work_order import work_order
from linedesign.studies.table_changes import add_to_catalogue, mark_installed, set_pin
from linedesign.tables.edits import add_row, rename, set_cell
from linedesign.tables.importing.built_blocks import with_fixed_heads
from linedesign.workspace.built_blocks import migrate_built_blocks
from linedesign.workspace.saved_line import Design
from linedesign.workspace.store import Store
from tests.conflicts import read
from tests.housing import TYPES
from tests.problems import plan_problem, planned
from tests.tables_of import tables_of

# The bore takes 22 s and the hole 11 s. With a stroke of 60 the bore takes 31 s, and no longer shares a station.
PLAN = [planned("bore", "top", stroke=42, feed=120), planned("hole", "left", stroke=20, feed=120)]
TABLES = tables_of(plan_problem(PLAN, TYPES[:1], cycle_time=35))
BORE, HOLE = (Placement(name, (each.name,), "Drill head") for name, each in zip(("H1", "H2"), PLAN, strict=True))


def with_bore(tables, **cells):
    for column, text in cells.items():
        tables = set_cell(tables, "operations", 2, column, text)
    return tables


def as_format_2_stored_it(**changed):
    """The bore's head, cell for cell as the release of format 2 wrote it."""
    cells = {"block": "H1", "operations": "bore", "time": "22", "cost": "60"}
    cells["description"] = "Drill head, top, 1 spindle, 42 mm at 120 mm/min"
    return add_row(TABLES, "blocks", cells | changed)


def cheapest(tables):
    result = solve(read(tables), "mip", 600)
    assert result.status == "optimal"
    return result


def test_a_longer_stroke_slows_a_pinned_head_and_its_release_leaves_nothing_behind():
    tables, block = add_to_catalogue(TABLES, read(TABLES), BORE)
    pinned = with_bore(set_pin(tables, block, "must"), stroke="60")
    released = set_pin(pinned, block)
    assert (cheapest(TABLES).cost, cheapest(pinned).cost, cheapest(released).cost) == (220, 320, 320)
    assert released.blocks.is_blank


@pytest.mark.parametrize("keeps", ["cost", "supplier"])
def test_a_released_head_stays_if_the_user_has_typed_anything_for_it(keeps):
    tables, block = add_to_catalogue(TABLES, read(TABLES), BORE)
    pinned = set_cell(set_pin(tables, block, "must"), "blocks", block.row, keeps, "55")
    assert [(each.name, each.use) for each in read(set_pin(pinned, block)).blocks] == [("H1", None)]


def test_a_released_head_stays_while_it_is_installed():
    tables = mark_installed(TABLES, Line([[BORE, HOLE]]))
    block = read(tables).blocks[0]
    assert read(set_pin(set_pin(tables, block, "must"), block)) == read(tables)


def test_a_longer_stroke_makes_the_installed_line_too_slow():
    changed = with_bore(mark_installed(TABLES, Line([[BORE, HOLE]])), stroke="60")
    assert standing(read(changed)).does_the_job is False
    assert cheapest(changed).cost == 100


def test_faster_feeds_let_the_installed_heads_keep_a_shorter_takt_and_none_is_bought_again():
    faster = with_bore(mark_installed(TABLES, Line([[BORE, HOLE]])), feed="240")
    faster = set_cell(faster, "products", 2, "cycle_time", "23")
    result = cheapest(faster)
    assert result.cost == 0 and not work_order(read(faster), result.line).changes


def test_pinning_keeps_a_users_own_column_from_counting():
    own = with_bore(TABLES, passes="3")
    tables, _ = add_to_catalogue(own, read(own), BORE)
    assert read(tables).operations == read(own).operations and read(tables).blocks[0].time == 22


def test_a_stored_head_follows_the_plan_and_the_note_gives_its_new_time():
    migrated = with_fixed_heads(with_bore(as_format_2_stored_it(), stroke="60"))
    (block,), (_, note) = read(migrated).blocks, migrated.notes
    assert (block.fixed, block.time, block.cost) == (True, 31, 60)
    assert "takes 31 s, not 22 s" in note.message
    assert with_fixed_heads(replace(migrated, notes=())).notes == ()


def test_a_stored_head_keeps_a_price_that_is_not_its_types():
    migrated = with_fixed_heads(as_format_2_stored_it(cost="75"))
    assert [(each.fixed, each.cost) for each in read(migrated).blocks] == [(True, 75)]
    assert "keeps its cost" in migrated.notes[1].message


@pytest.mark.parametrize(
    "tables", [as_format_2_stored_it(time="25"), rename(as_format_2_stored_it(), "head_type", "Drill head", "Other")]
)
def test_a_stored_head_that_may_have_been_edited_stays_with_a_warning(tables):
    migrated = with_fixed_heads(tables)
    assert migrated == tables and "keeps its 2" in migrated.notes[0].message


@pytest.mark.parametrize(("stroke", "still_proven"), [("42", True), ("60", False)])
def test_a_saved_project_is_migrated_once_and_a_proof_survives_only_if_no_time_changed(tmp_path, stroke, still_proven):
    store, tables = Store(tmp_path), with_bore(as_format_2_stored_it(), stroke=stroke)
    store.keep_design(project := store.create(tables), Design.solved(tables, cheapest(tables)))
    assert migrate_built_blocks(store, store.open(project))
    now = store.open(project).tables
    assert read(now).blocks[0].fixed and store.design(project).answers(read(now)) == still_proven
    assert store.step(project, now, -1) and not migrate_built_blocks(store, store.open(project))
    assert store.open(project).tables == tables
