"""Inputs and tables that several steps of the Analysis page use."""

from functools import lru_cache

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from linedesign.dashboard.frame.page import Page
from linedesign.model.problem import Problem
from linedesign.studies.analysis import Analysis, Stage
from linedesign.views.analysis.analysis_tables import STAGE_NAMES, TextTable


@lru_cache(maxsize=8)
def analysis_of(problem: Problem) -> Analysis:
    """Shared between runs, so that each step is computed once."""
    return Analysis(problem)


def controls() -> DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom")


def product_choice(page: Page, analysis: Analysis) -> str | None:
    product = st.selectbox(
        "Product",
        ["", *analysis.problem.cycle_times],
        format_func=lambda name: name or "All products",
        key=page.key("analysis-product"),
        help="Show only this product's operations.",
        width=200,
    )
    return product or None


def stage_choice(page: Page) -> Stage:
    stages: tuple[Stage, ...] = ("exact", "published")
    return st.selectbox(
        "Heads kept",
        stages,
        format_func=STAGE_NAMES.__getitem__,
        key=page.key("stage"),
        help="The exact steps keep every valid line. The published steps may lose some, by the circuit rule.",
        width=250,
    )


def text_table(table: TextTable, if_empty: str = "") -> None:
    header, *rows = table
    if rows:
        st.dataframe(pd.DataFrame(rows, columns=header), hide_index=True, width="content")
    elif if_empty:
        st.caption(if_empty)
