"""The beam and its kin, for stations that are built once and run their heads in turn. Closed to new rules."""
