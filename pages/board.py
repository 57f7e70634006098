"""Arrange heads by hand, pin them, and solve around the pins."""

from linedesign.dashboard.board.board_page import show_board
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.simulating import simulating

page = open_page("board")
with simulating(page):
    show_board(page, page.require_problem())
