"""A task table, as line balancers keep it, read as a whole project: its columns, its rows, then its tables."""
