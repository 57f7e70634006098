"""The board: a line arranged by hand."""
