"""What a buyer asks of a line: its price, its cost a part, and why not machining centres."""
