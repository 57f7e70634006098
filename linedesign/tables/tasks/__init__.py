"""A task table, as line balancers keep it, read as a whole project: which rows are tasks, then its tables."""
