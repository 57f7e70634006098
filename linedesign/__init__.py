"""Design and reconfigure modular machining lines at least cost."""
