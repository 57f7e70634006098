"""Workers and what they say to each other, compiled code, HiGHS, and what one lane knows."""
