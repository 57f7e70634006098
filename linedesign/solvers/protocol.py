"""What a lane reports to its supervisor. A lane is a function `(task, report)` that runs in a worker."""

import threading
from collections.abc import Callable

from linedesign.model.line import Line


class Stopped(Exception):  # noqa: N818
    """The supervisor has what it needs. Lanes let this pass."""


class Reporter:
    def __init__(self, send: Callable[[str, object], None], stop: threading.Event) -> None:
        self._send = send
        self.stop = stop

    def line(self, line: Line) -> None:
        """Offer a line. The supervisor checks and prices it."""
        self._send("line", line)

    def bound(self, score: int) -> None:
        """No valid line of the problem, as the user stated it, scores less."""
        self._send("bound", score)

    def infeasible(self) -> None:
        """It is proven that no valid line exists."""
        self._send("infeasible", None)

    def note(self, text: str) -> None:
        self._send("note", text)

    def clock(self, work: float) -> None:
        """Date the lines that follow, in counted work. Of equal lines the earliest wins, whichever came first."""
        self._send("clock", work)

    def raise_if_stopped(self) -> None:
        if self.stop.is_set():
            raise Stopped
