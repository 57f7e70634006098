"""Products and their demand, with the takt that follows."""

import pandas as pd
import streamlit as st

from linedesign.dashboard.data.settings_form import follow_demand_offer, share_period_offer
from linedesign.dashboard.frame.shell import open_page
from linedesign.dashboard.widgets.editor import table_faults, table_grid
from linedesign.workspace.editing import takts

page = open_page("products")
left, right = st.container(key="stacking-products").columns([3, 2])
with left:
    table_grid(page, "products", height=400)
with right:
    table_faults(page, "products")
    if found := takts(page.tables):
        frame = pd.DataFrame(found, columns=["Product", "Takt", "Follows from"])
        st.dataframe(frame, hide_index=True, row_height=30)
        share_period_offer(page)
        follow_demand_offer(page)
    elif page.tables.products.rows:
        st.info("The takts appear here once this table and the working time are complete.")
        page.link("settings", "The period is under Settings")
