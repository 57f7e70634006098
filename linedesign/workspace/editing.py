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


def replace_table(tables: Tables, name: str, table: Table) -> EditOutcome:
    edited, label = tables.with_table(name, table), _label(name, tables[name], table)
    kind = next((kind for kind, home in DEFINED_IN.items() if home == name), None)
    if kind is None:
        return EditOutcome(edited, label)
    before, after = defined_names(tables, kind), defined_names(edited, kind)
    gone, fresh = set(before) - set(after), set(after) - set(before)
    renamed = {old: new for old, new in _retyped(kind, tables[name], table) if old in gone and new in fresh}
    for old, new in renamed.items():
        edited = rename(edited, kind, old, new).with_table(name, table)
    if len(renamed) == 1:
        label = "Rename {} to {}".format(*next(iter(renamed.items())))
    listed = {names.clean(cell) for cell in tables[name].column(kind)}
    deleted = [each for each in before if each in gone & listed and each not in renamed]
    orphans = (Orphan(each, references(edited, kind, each)) for each in deleted[:_MOST_DELETIONS])
    return EditOutcome(edited, label, tuple(renamed.items()), tuple(each for each in orphans if each.references))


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
            # A grid reports all its edits each time, and an earlier one must keep its reading.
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


def _retyped(kind: NameKind, old: Table, new: Table) -> list[tuple[str, str]]:
    """Rows in which nothing but the name changed. A row that was pasted over is a different thing."""
    earlier = dict(old.records())
    pairs = [
        (names.clean(earlier[number][kind]), names.clean(cells[kind]))
        for number, cells in new.records()
        if number in earlier and {**cells, kind: earlier[number][kind]} == earlier[number]
    ]
    return [(was, now) for was, now in pairs if now and was != now and not names.objection(now)]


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
