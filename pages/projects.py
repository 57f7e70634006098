"""Saved projects, and the ways to start one."""

import streamlit as st

from linedesign.dashboard.data import projects_page
from linedesign.dashboard.frame.shell import open_page

page = open_page("projects")
empty, sample, upload = st.container(key="stacking-new").columns(3, border=True)
with empty:
    projects_page.new_empty(page)
with sample:
    projects_page.new_from_sample(page)
with upload:
    projects_page.new_from_upload(page)
projects_page.downloads(page)
projects_page.backup(page)
projects_page.project_list(page)
