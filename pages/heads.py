"""The catalogue of spindle heads, with their pins."""

from linedesign.dashboard.editor import table_editor
from linedesign.dashboard.shell import open_page

table_editor(open_page("heads"), "blocks")
