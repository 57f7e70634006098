"""The method `auto`: annealing and a beam search build lines, and python-mip bounds them.

docs/solver.md says how the parts work together, and defines their terms.
"""
