"""The inner loops of ruin and recreate. Numba compiles them; until it has, they run as plain Python."""
