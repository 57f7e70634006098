from linedesign.solvers.auto.strategy.lanes import compile_kernel


def pytest_sessionstart(session):
    # Once, before any parallel worker starts: uncompiled, the search is hundreds of times slower.
    if not hasattr(session.config, "workerinput"):
        compile_kernel()
