"""The problem as the search sees it: options that cover items exactly once."""
