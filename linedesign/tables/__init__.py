"""The editable tables: one schema, cell parsing, validation, and files in and out."""
