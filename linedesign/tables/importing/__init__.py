"""Chosen sheets gathered into a project's tables, with their units and the way back to the user's file."""
