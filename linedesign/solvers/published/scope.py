"""What the chapter's method does not handle."""

from linedesign.model.problem import Problem


def beyond_the_chapter(problem: Problem) -> list[str]:
    used = {
        "pins": any(block.use or block.station for block in problem.blocks),
        "partly used heads": problem.settings.partial_blocks,
        "an installed line": problem.installed,
    }
    return [name for name, present in used.items() if present]
