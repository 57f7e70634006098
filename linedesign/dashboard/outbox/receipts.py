"""What the server remembers of one tab's edits."""

from dataclasses import dataclass, field

from linedesign.dashboard.grid.pasting import Paste
from linedesign.tables.table import Tables
from linedesign.workspace.concurrent_edits import Cells, RowChange
from linedesign.workspace.editing import Orphan

_REPORTED = 200
_REPORTED_ROWS = 1000


@dataclass
class Receipts:
    done: dict[str, None] = field(default_factory=dict)
    """The ids of the edits that have arrived, in order."""
    seen: Tables | None = None
    """The tables that the tab has shown, with its own edits since."""
    written: dict[tuple[str, str, int], Cells | None] = field(default_factory=dict)
    """By project, table and number: rows as this tab's own edits left them."""
    orphans: dict[tuple[str, str], tuple[Orphan, ...]] = field(default_factory=dict)
    """By project and table, for the last edit."""
    paste: Paste | None = None
    """One that waits in its preview."""
    placed: dict[str, int] = field(default_factory=dict)
    """The number of each row that this tab has added, by the key that its grid made up for it."""
    cleared: dict[tuple[str, str, int], tuple[str, Tables]] = field(default_factory=dict)
    """By project, table and number: names that this tab has cleared, each with the tables before that."""

    def latest(self) -> list[str]:
        return list(self.done)[-_REPORTED:]

    def latest_placed(self) -> dict[str, int]:
        return dict(list(self.placed.items())[-_REPORTED_ROWS:])

    def note(self, project: str, before: Tables, after: Tables) -> None:
        """This tab has made that change."""
        if self.seen == before:
            self.seen = after
        for name, table in after.items():
            if table != before[name]:
                old, new = dict(before[name].records()), dict(table.records())
                changed = (number for number in {*old, *new} if old.get(number) != new.get(number))
                self.written |= {(project, name, number): new.get(number) for number in changed}

    def caught_up(self, project: str, name: str, change: RowChange, saved: Cells | None) -> RowChange:
        """Quick typing runs ahead of the answers to the tab's own edits, and that is no clash."""
        key = (project, name, change.number)
        return change.on_top_of(saved) if key in self.written and self.written[key] == saved else change
