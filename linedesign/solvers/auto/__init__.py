"""The method `auto`: python-mip prices and bounds the choice of heads, and a compiled beam search builds lines."""
