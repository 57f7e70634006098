"""Runs a kernel in short bursts, compiled if it can, and counts the work."""

from collections.abc import Callable

import numba
from numba.extending import register_jitable

from linedesign.solvers.evaluate.arrays import MARKED
from linedesign.solvers.runtime import compiler
from linedesign.solvers.runtime.compilation import cache_folder, compile_in_background, is_compiled
from linedesign.solvers.runtime.protocol import Reporter

numba.config.CACHE_DIR = str(cache_folder())

COMPILING_NOTE = (
    "First use: the fast search is being compiled in the background, which takes under a minute and happens once. "
    "Until then the search is much slower, so solve again if this result is not proven."
)
NOT_COMPILED_NOTE = (
    "The fast search could not be compiled, so the search is much slower. Each solve tries again in the background."
)
# A burst cannot be stopped, so it is about 30 ms long. A shorter one would spend more of its time on the call.
_BURST = 30_000
_PYTHON_SLOWDOWN = 300
# The work of one simplex iteration in HiGHS, and what each coefficient of the model adds to it.
_ITERATION, _COEFFICIENT = 100, 0.018
# A model of this many rows takes about one iteration a row for its first linear program, and a larger one more.
_ROWS_FOR_AN_ITERATION_EACH = 20_000


class Kernel:
    """A function that can run as plain Python, and some hundred times faster once Numba has compiled it."""

    def __init__(self, function: Callable[..., None]) -> None:
        while MARKED:
            called, options = MARKED.pop()
            register_jitable(error_model="numpy", no_cfunc_wrapper=True, **options)(called)
        self.name, self.plain = function.__name__, function
        self.compiled = numba.njit(cache=True, nogil=True, _nrt=False, error_model="numpy")(function)


class Engine:
    def __init__(self, report: Reporter, compiled: bool = False) -> None:
        """With `compiled`, wait for the compiler rather than run as plain Python."""
        self.report = report
        self.work = 0
        """In units of about a microsecond. Unlike time, it is the same on every run."""
        self.clock = 0
        """The same, but plain Python counts for more."""
        self._waits = compiled
        self._ready: set[str] = set()
        self._note = ""

    def burst(self, kernel: Kernel) -> tuple[Callable[..., None], int]:
        """The function to call now, and the work that one call should do."""
        if self._waits or kernel.name in self._ready or is_compiled(kernel.name):
            self._ready.add(kernel.name)
            return kernel.compiled, _BURST
        failure = compiler.last_failure(cache_folder())
        if not self._note:
            compile_in_background()
        if (note := f"{NOT_COMPILED_NOTE} {failure}" if failure else COMPILING_NOTE) != self._note:
            self._note = note
            self.report.note(note)
        return kernel.plain, _BURST // _PYTHON_SLOWDOWN

    def meter(self, rows: int, coefficients: int) -> Callable[[int], None]:
        """A function that counts the iterations of one HiGHS solve as work, given their number so far.

        HiGHS says nothing during its first linear program, which can take minutes. An estimate of that is counted at
        once, so that no other lane waits for this one's clock.
        """
        work, clock = self.work, self.clock

        def count(iterations: int) -> None:
            if (spent := int(iterations * (_ITERATION + coefficients * _COEFFICIENT))) > self.work - work:
                self.work, self.clock = work + spent, clock + spent
                self.report.clock(self.clock)

        count(rows**2 // _ROWS_FOR_AN_ITERATION_EACH)
        return count

    def spend_ahead(self, work: int) -> int:
        """Before so much work in one piece, count as much of it as keeps other lanes from waiting. Returns that."""
        counted = max(0, (work - self.clock) // 2)
        self.spend(counted)
        return counted

    def spend(self, work: int, kernel: Kernel | None = None) -> None:
        """Raises `Stopped` once the supervisor has what it needs."""
        self.work += work
        self.clock += work * (_PYTHON_SLOWDOWN if kernel and kernel.name not in self._ready else 1)
        self.report.clock(self.clock)
        self.report.raise_if_stopped()
