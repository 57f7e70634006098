"""What the chapter's method does not handle."""

from linedesign.model.problem import Problem


def beyond_the_chapter(problem: Problem) -> list[str]:
    """The names of the problem's features that the method would have to ignore."""
    scopes = {each.scope for each in problem.inclusions} | {each.scope for each in problem.exclusions}
    used = {
        "pins": any(block.use or block.station for block in problem.blocks),
        "partly used heads": problem.settings.partial_blocks,
        "an installed line": problem.installed,
        "times by product": any(block.times for block in problem.blocks),
        "built heads": problem.head_types,
        "exclusions of sides": any(each.sides for each in problem.exclusions),
        "rules for one head": "head" in scopes,
        "heads that work at once": problem.settings.activation != "sequential",
        "copies of a station": problem.settings.max_copies > 1,
    }
    return [name for name, present in used.items() if present]
