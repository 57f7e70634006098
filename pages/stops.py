"""Breakdowns and tool changes."""

from linedesign.dashboard.data.example_stops import example_stops_offer
from linedesign.dashboard.data.format_offer import offer_format_3
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_editor
from linedesign.workspace.upgrading import namesakes

page = open_page("stops")
if namesakes(page.tables):
    offer_format_3(page)
else:
    table_editor(page, "stops", height=280)
    example_stops_offer(page)
page.link("operations", "Tool lives are under Operations")
page.link("settings", "Buffers and their prices are under Settings")
