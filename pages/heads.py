"""The catalogue of spindle heads with their pins, the types to build heads from, and times by product."""

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import choose_table, table_editor

page = open_page("heads")
builds_all = page.tables.head_types.rows and not page.tables.blocks.rows
labels = {"blocks": "Catalogue", "head_types": "Head types", "times": "Times by product"}
name = choose_table(page, labels, "head_types" if builds_all else "blocks")
table_editor(page, name)
if name == "head_types":
    page.link("operations", "With a head type here, the operations have columns for their kind and cutting data")
