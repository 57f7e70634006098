"""Runs the kernel in short bursts, compiled if it can, and counts the work."""

import numba
from numba.core.runtime import rtsys

from linedesign.solvers.auto.beam.kernel import expansion
from linedesign.solvers.auto.beam.kernel.records import NEXT, NODES, Beam, Guide, Ints, Rules, Scratch
from linedesign.solvers.auto.compilation import cache_folder, compile_in_background, is_compiled
from linedesign.solvers.protocol import Reporter

numba.config.CACHE_DIR = str(cache_folder())
_compiled_expand = numba.njit(cache=True, nogil=True, _nrt=False)(expansion.expand)

COMPILING_NOTE = (
    "First use: the fast search is being compiled in the background, which takes about 20 seconds and happens once. "
    "Until then the search is much slower, so solve again if this result is not proven."
)
_BURST = 30_000
_PYTHON_SLOWDOWN = 300


class Engine:
    def __init__(self, report: Reporter, compiled: bool = False) -> None:
        """With `compiled`, wait for the compiler rather than run as plain Python."""
        self.report = report
        self.work = 0
        """In nodes of the search: about a microsecond each. Unlike time, it is the same on every run."""
        self._clock = 0
        self._compiled = compiled or is_compiled()
        if not self._compiled:
            compile_in_background()
            report.note(COMPILING_NOTE)

    def expand(self, rules: Rules, guide: Guide, parents: Beam, queue: Ints, children: Beam, s: Scratch) -> None:
        while s.counts[NEXT] < len(queue):
            self._compiled = self._compiled or is_compiled()
            expand, slowdown = (_compiled_expand, 1) if self._compiled else (expansion.expand, _PYTHON_SLOWDOWN)
            before = int(s.counts[NODES])
            arguments = rules, guide, parents, queue, children, s, before + _BURST // slowdown
            if self._compiled and not _compiled_expand.overloads:
                _load_quickly(arguments)
            expand(*arguments)
            self.spend(int(s.counts[NODES]) - before, slowdown)

    def spend(self, work: int, slowdown: int = 1) -> None:
        self.work += work
        self._clock += work * slowdown
        self.report.clock(self._clock)
        self.report.raise_if_stopped()


def _load_quickly(arguments: tuple[object, ...]) -> None:
    """Numba sets up its whole compiler before it reads its cache, which is a quarter of a worker's start.

    The way round is not public, so it is taken only in the version where it is known to work.
    """
    if numba.version_info.short == (0, 68) and is_compiled():
        context = _compiled_expand.targetctx
        rtsys.initialize(context)
        if cached := _compiled_expand._cache._load_overload(tuple(map(numba.typeof, arguments)), context):
            _compiled_expand.add_overload(cached)
