"""The line on the shop floor, and the work that changes it."""
