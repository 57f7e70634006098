"""What a problem has beyond the chapter's rules. Each search and bound says which of these it supports.

A new feature thus shuts every search out until someone lets it in.
"""

from collections.abc import Set
from enum import Enum

from linedesign.model.problem import Problem


class Feature(Enum):
    """Each value is its name in a message."""

    PINS = "pins"
    PARTLY_USED_HEADS = "partly used heads"
    INSTALLED_LINE = "an installed line"
    TIMES_BY_PRODUCT = "times by product"
    BUILT_HEADS = "built heads"
    EXCLUDED_SIDES = "exclusions of sides"
    RULES_FOR_ONE_HEAD = "rules for one head"
    STEPS = "heads that work at once"
    COPIES = "copies of a station"
    BY_SIDE = "stations that work by side"
    STAGES = "stages"


PLAIN = frozenset(
    {
        Feature.PINS,
        Feature.PARTLY_USED_HEADS,
        Feature.INSTALLED_LINE,
        Feature.TIMES_BY_PRODUCT,
        Feature.BUILT_HEADS,
        Feature.EXCLUDED_SIDES,
        Feature.RULES_FOR_ONE_HEAD,
    }
)
"""Those of *plain* stations, which are built once and run their heads in turn. Never add to them."""


def features_of(problem: Problem) -> list[Feature]:
    """Those that the problem uses."""
    scopes = {each.scope for each in problem.inclusions} | {each.scope for each in problem.exclusions}
    settings = problem.settings
    used = {
        Feature.PINS: any(block.use or block.station for block in problem.blocks),
        Feature.PARTLY_USED_HEADS: settings.partial_blocks,
        Feature.INSTALLED_LINE: problem.installed,
        Feature.TIMES_BY_PRODUCT: any(block.times for block in problem.blocks),
        Feature.BUILT_HEADS: problem.head_types,
        Feature.EXCLUDED_SIDES: any(each.sides for each in problem.exclusions),
        Feature.RULES_FOR_ONE_HEAD: "head" in scopes,
        Feature.STEPS: settings.activation in ("parallel", "mixed"),
        Feature.COPIES: settings.max_copies > 1,
        Feature.BY_SIDE: settings.activation == "by_side",
        Feature.STAGES: problem.all_stages,
    }
    return [feature for feature in Feature if used[feature]]


def unsupported(problem: Problem, supported: Set[Feature]) -> list[Feature]:
    """The problem's features that are not among those of a search."""
    return [feature for feature in features_of(problem) if feature not in supported]
