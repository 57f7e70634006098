"""What a lane and its supervisor say to each other. A lane is a function `(task, report)` that runs in a worker."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from linedesign.model.line import Line


class Stopped(Exception):  # noqa: N818
    """The supervisor has what it needs. Lanes let this pass."""


@dataclass(frozen=True)
class News:
    """What the other lanes had found by some date."""

    line: Line | None = None
    score: int | None = None
    bounds: tuple[Sequence[float], ...] = ()
    """From each lane that has shared any: the least score of a line, by its number of stations."""


class Reporter:
    def __init__(
        self, send: Callable[[str, object], None], stop: threading.Event, receive: Callable[[], News] = News
    ) -> None:
        self._send, self._receive = send, receive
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
        """Stamp what follows with the work counted so far. Unlike the time of day, that is the same on every run."""
        self._send("clock", work)

    def share(self, bounds: Sequence[float]) -> None:
        """For the other lanes: the least score of a line with no station, one station, and so on."""
        self._send("share", bounds)

    def listen(self, date: float) -> News:
        """Wait until every other lane's clock has passed the date, so that the news is the same on every run."""
        self._send("listen", date)
        news = self._receive()
        self.raise_if_stopped()
        return news

    def raise_if_stopped(self) -> None:
        if self.stop.is_set():
            raise Stopped
