"""The catalogue of spindle heads, with their pins."""

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_editor

table_editor(open_page("heads"), "blocks")
