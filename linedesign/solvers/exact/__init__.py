"""The method `mip`: one exact program, with a binary for each head on each station."""
