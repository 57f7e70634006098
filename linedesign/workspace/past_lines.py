"""The line that each state of the data had, so that Undo and Redo bring it back with its proof."""

from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import UNDO_STEPS, Project, Store
from linedesign.workspace.stored_curve import problem_key

_KIND = "past_line"


def remember_line(store: Store, project: str) -> None:
    """Call this before the project's line is replaced."""
    design = store.design(project)
    if design and design.line:
        store.keep_recent(project, _KIND, problem_key(design.problem), design.answer_to_json(), UNDO_STEPS)


def past_line(store: Store, project: Project) -> Design | None:
    """The one that the project last had while its data was as it is now."""
    problem = validated(project.tables).problem
    stored = problem and store.document(project.id, f"{_KIND}/{problem_key(problem)}")
    return Design.from_answer(project.tables, stored) if stored else None
