"""Charts, graphs and reports: data in, picture out."""
