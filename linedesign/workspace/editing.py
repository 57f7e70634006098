"""What an edit in a grid means for the project: renames are carried through, and deletions are noticed."""

from dataclasses import dataclass

from linedesign.model.numbers import readable
from linedesign.tables.cells import names
from linedesign.tables.cells.numerals import marks_used, numeral_or_none
from linedesign.tables.edits import Reference, defined_names, references, rename, set_setting
from linedesign.tables.importing.notation import numeric_cells
from linedesign.tables.schema import DEFINED_IN, TABLES, NameKind
from linedesign.tables.table import Table, Tables
from linedesign.workspace.saved_line import validated

RENAME = "Rename"
"""How the label of a rename begins. Undo and redo know a rename by it."""
_MOST_DELETIONS = 5


@dataclass(frozen=True)
class Orphan:
    """A name that was deleted, and the cells that still use it."""

    name: str
    references: tuple[Reference, ...]


@dataclass(frozen=True)
class EditOutcome:
    tables: Tables
    label: str
    renamed: tuple[tuple[str, str], ...] = ()
    orphans: tuple[Orphan, ...] = ()


def name_column(table: str) -> NameKind | None:
    """The column in which this table defines names that others use."""
    return next((kind for kind, home in DEFINED_IN.items() if home == table), None)


def replace_table(tables: Tables, name: str, table: Table, is_paste: bool = False) -> EditOutcome:
    """A paste renames nothing: rows that it has shifted look just like rows with new names."""
    edited = tables.with_table(name, table)
    label = f"Paste into {TABLES[name].label}" if is_paste else _label(name, tables[name], table)
    kind = name_column(name)
    if name == "stages":
        renumbered = None if is_paste else _with_stage_renumbered(tables, edited)
        return renumbered or EditOutcome(edited, label, (), _deleted_stages(tables, edited))
    if kind is None:
        return EditOutcome(edited, label)
    before = defined_names(tables, kind)
    gone = set(before) - set(defined_names(edited, kind))
    retyped = None if is_paste else _retyped(kind, tables[name], table)
    if retyped and retyped[0] in gone and retyped[1] not in before and not references(tables, kind, retyped[1]):
        renamed = rename(edited, kind, *retyped).with_table(name, table)
        return EditOutcome(renamed, f"{RENAME} {retyped[0]} to {retyped[1]}", (retyped,))
    listed = {names.clean(cell) for cell in tables[name].column(kind)}
    deleted = [each for each in before if each in gone & listed]
    orphans = (Orphan(each, references(edited, kind, each)) for each in deleted[:_MOST_DELETIONS])
    return EditOutcome(edited, label, (), tuple(each for each in orphans if each.references))


def without_thousands_commas(tables: Tables, name: str, edited: Table) -> tuple[Table, list[str]]:
    """The pages print 45,000, so typed into them it is 45000, unless its column has decimal commas.

    Also gives a sentence for each cell that was newly read so.
    """
    readings = []
    for column, cells in numeric_cells(name, edited, tables):
        texts, saved = (
            list(edited.column(column)),
            dict(zip(tables[name].numbers, tables[name].column(column), strict=True)),
        )
        numerals = {at: numeral_or_none(texts[at].strip()) for at in cells}
        has_decimal_commas = "," in marks_used(numerals.values())
        for at, written in numerals.items():
            typed, was = texts[at], saved.get(edited.numbers[at])
            if not (written and written.two_ways and "," in written.digits) or typed == was:
                continue
            # A setting can arrive twice, and must keep its first reading.
            if (plain := typed.replace(",", "")) == was or not has_decimal_commas:
                texts[at] = plain
                readings += [f"Read {typed} as {plain}"] * (plain != was)
        edited = edited.with_column(column, texts)
    return edited, readings


def takts(tables: Tables) -> list[tuple[str, str, str]]:
    """Each product's name, its takt and where that comes from. The other tables need not be finished."""
    any_head = Table.of("blocks", [{"block": "H", "operations": "A", "time": "1", "cost": "1"}])
    line = set_setting(tables, "station_cost", "1").line
    stand_in = Tables.of({"line": line, "products": tables.products, "blocks": any_head})
    problem = validated(tables).problem or validated(stand_in).problem
    if problem is None:
        return []
    demand = "the family's demand" if problem.settings.period_use == "shared" else "its demand"
    return [
        (
            each.name,
            readable(problem.cycle_times[each.name], problem.settings.time_unit),
            demand if each.cycle_time is None else "its cycle time",
        )
        for each in problem.products
    ]


def _with_stage_renumbered(tables: Tables, edited: Tables) -> EditOutcome | None:
    """Its operations go with it. Left behind, they would make a further stage, which reaches every side."""
    old, new = _retyped("stage", tables.stages, edited.stages) or ("", "")
    named = [names.clean(cell) for cell in tables.operations.column("stage")]
    listed = [names.clean(cell) for cell in tables.stages.column("stage")]
    if not (old and old in named and listed.count(old) == 1 and new.isdecimal()) or new in (*named, *listed):
        return None
    cells = (new if names.clean(cell) == old else cell for cell in tables.operations.column("stage"))
    operations = tables.operations.with_column("stage", list(cells))
    return EditOutcome(edited.with_table("operations", operations), f"Renumber stage {old} to {new}")


def _deleted_stages(tables: Tables, edited: Tables) -> tuple[Orphan, ...]:
    was, now = ({names.clean(cell) for cell in each.stages.column("stage")} for each in (tables, edited))
    using: dict[str, list[Reference]] = {stage: [] for stage in sorted(was - now - {""})}
    for row, cell in zip(edited.operations.numbers, edited.operations.column("stage"), strict=True):
        using.get(names.clean(cell), []).append(Reference("operations", row, "stage"))
    return tuple(Orphan(f"Stage {stage}", tuple(rows)) for stage, rows in using.items() if rows)[:_MOST_DELETIONS]


def _retyped(kind: str, old: Table, new: Table) -> tuple[str, str] | None:
    """The name before and after, if nothing changed but one cell with a name."""
    before, after = dict(old.records()), dict(new.records())
    changed = [(cells, after.get(number, {})) for number, cells in before.items() if cells != after.get(number)]
    if len(changed) != 1 or before.keys() != after.keys():
        return None
    ((was, now),) = changed
    name = names.clean(now[kind])
    return (names.clean(was[kind]), name) if {**now, kind: was[kind]} == was and not names.objection(name) else None


def _label(name: str, old: Table, new: Table) -> str:
    before, after = dict(old.records()), dict(new.records())
    changed = sorted(number for number in {*before, *after} if before.get(number) != after.get(number))
    verb = "Edit"
    if not any(number in after for number in changed):
        verb = "Delete"
    elif not any(number in before for number in changed):
        verb = "Add"
    rows = f"row {changed[0]}" if len(changed) == 1 else f"{len(changed)} rows"
    return f"{verb} {rows} of {TABLES[name].label}"
