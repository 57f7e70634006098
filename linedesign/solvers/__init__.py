"""Finding the cheapest line. `solve` supervises; each method runs as one or more lanes in worker processes."""

from linedesign.solvers.runtime.worker_pool import default_workers
from linedesign.solvers.supervisor import METHODS, MOST_WORKERS, contradicts_itself, solve, warm_up

__all__ = ["METHODS", "MOST_WORKERS", "contradicts_itself", "default_workers", "solve", "warm_up"]
