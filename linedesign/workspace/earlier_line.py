"""A proof that no line exists takes the line's place only for as long as the data stays as it is."""

from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Project, Store

_DOCUMENT = "earlier_line"


def earlier_line(store: Store, project: str) -> Design | None:
    """The line that the project had when a solve last began."""
    stored = store.document(project, _DOCUMENT)
    return Design.from_json(stored) if stored else None


def keep_earlier_line(store: Store, project: str, design: Design | None) -> None:
    """A design without a line is not kept."""
    if design and design.line:
        store.keep_document(project, _DOCUMENT, design.to_json())


def bring_back_line(store: Store, project: Project) -> None:
    """Put the earlier line in the place of a proof that no longer fits the data."""
    if _line_to_bring_back(store, project):  # Every page asks, and must not wait for the write lock to hear no.
        with store.database.transaction():
            if earlier := _line_to_bring_back(store, project):
                store.keep_design(project.id, earlier)


def _line_to_bring_back(store: Store, project: Project) -> Design | None:
    proof = store.design(project.id)
    if proof is None or proof.line or proof.answers(validated(project.tables).problem):
        return None
    return earlier_line(store, project.id)
