"""The problem, a line, a result, and the rules that judge a line. Imports nothing else of ours."""
