"""The method `auto`: which searches look for lines, bound them and prove them, and in what turns.

docs/solver.md says how the parts work together, and defines their terms.
"""
