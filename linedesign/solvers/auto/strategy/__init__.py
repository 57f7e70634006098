"""What each worker process does in turn, and what it knows so far."""
