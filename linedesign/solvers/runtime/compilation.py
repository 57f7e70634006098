"""Where the compiled kernels are kept, and whether they are whole."""

import contextlib
import hashlib
import os
import sys
import tempfile
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

import llvmlite.binding
import numba
import platformdirs

from linedesign.solvers.runtime import compiler


@cache
def cache_folder() -> Path:
    """In the user's cache, as the package's folder may be read-only. Each version of the kernel has its own."""
    solvers = Path(__file__).parents[1]
    sources = sorted([*solvers.glob("evaluate/arrays.py"), *solvers.glob("**/kernel/*.py")])
    # Numba itself notices changes to one file only.
    stamps = [(str(source), source.stat().st_mtime, source.stat().st_size) for source in sources]
    machine = llvmlite.binding.get_host_cpu_name(), llvmlite.binding.get_host_cpu_features().flatten()
    version = hashlib.sha256(repr((stamps, numba.__version__, sys.version, machine)).encode()).hexdigest()[:16]
    usual = Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("linedesign")).absolute()
    for parent in (usual, Path(tempfile.gettempdir()) / f"linedesign-{_user_id()}"):
        with contextlib.suppress(OSError):
            parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Compiled code is run as it is found, so a folder in a shared place must be our own.
            if parent == usual or parent.stat().st_uid == _user_id():
                return _writable(parent / version)
    return _writable(Path(tempfile.mkdtemp(prefix="linedesign-")) / version)


def is_compiled(kernel: str) -> bool:
    """Whether its files are as the compiler left them. Damaged ones could crash the process that loads them."""
    try:
        return _marker(kernel).read_bytes() == _checksums(kernel) != b""
    except OSError:
        return False


def load_or_compile(kernel: str, first_call: Callable[[], object]) -> None:
    """Numba does either at a kernel's first call."""
    if is_compiled(kernel):
        first_call()
        return
    for file in (_marker(kernel), *_files(kernel)):
        file.unlink(missing_ok=True)
    first_call()
    if not (checksums := _checksums(kernel)):
        raise RuntimeError(f"Numba has saved no compiled code in {cache_folder()}.")
    _marker(kernel).write_bytes(checksums)


def compile_in_background() -> None:
    # A cleaning tool may have removed the folder since this process began.
    with contextlib.suppress(OSError):
        cache_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    compiler.start(cache_folder())


def _marker(kernel: str) -> Path:
    return cache_folder() / f"{kernel}.ready"


def _files(kernel: str) -> list[Path]:
    """Numba's index and compiled code."""
    return sorted(cache_folder().glob(f"*/*.{kernel}-*.nb[ic]"))


def _checksums(kernel: str) -> bytes:
    return b" ".join(b"%08x" % zlib.crc32(file.read_bytes()) for file in _files(kernel))


def _writable(folder: Path) -> Path:
    """Raises if it is not. On Windows `os.access` calls every folder writable."""
    folder.mkdir(exist_ok=True)
    (folder / "last_used").touch()
    return folder


def _user_id() -> int:
    return os.getuid() if hasattr(os, "getuid") else 0
