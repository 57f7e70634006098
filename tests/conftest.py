import pytest

from linedesign.solvers.anneal.cooling import ANNEAL
from linedesign.solvers.plain.beam.passes import EXPAND
from linedesign.solvers.runtime import compilation, worker_pool
from tests.compiling import wait_for_the_compiler


def pytest_sessionstart(session):
    # Once, before any parallel worker starts: uncompiled, the search is hundreds of times slower.
    # It is done as on a user's first solve, so a fresh checkout also tests the real background compiler.
    kernels = (EXPAND.name, ANNEAL.name)
    if not hasattr(session.config, "workerinput") and not all(map(compilation.is_compiled, kernels)):
        (compilation.cache_folder() / "failure.txt").unlink(missing_ok=True)
        compilation.compile_in_background()
        if failure := wait_for_the_compiler(*kernels):
            pytest.exit(f"The background compiler failed. {failure}", 1)


@pytest.fixture
def new_workers(monkeypatch):
    """Solves get workers that start under the test's conditions, and that end with it."""
    with worker_pool._pool:
        worker_pool._pool.wait_for(lambda: not worker_pool._stopping)
        earlier = set(worker_pool._alive)
        monkeypatch.setattr(worker_pool, "_idle", [])
    yield
    for worker in set(worker_pool._alive) - earlier:
        worker.kill()
        worker._process.wait()
        worker_pool._alive.discard(worker)


@pytest.fixture
def no_highs(new_workers, monkeypatch, tmp_path):
    (tmp_path / "highs.so").write_text("Not a library.")
    monkeypatch.setenv("PMIP_HIGHS_LIBRARY", str(tmp_path / "highs.so"))


@pytest.fixture
def unhurried_repairs(monkeypatch):
    """Repairs of a plain contradiction are priced in a moment, which on a busy machine is too short for a proof."""
    monkeypatch.setattr("linedesign.studies.why_not.repairs._SECONDS_TO_PRICE_A_SLIP", 600)
