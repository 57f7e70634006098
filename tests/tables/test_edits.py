import pytest

from linedesign.model.errors import InputError
from linedesign.tables import edits
from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import Reference
from linedesign.tables.formats.sources import open_bytes
from linedesign.tables.importing.sheet_update import merge_sheet
from linedesign.tables.matching.proposal import likeliest
from tests.table_files import CLEAN, tables_of


@pytest.fixture
def tables():
    return tables_of(
        line=CLEAN["line"] + "time_unit,s\ncurrency,EUR\n",
        blocks='block,operations,time,cost,supplier\nB1,"{1, 2}",9.5,1250.5,B1\nB11,3,8,170,Acme\n',
        inclusions="product,operations\nP1,1 3\n",
        exclusions="blocks,operations\nB11;B1,\n,2;1\n",
        installed="block,station\nB1,1\n",
    )


def test_a_new_name_carries_through_every_table_and_touches_no_other(tables):
    for kind, old, new in [("operation", "1", "Ø8"), ("block", "B1", "=X"), ("product", "P1", "Left")]:
        tables = edits.rename(tables, kind, old, new)
    problem = validate(tables).require()
    assert [(each.name, each.operations) for each in problem.blocks] == [("=X", ("Ø8", "2")), ("B11", ("3",))]
    assert (problem.arcs[0].before, problem.arcs[0].products) == ("Ø8", ("Left",))
    assert (problem.inclusions[0].product, problem.inclusions[0].operations) == ("Left", ("Ø8", "3"))
    assert [each.blocks or each.operations for each in problem.exclusions] == [("B11", "=X"), ("2", "Ø8")]
    assert (problem.installed[0].block, tables.blocks.column("supplier")[0]) == ("=X", "B1")


@pytest.mark.parametrize("new", ["B11", "", "a, b", "x" * 201])
def test_a_name_that_is_taken_or_impossible_is_refused(tables, new):
    with pytest.raises(InputError):
        edits.rename(tables, "block", "B1", new)


def test_references_are_found_after_the_entry_is_deleted(tables):
    tables = edits.drop_rows(tables, "blocks", [2])
    assert tables.blocks.numbers == (3,)
    found = edits.references(tables, "block", "B1")
    assert found == (Reference("exclusions", 2, "blocks"), Reference("installed", 2, "block"))


def test_a_setting_is_changed_in_place_or_added(tables):
    tables = edits.set_setting(edits.set_setting(tables, "station_cost", "5"), "max_stations", "2")
    settings = validate(tables).require().settings
    assert (settings.station_cost, settings.max_stations, settings.rows["station_cost"]) == (5, 2, 2)


def merged(tables, text, **options):
    return merge_sheet(tables, likeliest(open_bytes("new.csv", text.encode()).sheets[0]), **options)


def test_a_price_list_changes_only_what_it_gives_in_its_own_notation_and_units(tables):
    merger = merged(tables, 'Kopf,Preis,Zeit (min)\nB11,1.300,\nB1,"980,50",0.25\n')
    blocks = validate(merger.tables).require().blocks
    assert [(each.time, each.cost) for each in blocks] == [(15, 980.5), (8, 1300)]
    assert merger.tables.blocks.column("supplier") == ("B1", "Acme")
    assert "present one is kept" in merger.notes[0].message


def test_the_faults_that_an_import_would_bring_are_told_apart_from_old_ones(tables):
    tables = edits.set_setting(tables, "period", "long")
    assert [each.column for each in merged(tables, "block,Cost ($)\nB1,5\n").new_faults] == ["cost"]
    replaced = merged(tables, "block,operations,time,cost\nB1,1;2;3,1,1\n", replace=True)
    assert [(each.table, each.value) for each in replaced.new_faults] == [("exclusions", "B11")]


def test_rows_without_names_are_added_once(tables):
    assert len(merged(tables, "product,before,after\nP1,1,3\nP2,1,2\n").tables.precedence.rows) == 3


@pytest.mark.parametrize("text", ["block,cost\nB1,5\nB1,6\n", "block,cost\n,5\n", 'block,cost\nB1,"1,250"\n'])
def test_an_update_that_is_in_doubt_is_refused(tables, text):
    with pytest.raises(InputError):
        merged(tables, text)
