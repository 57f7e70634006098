"""How an edit gets from the browser to the store, exactly once."""
