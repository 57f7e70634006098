"""A line as every page shows it: broken rules, key figures, charts and the figures of each product."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from linedesign.dashboard.frame.page import FAULTS_SHOWN
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import in_page_words
from linedesign.model.checker import check
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.studies.figures import FALLS_SHORT, Figures, ProductFigures, figures, percent, proof
from linedesign.views.charts.gantt import gantt
from linedesign.views.charts.plan_view import plan_view
from linedesign.views.charts.yamazumi import yamazumi
from linedesign.views.documents.head_sheets import head_sheets
from linedesign.views.documents.line_tables import LineTable

CHART_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage"]]}
_GANTT, _PLAN, _YAMAZUMI = "Layout (Gantt)", "Plan view", "Loads (Yamazumi)"
_CHARTS_HELP = (
    "**Layout** has a row for each station, with its heads in the order in which they run; heads that start together "
    "are stacked. A station with copies (×2) has a takt for each. A station has several rows if products run "
    "differently on it. Point at a head for its operations.\n\n"
    "**Plan view** shows the conveyor from above, with each head on its side of the part.\n\n"
    "**Loads** stacks the steps' times by station and product, divided by the copies, against the takt.\n\n"
    "Choose a product on the right to see how the line works on it. ∅ marks operations that it does not have."
)


def result_panel(
    problem: Problem, line: Line, result: Result | None = None, key: str = "line", outdated: bool = False
) -> None:
    """Without a result, the line counts as hand-made, unless it is outdated."""
    broken_rules(problem, line)
    key_figures(problem, line, result, outdated)
    layout_charts(problem, line, key)
    product_figures(problem, line)
    built_heads(problem, line, key)


def broken_rules(problem: Problem, line: Line) -> bool:
    """Run the checker, and list what it finds. Say whether it found anything."""
    violations = check(problem, line)
    if violations:
        listed = "".join(f"\n- {plain(each.text)}" for each in violations[:FAULTS_SHOWN])
        more = f"\n- And {len(violations) - FAULTS_SHOWN} more." if len(violations) > FAULTS_SHOWN else ""
        heading = f"**This line breaks {counted(len(violations), 'rule')}.**"
        st.error(f"{heading}\n{listed}{more}", icon=":material/error:")
    return bool(violations)


def key_figures(problem: Problem, line: Line, result: Result | None = None, outdated: bool = False) -> None:
    found, currency = figures(problem, line), problem.settings.currency
    split = {part: readable(cost, currency) for part, cost in found.cost_split.items()}
    status = proof(result, currency) if result else "hand-made, not proven cheapest"
    status = "outdated" if outdated else status
    parts = "; ".join(f"{part}: {cost}" for part, cost in split.items())
    splitting = f", splitting {split.pop('Splitting the flow')}" if found.splitting else ""
    stations, heads = (
        f"{count} with copies, " if line.extra_copies else ""
        for count in (found.stations_with_copies, found.heads_with_copies)
    )
    shown = [
        (
            problem.cost_label,
            readable(found.price.total, currency),
            f"{FALLS_SHORT}; {status}" if found.falls_short else status,
            parts,
        ),
        (
            "Stations",
            str(found.stations),
            f"{stations}cost {split.pop('Stations')}{splitting}",
            "How many, and what the new ones cost.",
        ),
        (
            "Spindle heads",
            str(found.heads),
            ", ".join([f"{heads}cost {split.pop('Spindle heads')}", *(f"{n.lower()} {c}" for n, c in split.items())]),
            "How many, and what the bought ones cost.",
        ),
        ("Utilisation", percent(found.utilisation), "of the takt", "How busy the average station is."),
    ]
    if found.period_share is not None:
        tip = "The share of the working time that all products' demand needs at the achieved cycle times."
        shown.append(("Demand needs", percent(found.period_share), "of the period", tip))
    figure_cards(shown, "key-figures")
    shortfall(found)


def figure_cards(shown: Iterable[tuple[str, str, str, str]], key: str) -> None:
    """Each is a label, a value, a note and a tip. The cards wrap, where columns would cut their words short."""
    with st.container(horizontal=True, gap="xsmall", key=f"cards-of-{key}"):
        for label, value, note, tip in shown:
            with st.container(border=True, gap=None):
                st.metric(label, plain(value), help=plain(tip))
                st.caption(plain(note))


def shortfall(found: Figures) -> None:
    if found.period_warning:
        st.warning(plain(in_page_words(found.period_warning)), icon=":material/warning:")


def layout_charts(problem: Problem, line: Line, key: str = "line") -> None:
    names = list(problem.cycle_times)
    with st.container(horizontal=True, vertical_alignment="center"):
        chart = st.segmented_control(
            "Chart",
            [_GANTT, _PLAN, _YAMAZUMI],
            default=_GANTT,
            required=True,
            key=f"{key}-chart",
            label_visibility="collapsed",
        )
        # A hidden label hides its widget's help, so the help stands between the two pickers.
        st.caption("How to read it", help=_CHARTS_HELP, width="stretch")
        product = (
            st.selectbox(
                "Product",
                ["", *names],
                format_func=lambda name: name or "All products",
                key=f"{key}-product",
                label_visibility="collapsed",
                width=170,
            )
            if names[1:]
            else ""
        )
    if chart == _PLAN:
        st.html(plan_view(problem, line, product or None))
    else:
        figure = (gantt if chart == _GANTT else yamazumi)(problem, line, product or None)
        st.plotly_chart(figure, key=f"{key}-figure", config=CHART_CONFIG)


def built_heads(problem: Problem, line: Line, key: str = "line") -> None:
    """The sheet of one built head at a time. Nothing for a line that has none."""
    sheets = {sheet.title: sheet for sheet in head_sheets(problem, line)}
    if not sheets:
        return
    with st.container(border=True):
        tip = "What a machine builder needs to quote. The workbook and the report have every head's sheet."
        sheet = sheets[st.selectbox("Sheet of a built head", list(sheets), key=f"{key}-sheet", help=tip, width=360)]
        with st.container(horizontal=True, gap="small"):
            for name, fact in sheet.texts().items():
                st.markdown(f":gray[:small[{plain(name)}]]  \n**{plain(fact)}**", width="content")
        operations = sheet.operations
        st.dataframe(pd.DataFrame(operations.texts(), columns=list(operations.columns)), hide_index=True)


def product_figures(problem: Problem, line: Line) -> None:
    rows = [_product_row(each, problem.settings.time_unit) for each in figures(problem, line).products]
    st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        column_config={
            name: st.column_config.TextColumn(help=tip, alignment="right")
            for name, tip in {
                "Demand": "Parts to make in the period.",
                "Takt": "The cycle time that the product must keep.",
                "Achieved cycle time": "The time of the product's slowest station, divided by its copies.",
                "Output": "Parts in a period if the line makes nothing else.",
                "Utilisation": "The share of the takt for which the average station is busy.",
                "Bottleneck station": "The product's slowest stations.",
            }.items()
        },
    )


def _product_row(product: ProductFigures, unit: str) -> dict[str, str]:
    return {
        "Product": product.name,
        "Demand": "–" if product.demand is None else readable(product.demand),
        "Takt": readable(product.takt, unit),
        "Achieved cycle time": readable(product.achieved, unit),
        "Output": "–" if product.output is None else readable(product.output),
        "Utilisation": percent(product.utilisation),
        "Bottleneck station": ", ".join(map(str, product.bottlenecks)),
    }


def show_sheet(sheet: LineTable, most_rows: int | None = None) -> None:
    """As a Markdown table, whose cells wrap: a grid would cut off a long list of heads."""
    rows = [sheet.columns, *sheet.texts()[:most_rows]]
    header, *body = ("| " + " | ".join(map(plain, row)) + " |" for row in rows)
    st.markdown("\n".join([header, "|---" * len(sheet.columns) + "|", *body]))
    if len(body) < len(sheet.rows):
        st.caption(f"And {len(sheet.rows) - len(body):,} more.")
