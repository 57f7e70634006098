"""A line as every page shows it: broken rules, key figures, charts and the figures of each product."""

from collections.abc import Iterable

import pandas as pd
import streamlit as st

from linedesign.dashboard.frame.page import FAULTS_SHOWN, Page
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.widgets.drawing import show_drawing
from linedesign.dashboard.wording import in_page_words
from linedesign.model.line import Line
from linedesign.model.numbers import readable
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.output.rule import check
from linedesign.studies.figures import FALLS_SHORT, Figures, figures, percent, proof
from linedesign.views.charts.gantt import gantt
from linedesign.views.charts.plan.plan_view import plan_view
from linedesign.views.charts.yamazumi import yamazumi
from linedesign.views.documents.head_sheets import HOW_SPINDLES_RUN, head_sheets, not_in_plan, slow_tools
from linedesign.views.documents.line_tables import LineTable

CHART_CONFIG = {"displaylogo": False, "modeBarButtons": [["toImage"]]}
_GANTT, _PLAN, _YAMAZUMI = "Layout (Gantt)", "Plan view", "Loads (Yamazumi)"
_CHARTS_HELP = (
    "**Layout** has a row for each station, or for each side if stations work by side, with its heads in the order in "
    "which they run; heads that start together are stacked. A station with copies (×2) has a takt for each. There are "
    "several rows where products run differently; those that a unit does not name skip some of its heads. "
    "Point at a head for its operations.\n\n"
    "**Plan view** shows the transfer from above, with each head on its side of the part.\n\n"
    "**Loads** stacks the times of each station's steps, or of its slowest unit, by product and divided by the copies, "
    "against the takt.\n\n"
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
    """The notes under the counts hold every part of the cost, so they add up to the first figure."""
    found, currency = figures(problem, line), problem.settings.currency
    split = {part: readable(cost, currency) for part, cost in found.cost_split.items()}
    status = proof(result, currency) if result else "hand-made, not proven cheapest"
    status = "outdated" if outdated else status

    def note(with_copies: int, own: str, *others: str) -> str:
        copies = [f"{with_copies} with copies"] if line.extra_copies else []
        return ", ".join([*copies, f"cost {split[own]}", *(f"{n.lower()} {split[n]}" for n in others if n in split)])

    shown = [
        (
            problem.cost_label,
            readable(found.price.total, currency),
            f"{FALLS_SHORT}; {status}" if found.falls_short else status,
            "; ".join(f"{part}: {cost}" for part, cost in split.items()),
        ),
        (
            "Stations",
            str(found.stations),
            note(found.stations_with_copies, "Stations", "Splitting the flow", "Stages"),
            "How many, and what the new ones cost.",
        ),
    ]
    if found.units:
        turrets = f"{found.turrets or 'none'} with a turret, cost {readable(found.price.units, currency)}"
        shown.append(("Units", str(found.units), turrets, "One for each side that a station or a copy works."))
    if line.buffers:
        places = f"{counted(sum(line.buffers.values()), 'place')}, cost {readable(found.price.buffers, currency)}"
        shown.append(("Buffers", str(len(line.buffers)), places, "They keep one section's stop from the others."))
    shown += [
        (
            "Spindle heads",
            str(found.heads),
            note(found.heads_with_copies, "Spindle heads", "Moves", "Removals"),
            "How many, and what the bought ones cost.",
        ),
    ]
    if not line.buffers:  # There is no room for both, and the table of products has it too.
        shown.append(("Utilisation", percent(found.utilisation), "of the takt", "How busy the average station is."))
    if found.period_share is not None:
        tip = "The share of the working time that all products' demand needs at the achieved cycle times."
        if problem.stops:
            tip = "The share of the working time that all products' demand needs, breakdowns and tool changes included."
        basis = "of the period, with stops" if problem.stops else "of the period"
        shown.append(("Demand needs", percent(found.period_share), basis, tip))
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
            default=_PLAN if problem.settings.activation == "by_side" else _GANTT,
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
        show_drawing(plan_view(problem, line, product or None), f"{key}-plan")
    else:
        figure = (gantt if chart == _GANTT else yamazumi)(problem, line, product or None)
        st.plotly_chart(figure, key=f"{key}-figure", config=CHART_CONFIG)


def built_heads(page: Page, problem: Problem, line: Line, key: str = "line") -> None:
    """The sheet of one built head at a time. Nothing for a line that has none."""
    sheets = {sheet.title: sheet for sheet in head_sheets(problem, line)}
    if not sheets:
        return
    with st.container(border=True):
        tip = "What a head designer needs. The workbook and the internal report have every head's sheet."
        sheet = sheets[st.selectbox("Sheet of a built head", list(sheets), key=f"{key}-sheet", help=tip, width=360)]
        with st.container(horizontal=True, gap="small"):
            for name, fact in sheet.texts().items():
                st.markdown(f":gray[:small[{plain(name)}]]  \n**{plain(fact)}**", width="content")
        st.dataframe(pd.DataFrame(sheet.narrow_rows()), hide_index=True)
        if sheet.head.feed:
            key_to_it = f"An arrow leads from the planned figure to that on the head. {HOW_SPINDLES_RUN}"
            st.caption(plain(f"{slow_tools(list(sheets.values()))} {key_to_it}"))
        if lacking := not_in_plan(list(sheets.values())):
            page.link("operations", lacking)


def product_figures(problem: Problem, line: Line) -> None:
    found, unit = figures(problem, line), problem.settings.time_unit
    rows = [
        {
            "Product": product.name,
            "Demand": "–" if product.demand is None else readable(product.demand),
            "Takt": readable(product.takt, unit),
            "Achieved cycle time": readable(product.achieved, unit),
            found.output_label: "–" if output is None else readable(output),
            "Utilisation": percent(product.utilisation),
            "Bottleneck station": ", ".join(map(str, product.bottlenecks)),
        }
        for product, output in zip(found.products, found.outputs, strict=True)
    ]
    stops = "with" if problem.stops else "without"
    st.dataframe(
        pd.DataFrame(rows),
        hide_index=True,
        column_config={
            name: st.column_config.TextColumn(help=tip, alignment="right")
            for name, tip in {
                "Demand": "Parts to make in the period.",
                "Takt": "The cycle time that the product must keep.",
                "Achieved cycle time": "The time of the product's slowest station, divided by its copies.",
                found.output_label: f"The parts that the line can make in a period, {stops} stops.",
                "Utilisation": "The share of the takt for which the average station is busy.",
                "Bottleneck station": "The product's slowest stations.",
            }.items()
        },
    )


def show_sheet(sheet: LineTable, most_rows: int | None = None) -> None:
    """As a Markdown table, whose cells wrap: a grid would cut off a long list of heads."""
    rows = [sheet.columns, *sheet.texts()[:most_rows]]
    header, *body = ("| " + " | ".join(map(plain, row)) + " |" for row in rows)
    if sheet.note:
        st.caption(plain(sheet.note))
    st.markdown("\n".join([header, "|---" * len(sheet.columns) + "|", *body]))
    if len(body) < len(sheet.rows):
        st.caption(f"And {len(sheet.rows) - len(body):,} more.")
