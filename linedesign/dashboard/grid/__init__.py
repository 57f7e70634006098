"""The editable table: its component, its columns, and the preview of a paste."""
