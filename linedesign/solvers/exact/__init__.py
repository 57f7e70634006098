"""The one exact program, with a binary for each head in each place. `mip` and `auto` both solve it."""
