"""The pages that try changes out and compare them."""
