"""Lower bounds, from a model that chooses heads and leaves out where they go."""
