"""Graphs that pan and zoom, and the precedence graph that can be drawn on."""
