"""From grids of text to a project's tables: which sheet, row and column is taken for what."""
