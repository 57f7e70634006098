"""When a built head joins the catalogue, the kept lines use that block. When Undo takes it out, they build it again."""

from dataclasses import dataclass, replace

from linedesign.model.building_rules import Followers, objections
from linedesign.model.line import Line, Placement
from linedesign.model.problem import Block, Problem
from linedesign.studies.hand_edits import without_name_clashes
from linedesign.studies.table_changes import block_cells
from linedesign.tables import edits
from linedesign.tables.table import Tables
from linedesign.workspace.board_draft import rewrite_kept_lines
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Store


def carry_catalogued_heads(store: Store, project: str, before: Tables, after: Tables) -> None:
    """For a pin, an installation, an undo or a redo."""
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
    change = _CatalogueChange(after, added, dropped)
    rewrite_kept_lines(store, project, lambda line: change.line(new, line), change.design)


@dataclass(frozen=True)
class _CatalogueChange:
    after: Tables
    added: tuple[Block, ...]
    dropped: tuple[Block, ...]

    def line(self, problem: Problem, line: Line) -> Line:
        changed = Line(station.with_heads(self._head(problem, head) for head in station) for station in line.stations)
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
            tables = edits.add_row(tables, "blocks", block_cells(block))
        terms = [block_cells(each) for each in self.dropped]
        if (
            any(each.use or each.station or block_cells(each) not in terms for each in gone)
            or validated(tables).problem is None
        ):
            return Design(self.after, line)
        return Design(tables, line, design.result and replace(design.result, line=line))

    def _head(self, problem: Problem, head: Placement) -> Placement:
        if head.head_type:
            name = next((each.name for each in self.added if _builds(problem, head, each)), None)
            return Placement(name, head.operations) if name else head
        block = next((each for each in self.dropped if each.name == head.block), None)
        if block is None:
            return head
        # Types can give the same time and price. The block's description begins with the one that it came from.
        types = sorted(problem.head_type_named, key=lambda name: not block.description.startswith(f"{name},"))
        rebuilt = (replace(head, head_type=name) for name in types)
        return next((each for each in rebuilt if _builds(problem, each, block)), head)


def _builds(problem: Problem, head: Placement, block: Block) -> bool:
    """Whether the built head is that block in all but name."""
    built = head.built_head(problem)
    if built is None or block.times or set(head.operations) != set(block.operations):
        return False
    one, other = block_cells(built.as_block()), block_cells(block)
    same_terms = (one["time"], one["cost"]) == (other["time"], other["cost"])
    return same_terms and not any(objections(built, Followers(problem)))
