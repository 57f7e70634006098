"""Saved projects with their revisions, lines and scenarios; and the jobs that run in the background."""
