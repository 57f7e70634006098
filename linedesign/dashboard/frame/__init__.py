"""What every page stands on: the server, the navigation, and the open project."""
