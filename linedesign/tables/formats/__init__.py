"""Files as grids of text, and back. Nothing here knows what a grid holds."""
