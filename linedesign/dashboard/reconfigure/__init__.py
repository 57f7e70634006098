"""The page that plans a change to the installed line."""
