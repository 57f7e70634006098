"""A saved project's built heads of format 2 become fixed heads: once, as an edit that Undo takes back."""

from dataclasses import replace

from linedesign.model.building_rules import unbuildable_blocks
from linedesign.model.errors import Fault
from linedesign.model.problem import Problem
from linedesign.tables.importing.built_blocks import with_fixed_heads
from linedesign.workspace.saved_line import validated
from linedesign.workspace.store import Project, Store

_DONE = "built_blocks_migrated"


def migrate_built_blocks(store: Store, project: Project) -> tuple[Fault, ...]:
    """What the user must be told. If there is anything, open the project again."""
    if project.tables.head_types.is_blank or store.document(project.id, _DONE):
        return ()
    before = validated(project.tables).problem
    if before is None or not (notes := (tables := with_fixed_heads(project.tables)).notes):
        return ()
    with store.database.transaction():
        store.keep_document(project.id, _DONE, True)
        store.save(project.id, project.tables, tables := replace(tables, notes=()), "Let built heads follow the plan")
        design = store.design(project.id)
        # A line, and its proof, that rest on a stale time are left outdated.
        if design and design.answers(before) and _same_terms(before, validated(tables).require()):
            store.keep_design(project.id, replace(design, tables=tables))
    return notes


def _same_terms(before: Problem, after: Problem) -> bool:
    pairs = zip(before.blocks, after.blocks, strict=True)
    return all((old.time, old.cost) == (new.time, new.cost) for old, new in pairs) and not unbuildable_blocks(after)
