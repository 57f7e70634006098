"""What a line really makes with its stops and buffers, and the choice of a pace and buffers that make the demand."""
