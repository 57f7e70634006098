"""Tools for studies that take many short solves of variants of one problem."""
