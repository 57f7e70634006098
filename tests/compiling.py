"""The real background compiler, waited for."""

import time

from linedesign.solvers.runtime import compilation, compiler


def wait_until(condition, seconds=600):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "The compiler has neither finished nor failed."
        time.sleep(0.05)


def wait_for_the_compiler(*kernels):
    """Returns why it failed, or nothing."""
    folder = compilation.cache_folder()
    wait_until(lambda: all(map(compilation.is_compiled, kernels)) or compiler.last_failure(folder))
    with compiler.lock(folder, seconds=600):
        return compiler.last_failure(folder)
