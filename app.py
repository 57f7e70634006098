"""The dashboard's first page: solve, and see the line. The other pages are in pages/."""

import streamlit as st

from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.frame.visit import NOTE
from linedesign.dashboard.line.line_page import show_line, solve_bar
from linedesign.dashboard.text import plain
from linedesign.dashboard.widgets.simulating import simulating

page = open_page("")
solve_bar(page)
with simulating(page):
    show_line(page)
if note := page.document(NOTE):
    st.caption(plain(f"This project began as a copy of a sample. {note}"))
