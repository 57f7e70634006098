"""The Analysis page's last steps: built heads, removed heads, station windows and the model."""

from functools import partial

import pandas as pd
import streamlit as st

from linedesign.dashboard.analysis.step_parts import controls, product_choice, stage_choice, text_table
from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.result_panel import CHART_CONFIG
from linedesign.studies.analysis import Analysis, Stage
from linedesign.studies.model_file import model_file, why_no_file
from linedesign.views.analysis import analysis_tables as tables
from linedesign.views.analysis.windows_chart import windows_chart
from linedesign.views.solver_words import with_labels

_MOST_BARS = 150
_ROW_HEIGHT = 54
"""Two lines of text."""


def built_heads(page: Page, analysis: Analysis) -> None:
    _obstacle(page, analysis)
    st.write(tables.built_heads_summary(analysis))
    text_table(tables.carriers(analysis))
    st.caption("The least time is that of a head for this operation alone. Sharing a head never shortens it.")


def ruled_out(page: Page, analysis: Analysis) -> None:
    _obstacle(page, analysis)
    st.write(tables.ruled_out_summary(analysis))
    header, *rows = tables.ruled_out(analysis)
    if rows:
        kinds = ["All", *sorted({row[1] for row in rows})]
        tip = "Exact: no valid line uses the head. Published only: a valid line may, even the cheapest."
        kind = "All"
        if len(kinds) > 2:
            kind = st.radio("Show", kinds, horizontal=True, key=page.key("removals"), help=tip)
        st.dataframe(
            pd.DataFrame([row for row in rows if kind in ("All", row[1])], columns=header),
            hide_index=True,
            row_height=_ROW_HEIGHT,
            height="content" if len(rows) <= 12 else 9 * _ROW_HEIGHT,
            column_config={
                "Head": st.column_config.TextColumn(width=70),
                "Removal": st.column_config.TextColumn(width=110, help=tip),
                "Published method": st.column_config.TextColumn(
                    width=170, help="The step at which the published method removes the head."
                ),
                "Why": st.column_config.TextColumn(width=690),
            },
        )
    if analysis.problem.head_types:
        return
    st.markdown(f"**The published steps keep:** {plain(tables.kept_blocks(analysis))}")
    st.caption(
        "The circuit rule takes the head with the highest cost per operation out of each circuit of three or "
        "more, largest circuits first. "
        "An exact cover is a set of heads that does every operation exactly once."
    )


def windows(page: Page, analysis: Analysis) -> None:
    _obstacle(page, analysis)
    st.write(
        "The earliest and latest station of each operation, from the arcs, the exclusions, the inclusions "
        "and the limits on stations and on heads per station. The takt may call for more stations."
    )
    with controls():
        stage = "exact" if analysis.problem.head_types else stage_choice(page)
        units = _units_to_chart(page, analysis, product_choice(page, analysis))
    _guess_warning(analysis, stage)
    if analysis.problem.settings.max_stations is None:
        st.caption("There is no limit on stations, so the latest station assumes one for each operation.")
    st.plotly_chart(windows_chart(analysis, stage, units), config=CHART_CONFIG)
    if not (analysis.problem.settings.partial_blocks or analysis.problem.head_types):
        st.subheader("Windows of the heads", anchor=False)
        st.caption(plain(tables.last_blocks_summary(analysis, stage)))
        text_table(tables.block_windows(analysis, stage))


def model(page: Page, analysis: Analysis) -> None:
    _obstacle(page, analysis)
    if analysis.refusal:
        st.info(with_labels(analysis.refusal))
    elif not analysis.sizes:
        st.info(tables.NOT_MEASURED)
    if not analysis.sizes:
        return
    st.write(plain(f"The size of {tables.program_name(analysis)}, which the published method solves."))
    text_table(tables.sizes(analysis))
    st.subheader("Download the model", anchor=False)
    with controls():
        stage = stage_choice(page)
        reason = why_no_file(analysis, stage)
        for extension in ("lp", "mps"):
            st.download_button(
                f"Download {extension.upper()}",
                partial(model_file, analysis, stage, extension),
                page.file_name(f"model-{stage}.{extension}"),
                "text/plain",
                icon=":material/download:",
                help="The integer program, for any MIP solver.",
                disabled=reason is not None,
                on_click="ignore",
            )
    if reason:
        st.info(reason)
        return
    _guess_warning(analysis, stage)
    coefficients = counted(analysis.sizes[stage].coefficients, "coefficient")
    st.caption(
        "The objective is the line's cost. The column `x9_k2` is 1 if the ninth head of the catalogue is on "
        f"station 2, and each row is named after its rule. The file holds about {coefficients}."
    )


def _units_to_chart(page: Page, analysis: Analysis, product: str | None) -> list[int]:
    operations = analysis.problem.operations
    units = list(analysis.family.units_in(each.name for each in operations if product in (None, *each.products)))
    if len(units) <= _MOST_BARS:
        return units
    first = st.selectbox(
        "Operations",
        range(0, len(units), _MOST_BARS),
        format_func=lambda start: f"{start + 1} to {min(start + _MOST_BARS, len(units))} of {len(units)}",
        key=page.key("bars"),
        help="Which part of the operations to chart, in precedence order.",
        width=220,
    )
    return units[first : first + _MOST_BARS]


def _guess_warning(analysis: Analysis, stage: Stage) -> None:
    if stage == "published" and analysis.reductions.guessed:
        st.warning(
            "The circuit rule removed heads that no exact rule removes, so the cheapest line may be lost.",
            icon=":material/warning:",
        )


def _obstacle(page: Page, analysis: Analysis) -> None:
    if analysis.obstacle:
        st.error(f"**No line exists.** {plain(analysis.obstacle)}", icon=":material/error:")
        page.link("why_not", "See the rows to blame, and repairs")
