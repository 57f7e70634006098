from linedesign.solvers.auto.strategy.warming import compile_kernels


def pytest_sessionstart(session):
    # Once, before any parallel worker starts: uncompiled, the search is hundreds of times slower.
    if not hasattr(session.config, "workerinput"):
        compile_kernels()
