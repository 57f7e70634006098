"""Lines and conflicts, as people read them in a terminal."""

from linedesign.cli.terminal import print_table, say
from linedesign.model.conflict import Conflict
from linedesign.model.numbers import readable
from linedesign.studies.figures import percent
from linedesign.views.documents import line_tables
from linedesign.views.documents.handover import Handover


def print_sheet(sheet: line_tables.LineTable) -> None:
    if sheet.rows:
        say(f"\n{sheet.title}")
        print_table([sheet.columns, *sheet.texts()], [i for i in range(len(sheet.columns)) if sheet.is_numeric(i)])


def print_line(handover: Handover, status: str) -> None:
    figures, currency = handover.figures, handover.problem.settings.currency
    say(f"{handover.problem.cost_label}: {readable(figures.price.total, currency)}, {status}")
    print_table([(name, readable(cost, currency)) for name, cost in figures.cost_split.items()], right=[1])
    if handover.violations:
        say("\nBroken rules")
    for violation in handover.violations:
        say(f"  - {violation.text}")
    print_sheet(line_tables.bill_of_heads(handover, described=False))
    print_sheet(line_tables.work(handover))
    print_sheet(line_tables.products(handover))
    if figures.period_share is not None:
        say()
        say(figures.period_warning or f"The whole demand needs {percent(figures.period_share)} of the working time.")


def print_conflict(conflict: Conflict, currency: str) -> None:
    say(conflict.summary)
    if conflict.causes:
        say("\nThese cannot hold together" + " (some may not be needed)" * (not conflict.irreducible))
        print_table([(f"{cause.table}, row {cause.row}", cause.text) for cause in conflict.causes])
    if conflict.repairs:
        say("\nRepairs, each checked by a solve")
        costs = [("at most " * (not each.optimal)) + readable(each.cost, currency) for each in conflict.repairs]
        print_table([(each.text, cost) for each, cost in zip(conflict.repairs, costs, strict=True)], right=[1])
