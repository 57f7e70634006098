"""A failure of a worker process, in words for the user: what happened, and what to do."""

import signal
import sys
from dataclasses import dataclass

_REINSTALL = "Install linedesign again in a new environment, as its README says."
_ON_WINDOWS = (
    "Install the latest Microsoft Visual C++ Redistributable (x64). "
    "If that does not help, install linedesign again with an x64 Python, as its README says."
)
_FREE_MEMORY = "Close other programs, or use fewer workers."
_REPORT = "Try another method or seed, and report this with the project."
# Windows ends a crashed process with a status of its own, such as 0xC0000005.
_LEAST_WINDOWS_CRASH = 0xC0000000


@dataclass(frozen=True)
class Failure:
    cause: str
    remedy: str = _REPORT
    trace: str = ""
    """For the log, where the fault may be ours."""

    def __str__(self) -> str:
        return f"{self.cause.removesuffix('.')}. {self.remedy}"

    @classmethod
    def to_load(cls, error: BaseException) -> "Failure":
        return cls(f"The solver could not start: {_in_brief(error)}", _mend_the_installation())

    @classmethod
    def to_launch(cls, error: OSError) -> "Failure":
        remedy = f"Check that no security software blocks {sys.executable}, and that memory is free."
        return cls(f"The solver's process could not start: {error}", remedy)

    @classmethod
    def to_start_within(cls, seconds: float) -> "Failure":
        remedy = f"The first start can be slow, so solve once more. If it happens again: {_mend_the_installation()}"
        return cls(f"The solver had not started after {seconds:.0f} seconds", remedy)

    @classmethod
    def at_work(cls, error: Exception, trace: str) -> "Failure":
        if isinstance(error, MemoryError):
            return cls("The solver ran out of memory", _FREE_MEMORY)
        return cls(f"The solver failed: {_in_brief(error)}", trace=trace)

    @classmethod
    def of_process(cls, status: int, has_begun: bool) -> "Failure":
        """A process that ended with this status, before or after it had loaded its libraries."""
        how = f"status 0x{status:X}" if status >= _LEAST_WINDOWS_CRASH else f"status {status}"
        if status < 0:
            how = signal.strsignal(-status) or how
        if -status == getattr(signal, "SIGKILL", None):
            return cls(f"The solver's process was ended from outside ({how}), perhaps for lack of memory", _FREE_MEMORY)
        if has_begun:
            return cls(f"The solver's process crashed ({how})")
        return cls(f"The solver could not start: its process ended ({how})", _mend_the_installation())


def _mend_the_installation() -> str:
    return _ON_WINDOWS if sys.platform == "win32" else _REINSTALL


def _in_brief(error: BaseException) -> str:
    text = str(error).strip().partition("\n")[0]
    return text if isinstance(error, ImportError) and text else f"{type(error).__name__}: {text}".removesuffix(": ")
