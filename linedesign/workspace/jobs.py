"""Work that goes on while pages come and go. A job is a thread; the solver's processes do the work."""

import logging
import secrets
import threading
import time
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from linedesign.model.errors import InputError, SolverError
from linedesign.model.result import Result

T = TypeVar("T")
Work = Callable[[Callable[[T], None], threading.Event], T]
"""Takes a callback for its progress and a signal to stop, and returns its final value."""

_log = logging.getLogger(__name__)


class Job(Generic[T]):
    """One piece of background work, and its latest answer."""

    def __init__(self, work: Work[T], keep: Callable[[T], None] | None, tag: object, wake: Callable[[], None]) -> None:
        self.id = secrets.token_hex(4)
        self.tag = tag
        """Whatever the caller wants to recognise the job by, such as the question that it answers."""
        self.latest: T | None = None
        """The last progress value, and in the end the final one."""
        self.error: str | None = None
        self._work, self._keep, self._wake = work, keep, wake
        self._stop, self._finished = threading.Event(), threading.Event()
        self._keeping = threading.Lock()
        self._started: float | None = None
        self._ended: float | None = None

    @property
    def active(self) -> bool:
        """Queued or running."""
        return not self._finished.is_set()

    @property
    def queued(self) -> bool:
        return self.active and self._started is None

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    @property
    def seconds(self) -> float:
        """How long it has run, not counting the queue."""
        return 0.0 if self._started is None else (self._ended or time.monotonic()) - self._started

    def stop(self) -> None:
        """Ask it to end with the best that it has."""
        self._stop.set()
        self._wake()

    def abandon(self) -> None:
        """Stop it, and keep nothing more that it finds."""
        with self._keeping:
            self._keep = None
        self.stop()

    def wait(self, seconds: float | None = None) -> bool:
        """Whether it ended within this time."""
        return self._finished.wait(seconds)

    def _run(self) -> None:
        self._started = time.monotonic()
        try:
            if not self.stopped:
                self._report(value := self._work(self._report, self._stop))
                if isinstance(value, Result):
                    value.raise_if_failed()
        except (InputError, SolverError) as error:
            self.error = str(error)
        except Exception as error:  # Nobody is above this thread: the page must be able to say what happened.
            _log.exception("A background job failed")
            self.error = f"The calculation failed ({type(error).__name__}: {error}). Your data is unchanged."
        finally:
            self._ended = time.monotonic()

    def _report(self, value: T) -> None:
        with self._keeping:
            if self._keep:
                self._keep(value)
        self.latest = value


class Jobs:
    """At most `limit` jobs run at once, in the order in which they came. A project has one of each kind."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self._turn = threading.Condition()
        self._line: list[Job[Any]] = []
        self._newest: dict[tuple[str, str], Job[Any]] = {}

    def start(
        self,
        project: str,
        kind: str,
        work: Work[T],
        keep: Callable[[T], None] | None = None,
        tag: object = None,
    ) -> Job[T]:
        """Replace the project's job of this kind. `keep` gets each progress value, and the final one."""
        job = Job(work, keep, tag, self._wake)
        with self._turn:
            place = len(self._line)
            if earlier := self._newest.get((project, kind)):
                earlier.abandon()
                if earlier in self._line:  # Moving a slider again does not send one to the back of the queue.
                    place = self._line.index(earlier) + 1
            self._newest[project, kind] = job
            self._line.insert(max(place, self._running()), job)
        # A daemon thread ends with the server, and the solver's workers end with their parent.
        threading.Thread(target=self._serve, args=(job,), name=f"job {kind}", daemon=True).start()
        return job

    def find(self, project: str, kind: str) -> Job[Any] | None:
        """The newest job of this kind, also if it has ended."""
        return self._newest.get((project, kind))

    def active_kinds(self, project: str) -> set[str]:
        with self._turn:
            return {kind for (owner, kind), job in self._newest.items() if owner == project and job.active}

    def ahead_of(self, job: Job[Any]) -> int:
        """How many jobs must end before this one starts."""
        with self._turn:
            return max(0, self._line.index(job) + 1 - self.limit) if job in self._line else 0

    def abandon(self, project: str) -> None:
        with self._turn:
            for key in [key for key in self._newest if key[0] == project]:
                self._newest.pop(key).abandon()

    def stop_all(self, seconds: float) -> None:
        """Let each end with the best that it has, and wait this long for them."""
        deadline = time.monotonic() + seconds
        with self._turn:
            jobs = list(self._line)
        for job in jobs:
            job.stop()
        for job in jobs:
            job.wait(max(0, deadline - time.monotonic()))

    def _running(self) -> int:
        return min(self.limit, len(self._line))

    def _wake(self) -> None:
        with self._turn:
            self._turn.notify_all()

    def _serve(self, job: Job[Any]) -> None:
        with self._turn:
            self._turn.wait_for(lambda: job.stopped or job in self._line[: self.limit])
        job._run()
        with self._turn:
            self._line.remove(job)
            job._finished.set()
            self._turn.notify_all()
