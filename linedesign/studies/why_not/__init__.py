"""Why no line exists: a small set of the user's rows that cannot hold together, and checked repairs."""
