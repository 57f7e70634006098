"""Searching a small problem through, step by step, whatever its stations are like."""
