"""What the user may decide about a new project from a process plan."""

from dataclasses import dataclass
from typing import Literal

Order = Literal["feature", "kind", "side", "none"]


@dataclass(frozen=True)
class PlanOptions:
    """The defaults give a line that can be built."""

    order: Order | None = None
    """For a plan without predecessors. None: the likeliest if the rows are said to be in order, or else no order."""
    clampings: tuple[tuple[str, ...], ...] | None = None
    """The sides that each reaches, for a plan without a column of clampings. None: as we propose."""
    finishing_apart: bool = True
    tap_return: bool = True
    drills_apart: bool = True
    """The centre drill, the pilot and the final drill of one hole never share a head."""
    builders_rules: bool = True
    """Units and turrets, the limits of a built head, and the plan's own clampings."""


BARE = PlanOptions(clampings=(), finishing_apart=False, tap_return=False, drills_apart=False, builders_rules=False)
"""No assumption at all: any heads may share a station, in steps."""
