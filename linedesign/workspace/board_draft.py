"""The line on the board. It is saved with the project at every change, and so are the ones before it."""

from collections.abc import Callable
from dataclasses import dataclass

from linedesign.model.line import Line
from linedesign.workspace.earlier_line import earlier_line, keep_earlier_line
from linedesign.workspace.saved_line import Design
from linedesign.workspace.store import Store

DOCUMENT = "board"
STEPS_KEPT = 30


@dataclass(frozen=True)
class Draft:
    """Read anew at each use: a callback runs before its page does, and another tab may have come between."""

    store: Store
    project: str

    @property
    def line(self) -> Line:
        """Until a first change by hand, the project's line."""
        own, earlier = self._read()
        design = self.store.design(self.project)
        if design and design.line is None:
            design = earlier_line(self.store, self.project)
        return own or (design and design.line) or (earlier[-1] if earlier else Line(()))

    @property
    def can_step_back(self) -> bool:
        return bool(self._read()[1])

    def change(self, edit: Callable[[Line], Line]) -> None:
        line = self.line
        if (changed := edit(line)) != line:
            self._write(changed, [*self._read()[1], line])

    def follow_project(self) -> None:
        """Show the project's line from now on. The hand-made one is a step back."""
        earlier = self._read()[1]
        self._write(None, earlier if earlier[-1:] == [self.line] else [*earlier, self.line])

    def step_back(self) -> None:
        if earlier := self._read()[1]:
            self._write(earlier[-1], earlier[:-1])

    def rewrite(self, edit: Callable[[Line], Line]) -> None:
        """Change the line and every step before it, without adding a step."""
        own, earlier = self._read()
        self._write(edit(own) if own else None, [edit(each) for each in earlier])

    def _read(self) -> tuple[Line | None, list[Line]]:
        stored = self.store.document(self.project, DOCUMENT) or {"line": None, "earlier": []}
        own = None if stored["line"] is None else Line.from_json(stored["line"])
        return own, [Line.from_json(each) for each in stored["earlier"]]

    def _write(self, own: Line | None, earlier: list[Line]) -> None:
        steps = [each.to_json() for each in earlier[-STEPS_KEPT:]]
        self.store.keep_document(self.project, DOCUMENT, {"line": own.to_json() if own else None, "earlier": steps})


def rewrite_kept_lines(
    store: Store, project: str, line: Callable[[Line], Line], design: Callable[[Design | None], Design | None]
) -> None:
    """The board's lines, the project's and the one before it. `design` gives None to leave one as it is."""
    with store.database.transaction():
        Draft(store, project).rewrite(line)
        keep_earlier_line(store, project, design(earlier_line(store, project)))
        if changed := design(store.design(project)):
            store.keep_design(project, changed)
