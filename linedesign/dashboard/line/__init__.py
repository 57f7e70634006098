"""The pages that show the line, or why there is none."""
