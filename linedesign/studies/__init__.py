"""Questions about a line, and questions that take many solves."""
