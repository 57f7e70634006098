"""What one cell's text means: names, numbers, units, and the words that people use for our tables and columns."""
