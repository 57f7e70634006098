"""Lines and conflicts, as people read them in a terminal."""

import re
from functools import partial

from linedesign.cli.terminal import print_table, say, warn
from linedesign.model.conflict import Cause, Conflict
from linedesign.model.errors import Fault
from linedesign.model.numbers import readable
from linedesign.studies.figures import illustrative_note, percent
from linedesign.studies.quotation.cost_a_part import lacking_for_cost
from linedesign.studies.why_not.causes import with_places
from linedesign.tables.importing.origins import at_origin
from linedesign.tables.matching.choices import WHOLE_PROJECTS
from linedesign.tables.schema import COSTING
from linedesign.tables.table import Tables
from linedesign.views.documents import line_tables
from linedesign.views.documents.assumptions import HOW_STOPS_COME
from linedesign.views.documents.cost_tables import CostReport, break_even_table, break_even_text
from linedesign.views.documents.handover import Handover
from linedesign.views.documents.output_tables import OutputReport

_CITED_COLUMN = {"operations": "operation", "precedence": "before", "blocks": "block", "products": "product"}


def print_sheet(sheet: line_tables.LineTable) -> None:
    if sheet.rows:
        say(f"\n{sheet.title}")
        if sheet.note:
            say(f"  {sheet.note}")
        print_table([sheet.columns, *sheet.texts()], [i for i in range(len(sheet.columns)) if sheet.is_numeric(i)])


def print_line(handover: Handover, status: str) -> None:
    figures, currency = handover.figures, handover.problem.settings.currency
    say(f"{handover.problem.cost_label}: {readable(figures.price.total, currency)}, {status}")
    print_table([(name, readable(cost, currency)) for name, cost in figures.cost_split.items()], right=[1])
    if note := illustrative_note(handover.problem):
        say(note)
    if handover.violations:
        say("\nBroken rules")
    for violation in handover.violations:
        say(f"  - {violation.text}")
    print_sheet(line_tables.stages(handover))
    print_sheet(line_tables.bill_of_heads(handover, described=False))
    print_sheet(line_tables.work(handover))
    print_sheet(line_tables.products(handover))
    if handover.problem.stops:
        _print_real_output(handover)
    elif figures.period_share is not None:
        say()
        say(figures.period_warning or f"The whole demand needs {percent(figures.period_share)} of the working time.")
    _print_costs(handover)


def warn_beside_json(handover: Handover) -> None:
    """What the terminal would have said with the line, and a program's user must still hear."""
    costs = CostReport(handover.problem, handover.line)
    for text in filter(None, (handover.figures.period_warning, costs.examples_note, *_lacking(costs))):
        warn(f"warning: {text}")


def _print_costs(handover: Handover) -> None:
    costs, study = CostReport(handover.problem, handover.line), handover.break_even
    print_sheet(costs.comparison())
    if study:
        print_sheet(break_even_table(study))
    texts = (costs.headline, study and break_even_text(study), costs.examples_note, *costs.caveats, *_lacking(costs))
    for text in filter(None, texts):
        say(f"\n{text}")


def _lacking(costs: CostReport) -> list[str]:
    """Only for a figure of which some input is given."""
    given = [name for name in COSTING if name in costs.problem.settings.rows]
    wants_centres = any(name.startswith("cnc_") for name in given)
    lacking = costs.lacking if wants_centres else lacking_for_cost(costs.problem) if given else []
    return [each.message for each in lacking]


def _print_real_output(handover: Handover) -> None:
    real = OutputReport(handover.problem, handover.line)
    for sheet in real.sheets():
        print_sheet(sheet)
    for text in filter(None, (real.headline, handover.figures.period_warning, *real.caveats, HOW_STOPS_COME)):
        say(f"\n{text}")


def print_conflict(conflict: Conflict, currency: str, tables: Tables) -> None:
    """Its rows are cited as they stand in the user's own file."""
    cite = partial(_rows_in_file, tables)
    say(with_places(conflict.summary, cite))
    if conflict.causes:
        say("\nThese cannot hold together" + " (some may not be needed)" * (not conflict.irreducible))
        print_table([(_place(cause, tables), cause.text) for cause in conflict.causes])
    if conflict.repairs:
        say("\nRepairs, each checked by a solve")
        costs = [("at most " * (not each.optimal)) + readable(each.cost, currency) for each in conflict.repairs]
        texts = [with_places(each.text, cite) for each in conflict.repairs]
        print_table(list(zip(texts, costs, strict=True)), right=[1])


def _place(cause: Cause, tables: Tables) -> str:
    if cause.table == "line":
        names = (record["setting"] for row, record in tables.line.records() if row == cause.row)
        return f"setting {next(names, '')}".strip()
    origin = tables.origins.get((cause.table, cause.row))
    if origin is None or origin.sheet == cause.table or not (origin.row or origin.rows):
        return _rows_in_file(tables, cause.table, f"row {cause.row}")
    fault = at_origin(Fault("", column=_CITED_COLUMN.get(cause.table, "")), origin)
    return str(fault).removesuffix(":")


def _rows_in_file(tables: Tables, table: str, rows: str) -> str:
    """A task table or a plan has no row for its products: a flag gave their cycle time."""
    whole = tables.origins.get((table, None))
    if table == "products" and any((role, None) in tables.origins for role in WHOLE_PROJECTS):
        return "cycle time"

    def own_row(number: re.Match[str]) -> str:
        origin = tables.origins.get((table, int(number[0])))
        return str(origin.row or origin.headings.get("") or number[0]) if origin else number[0]

    own = re.sub(r"\b\d+\b(?![\d,]* more)", own_row, rows)
    is_turned = whole is not None and whole.rows is not None
    return f"{whole.sheet if whole else table}, {own.replace('row', 'column') if is_turned else own}"
