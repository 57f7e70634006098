"""The evaluator. Numba compiles it into the searches that call it, and all others call it as plain Python."""
