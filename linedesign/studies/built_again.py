"""A head of the catalogue that was once built from a head type, and still is what that type would give."""

import math

from linedesign.model.building_rules import Followers, objections
from linedesign.model.built_head import BuiltHead
from linedesign.model.line import Placement
from linedesign.model.problem import Problem
from linedesign.tables.cells.numerals import as_typed


def as_built(problem: Problem, head: Placement) -> BuiltHead | None:
    """Also for a block that pinning or installing made: its description begins with its type. Its price may differ."""
    block = problem.block_named.get(head.block)
    if head.head_type or block is None or block.times:
        return head.built_head(problem)
    for name in problem.head_type_named:
        if block.description.startswith(f"{name},"):
            built = Placement(block.name, block.operations, name).built_head(problem)
            if built and as_typed(built.time, math.floor) == block.time:
                return None if any(objections(built, Followers(problem))) else built
    return None
