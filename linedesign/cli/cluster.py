"""A Dask cluster as an executor. Dask is an optional extra, so it is imported on request."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec

from linedesign.model.errors import Fault, InputError

_CONNECT_SECONDS = 5
# One solve keeps two cores busy.
_THREADS_A_SOLVE = 2


@contextmanager
def connect(address: str) -> Iterator[tuple[Executor, int]]:
    """The cluster's executor, and how many solves it can run at once."""
    try:
        distributed = import_module("distributed")
    except ImportError as error:
        remedy = 'In the folder with linedesign\'s README, run: pip install -c .ci/constraints.txt ".[cluster]"'
        raise InputError([Fault("--scheduler needs Dask.", remedy)]) from error
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "Check that it runs, and give its address, such as tcp://127.0.0.1:8786."
        raise InputError([Fault(f'No Dask scheduler answers at "{address}".', remedy)]) from error
    with client:
        threads = client.nthreads().values()
        if not threads:
            raise InputError([Fault(f'The cluster at "{address}" has no workers.', "Start one with `dask worker`.")])
        if not all(client.run(find_spec, "linedesign").values()):
            raise InputError([Fault("A worker of the cluster lacks linedesign.", "Install the same version on each.")])
        yield client.get_executor(pure=False), sum(max(count // _THREADS_A_SOLVE, 1) for count in threads)
