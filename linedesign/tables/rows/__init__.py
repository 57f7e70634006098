"""A chosen sheet's rows under our column names, with what tables, task tables and plans share in reading them."""
