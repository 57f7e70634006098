"""Where the compiled kernels are kept, and the process that compiles them on first use."""

import contextlib
import hashlib
import os
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import llvmlite.binding
import numba
import platformdirs

from linedesign.solvers.worker_pool import start_python

# A compiler that has held the lock for this long is taken to have died.
_LONGEST_COMPILATION_SECONDS = 300


@cache
def cache_folder() -> Path:
    """In the user's cache, as the package's folder may be read-only. Each version of the kernel has its own."""
    here = Path(__file__).parent
    sources = [here / "arrays.py", here / "by_reference.py", *sorted(here.glob("*/kernel/*.py"))]
    # Numba itself notices changes to one file only.
    stamps = [(str(source), source.stat().st_mtime, source.stat().st_size) for source in sources]
    machine = llvmlite.binding.get_host_cpu_name(), llvmlite.binding.get_host_cpu_features().flatten()
    version = hashlib.sha256(repr((stamps, numba.__version__, sys.version, machine)).encode()).hexdigest()[:16]
    usual = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("linedesign"))
    for parent in (usual, Path(tempfile.gettempdir()) / f"linedesign-{_user_id()}"):
        with contextlib.suppress(OSError):
            parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            (parent / version).mkdir(exist_ok=True)
            # Compiled code is run as it is found, so a folder in a shared place must be our own.
            if os.access(parent / version, os.W_OK) and (parent == usual or parent.stat().st_uid == _user_id()):
                return parent / version
    return Path(tempfile.mkdtemp(prefix="linedesign-"))


def is_compiled(kernel: str) -> bool:
    return (cache_folder() / f"{kernel}.ready").exists()


def mark_compiled(kernel: str) -> None:
    (cache_folder() / f"{kernel}.ready").touch()


def compile_in_background() -> None:
    """The compiler outlives a short command, so that its work is not lost. It ends by itself."""
    lock = cache_folder() / "compiling"
    with contextlib.suppress(OSError):
        if time.time() - lock.stat().st_mtime > _LONGEST_COMPILATION_SECONDS:
            lock.unlink()
    with contextlib.suppress(FileExistsError):
        lock.touch(exist_ok=False)
        nowhere = subprocess.DEVNULL
        code = "from linedesign.solvers.auto.strategy.warming import compile_kernels; compile_kernels()"
        start_python(code, stdin=nowhere, stdout=nowhere, stderr=nowhere)


def _user_id() -> int:
    return os.getuid() if hasattr(os, "getuid") else 0
