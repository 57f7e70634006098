"""From tables to a problem, or to everything that is wrong with them."""
