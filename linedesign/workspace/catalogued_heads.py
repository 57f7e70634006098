"""When a built head becomes a fixed head, the kept lines use that block. When it goes, they build it again."""

from dataclasses import dataclass, replace

from linedesign.model.building_rules import fixed_head
from linedesign.model.line import Line, Placement
from linedesign.model.problem import Block, Problem
from linedesign.studies.hand_edits import without_name_clashes
from linedesign.studies.table_changes import with_fixed_head
from linedesign.tables import edits
from linedesign.tables.table import Tables
from linedesign.workspace.board_draft import rewrite_kept_lines
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Store


def carry_catalogued_heads(store: Store, project: str, before: Tables, after: Tables) -> None:
    """For a pin, its release, an installation, an undo or a redo."""
    if before.blocks == after.blocks or after.head_types.is_blank:
        return
    old, new = validated(before).problem, validated(after).problem
    if old is None or new is None:
        return
    added = tuple(each for each in new.blocks if each.name not in old.block_named)
    dropped = tuple(each for each in old.blocks if each.name not in new.block_named)
    # With both, a block was renamed, and it stays a block.
    if bool(added) == bool(dropped):
        return
    change = _CatalogueChange(after, *(tuple(each for each in own if each.fixed) for own in (added, dropped)))
    rewrite_kept_lines(store, project, lambda line: change.line(new, line), change.design)


@dataclass(frozen=True)
class _CatalogueChange:
    after: Tables
    added: tuple[Block, ...]
    dropped: tuple[Block, ...]

    def line(self, problem: Problem, line: Line) -> Line:
        changed = Line(station.with_heads(self._head(head) for head in station) for station in line.stations)
        # In an earlier line, another built head may have the name that the block has now.
        return without_name_clashes(problem, changed)

    def design(self, design: Design | None) -> Design | None:
        """None if its line stays as it is. A proof that rested on the block's pin, price or place goes with it."""
        if not (design and design.line) or (line := self.line(design.problem, design.line)) == design.line:
            return None
        own, tables = design.problem.block_named, design.tables
        gone = [own[each.name] for each in self.dropped if each.name in own]
        tables = edits.drop_rows(tables, "blocks", [each.row for each in gone])
        for block in self.added:
            tables = with_fixed_head(tables, block)
        if not all(_is_as_if_built(design.problem, each) for each in gone) or validated(tables).problem is None:
            return Design(self.after, line)
        return Design(tables, line, design.result and replace(design.result, line=line))

    def _head(self, head: Placement) -> Placement:
        if not head.head_type:
            return next(
                (replace(head, head_type=each.head_type) for each in self.dropped if each.name == head.block), head
            )
        same = (
            each for each in self.added if (each.head_type, {*each.operations}) == (head.head_type, {*head.operations})
        )
        return next((Placement(each.name, head.operations) for each in same), head)


def _is_as_if_built(problem: Problem, block: Block) -> bool:
    """Whether the cheapest line costs the same without the block."""
    built = fixed_head(problem, block) if block.fixed else None
    return built is not None and built.price == block.cost and not (block.use or block.station or block.times)
