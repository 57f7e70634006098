"""Why no line exists, and repairs that work."""

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.line.why_not_page import show_why_not
from linedesign.dashboard.widgets.simulating import simulating

page = open_page("why_not")
with simulating(page):
    show_why_not(page, page.require_problem())
