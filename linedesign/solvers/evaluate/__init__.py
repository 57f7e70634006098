"""The problem in integers: what a head and a station take and cost, and whether they may be."""
