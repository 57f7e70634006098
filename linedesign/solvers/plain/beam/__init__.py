"""The beam search, which builds lines station by station and can prove them cheapest."""
