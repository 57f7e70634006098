"""A line as tables, and the files that are handed over."""
