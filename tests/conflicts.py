"""Judge a conflict and its repairs by brute force, on the tables as a user would edit them."""

from linedesign.family.merge import merge
from linedesign.studies.table_changes import apply_edits
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from tests.brute_force import least_cost, valid_lines

AMPLE = 600  # Never reached: it keeps a busy machine from cutting a search short.


def has_line(problem):
    return next(valid_lines(problem), None) is not None


def read(tables):
    return validate(tables).require()


def under_only(tables, causes):
    """What a user gets who deletes or loosens every rule but these. It shares no code with the search."""
    cited = {(cause.table, cause.row) for cause in causes}
    problem = read(tables)
    unlisted, by_side = set(problem.all_stages) - set(problem.stages), problem.settings.activation == "by_side"
    for name in ("precedence", "inclusions", "exclusions"):
        tables = edits.drop_rows(tables, name, [row for row in tables[name].numbers if (name, row) not in cited])
    # One row of these may hold two rules, so their words tell which is cited.
    cells = {"is in stage": ("operations", "stage"), "reaches only": ("stages", "sides")}
    cells |= {"never on a turret": ("head_types", "on_turret"), "a power of": ("head_types", "max_power")}
    for words, (name, column) in cells.items():
        for row, record in tables[name].records():
            is_cited = any((each.table, each.row) == (name, row) and words in each.text for each in causes)
            if record.get(column) and not is_cited:
                tables = edits.set_cell(tables, name, row, column, "")
    for stage in unlisted:
        tables = edits.add_row(tables, "stages", {"stage": str(stage.number)})
    if not any(words in each.text for each in causes for words in ("turret carries", "no turret")):
        tables = edits.set_setting(tables, "max_heads_per_side", "9") if by_side else tables
    loose = {"products": {"cycle_time": "1000"}, "blocks": {"use": "", "station": ""}, "line": {"value": ""}}
    limits = ("max_stations", "max_blocks_per_station", "transfer_time", "idle_blocks")
    limits += ("max_sides_per_station", "index_time", "heads_mix_products", "min_feed_share")
    for name, cells in loose.items():
        for row, record in tables[name].records():
            if (name, row) not in cited and (name != "line" or record["setting"] in limits):
                for column, text in cells.items():
                    tables = edits.set_cell(tables, name, row, column, text)
    for row, record in tables.line.records():
        if record["value"] == "parallel" and ("line", row) not in cited:
            tables = edits.set_setting(tables, "activation", "mixed")
    return read(tables)


def judge(tables, conflict):
    assert conflict.causes and conflict.repairs
    # With head types, the rows of a macro-operation are tried together.
    assert conflict.irreducible or (read(tables).head_types and merge(read(tables)).macro_operations)
    assert not has_line(under_only(tables, conflict.causes))
    for cause in conflict.causes if conflict.irreducible else ():
        if not cause.text.endswith("can do it"):
            assert has_line(under_only(tables, set(conflict.causes) - {cause})), cause
    for repair in conflict.repairs:
        repaired = read(apply_edits(tables, repair.edits))
        assert repair.optimal and has_line(repaired), repair
        # Brute force lists too many lines where larger problems use heads in part, or copies.
        settings = repaired.settings
        if len(repaired.operations) <= 4 or not (settings.partial_blocks or settings.max_copies > 1):
            assert repair.cost == least_cost(repaired), repair
