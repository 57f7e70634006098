"""Ruin and recreate: take a part of the line out, put it back in the cheapest way, and anneal. It proves nothing."""
