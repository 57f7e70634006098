"""Scenarios as tables with a column for each. The first is the one that the others are measured against."""

from collections.abc import Mapping

from linedesign.model.numbers import readable
from linedesign.studies.comparison import DataDifference, differences, head_changes
from linedesign.studies.figures import percent
from linedesign.tables.schema import SETTINGS, TABLES
from linedesign.views.documents.cost_tables import PARTS_OF_A_COST, CostReport
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.line_tables import LineTable
from linedesign.views.documents.output_tables import OutputReport

_CHOICES = {
    ("period_use", "each"): "the whole period for every product",
    ("period_use", "shared"): "shared by the products",
    ("idle_blocks", "skip"): "take no time",
    ("idle_blocks", "run"): "run all the same",
    ("activation", "sequential"): "heads in turn",
    ("activation", "parallel"): "all heads at once",
    ("activation", "mixed"): "heads in steps",
    ("activation", "by_side"): "a unit on each side",
    ("use", "must"): "required",
    ("use", "never"): "banned",
}


def results(scenarios: Mapping[str, Handover]) -> LineTable:
    base, *others = scenarios.values()
    columns = [_figures(base), *(_figures(each, base) for each in others)]
    items = dict.fromkeys(item for column in reversed(columns) for item in column)
    rows = [(item, *(column.get(item, "") for column in columns)) for item in items]
    return LineTable("Results", ("Figure", *scenarios), rows)


def inputs(scenarios: Mapping[str, Handover]) -> LineTable:
    found = differences([each.problem for each in scenarios.values()])
    rows = [(TABLES[each.table].label, _item(each), *(_value(each, value) for value in each.values)) for each in found]
    return LineTable("Inputs", ("Table", "Item", *scenarios), rows)


def _item(difference: DataDifference) -> str:
    columns = SETTINGS.values() if difference.table == "line" else TABLES[difference.table].columns
    label = next((each.label for each in columns if each.name == difference.column), difference.column)
    return ": ".join(filter(None, (difference.name, label)))


def _value(difference: DataDifference, value: str) -> str:
    return _CHOICES.get((difference.column, value), value) or "–"


def _costs_a_part(costs: CostReport) -> dict[str, str]:
    cells, mark = {}, " (illustrative)" * bool(costs.examples_note)
    if own := costs.on_line:
        cells["Cost a part"] = costs.money(own.total) + mark
        cells |= {f"of which {label.lower()}": costs.money(getattr(own, n)) for n, label in PARTS_OF_A_COST.items()}
    if others := costs.centres:
        cells["Machining centres"] = f"{others.count}, for {readable(others.cost, costs.problem.settings.currency)}"
        if others.cost_a_part:
            cells["Cost a part on centres"] = costs.money(others.cost_a_part.total) + mark
    return cells


def _figures(handover: Handover, base: Handover | None = None) -> dict[str, str]:
    figures, settings = handover.figures, handover.problem.settings
    cost = readable(figures.price.total, settings.currency) + " for the change" * bool(handover.problem.installed)
    if base and base.problem.settings.currency == settings.currency:
        extra = figures.price.total - base.figures.price.total
        cost += f" ({'+' * (extra >= 0)}{readable(extra)})"
    cells = {
        "Cost": cost,
        "Status": handover.status,
        "Stations": figures.station_count,
        "Spindle heads": figures.head_count,
        "Utilisation": percent(figures.utilisation),
    }
    cells |= _costs_a_part(CostReport(handover.problem, handover.line))
    if figures.units:
        cells["Units"] = figures.unit_count
    if buffers := handover.line.buffers:
        cells["Buffers"] = ", ".join(f"{places} places behind station {number}" for number, places in buffers.items())
    if handover.problem.stops:
        real = OutputReport(handover.problem, handover.line)
        cells[f"{real.span_name}, with stops"] = real.parts_text(real.losses.time_a_part)
    if figures.period_share is not None:
        cells["Demand needs"] = f"{percent(figures.period_share)} of the period"
    cells |= {f"Cycle time of {each.name}": readable(each.achieved, settings.time_unit) for each in figures.products}
    for product, output in zip(figures.products, figures.outputs, strict=True):
        if output:
            cells[f"{figures.output_label}: {product.name}"] = f"{output:,}"
    if base:
        changes = head_changes(handover.problem, base.line, handover.line)
        cells["Heads added"] = ", ".join(changes.added) or "none"
        cells["Heads dropped"] = ", ".join(changes.dropped) or "none"
        cells["Heads moved"] = ", ".join(changes.moved) or "none"
    return cells
