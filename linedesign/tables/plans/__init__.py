"""A process plan: one sheet of operations with their sides, kinds, strokes and feeds, read as a whole project."""
