"""The inner loops of the beam search. Numba compiles them; until it has, they run as plain Python."""
