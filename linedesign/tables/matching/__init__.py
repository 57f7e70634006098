"""Which sheet, header row and column is taken for what, and on what evidence."""
