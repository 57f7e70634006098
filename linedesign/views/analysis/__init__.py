"""Graphs and tables of the data itself, before any line is designed."""
