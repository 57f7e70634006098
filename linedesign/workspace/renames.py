"""A new name for a head, head type, operation, product or side carries into the project's kept lines."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from linedesign.model.line import Line, Placement
from linedesign.model.problem import Problem
from linedesign.studies.hand_edits import without_name_clashes
from linedesign.tables.cells.names import folded, objection
from linedesign.tables.edits import defined_names, rename, rename_side, sides_named
from linedesign.tables.schema import DEFINED_IN, NameKind
from linedesign.tables.table import Tables
from linedesign.workspace.board_draft import rewrite_kept_lines
from linedesign.workspace.catalogued_heads import carry_catalogued_heads
from linedesign.workspace.editing import RENAME, replace_table
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Store


def carry_step(store: Store, project: str, before: Tables, after: Tables, label: str) -> None:
    """For an undo or a redo of the edit with this label. Another edit, such as a paste, may only look like a rename."""
    (carry_renames if label.startswith(RENAME) else carry_catalogued_heads)(store, project, before, after)


def carry_renames(store: Store, project: str, before: Tables, after: Tables) -> None:
    """Scenarios are snapshots, and keep their names."""
    carry_catalogued_heads(store, project, before, after)
    for kind, table in DEFINED_IN.items():
        if before[table] != after[table] and (pairs := replace_table(before, table, after[table]).renamed):
            renaming = _Renaming(kind, dict(pairs), validated(after).sketch)
            rewrite_kept_lines(store, project, renaming.line, renaming.design)
    pairs_of_sides = zip(before.operations.column("side"), after.operations.column("side"), strict=False)
    if retyped := next((pair for pair in pairs_of_sides if pair[0] != pair[1]), None):
        rewrite_kept_lines(store, project, lambda line: line, partial(_with_side_renamed, *retyped))


def _with_side_renamed(old: str, new: str, design: Design | None) -> Design | None:
    """None if its own, older tables use the new name already."""
    if design is None or design.line is None or objection(new):
        return None
    if folded(new) in map(folded, sides_named(design.tables)):
        return None
    return replace(design, tables=rename_side(design.tables, old, new))


@dataclass(frozen=True)
class _Renaming:
    kind: NameKind
    names: Mapping[str, str]
    after: Problem

    def line(self, line: Line) -> Line:
        renamed = Line(station.with_heads(map(self._placement, station)) for station in line.stations)
        return without_name_clashes(self.after, renamed)

    def design(self, design: Design | None) -> Design | None:
        """None if it cannot follow: it has no line, or its own, older tables use a new name already."""
        if not (design and design.line) or {*self.names.values()} & {*defined_names(design.tables, self.kind)}:
            return None
        tables, line = design.tables, self.line(design.line)
        for old, new in self.names.items():
            tables = rename(tables, self.kind, old, new)
        result = replace(design.result, line=line) if design.result else None
        return Design(tables, line, result) if validated(tables).problem else None

    def _placement(self, placement: Placement) -> Placement:
        operations = tuple(self._name("operation", each) for each in placement.operations)
        name = placement.block if placement.head_type else self._name("block", placement.block)
        return Placement(name, operations, placement.head_type and self._name("head_type", placement.head_type))

    def _name(self, kind: NameKind, name: str) -> str:
        return self.names.get(name, name) if kind == self.kind else name
