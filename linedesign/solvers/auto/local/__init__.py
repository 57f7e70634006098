"""Improving a line by changing a part of it."""
