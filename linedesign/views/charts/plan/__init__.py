"""The line from above."""
