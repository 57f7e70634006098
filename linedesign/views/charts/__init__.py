"""Pictures of a line, and of its cost curve."""
