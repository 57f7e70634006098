"""Finding the cheapest line. `solve` supervises; each method runs as one or more lanes in worker processes."""

from linedesign.solvers.supervisor import METHODS, solve, warm_up

__all__ = ["METHODS", "solve", "warm_up"]
