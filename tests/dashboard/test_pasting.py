import pytest

from linedesign.dashboard.grid.pasting import (
    Paste,
    PasteReading,
    has_header,
    modes,
    pasted,
    plain_reading,
    proposed_targets,
)
from linedesign.model.errors import InputError
from linedesign.tables.edits import set_setting
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

TABLES = set_setting(
    tables_of(simple_problem([block("A", "a", 6, 10), block("B", "b", 7, 20)], arcs=[("a", "b")])), "time_unit", "s"
)


def paste(text, row=2, column=0, table="blocks"):
    rows = [line.split("|") for line in text.split("/")]
    return Paste.of("id", "project", table, rows, range(row, row + len(rows)), TABLES[table].columns[column:])


def result(cells, mode):
    header = has_header(TABLES, cells)
    table = pasted(TABLES, cells, PasteReading(header, proposed_targets(TABLES, cells, header), mode))
    return {number: "|".join(filter(None, row)) for number, row in zip(table.numbers, table.rows, strict=True)}


@pytest.mark.parametrize(
    "cells",
    [
        paste("1|2/3|4", column=2),
        paste("A|b/B|a/C|a"),
        paste("C|a/D|b", row=4),
        paste("x||", column=6),
        paste("A|B/B|C", row=3, column=1, table="precedence"),
    ],
)
def test_a_paste_that_can_mean_only_one_thing_needs_no_preview(cells):
    assert plain_reading(TABLES, cells)


@pytest.mark.parametrize(
    "cells",
    [paste("A/C/B"), paste("Z|a|6|10"), paste("A|a/B|b", row=4), paste("x|y|z", column=6), paste("Time/5", column=2)],
)
def test_shifted_names_a_header_and_a_paste_too_wide_are_previewed(cells):
    assert plain_reading(TABLES, cells) is None


def test_rows_matched_by_name_keep_their_numbers_and_their_other_cells():
    cells = paste("Price|Head/5|C/25|B/|/26|B")
    assert result(cells, "by_name") == {2: "A|a|6|10", 3: "B|b|7|25", 4: "C|5", 5: "B|26"}
    assert result(cells, "replace") == {3: "B|b|7|25", 4: "C|5", 5: "B|26"}


def test_a_unit_in_a_pasted_heading_goes_into_its_cells():
    assert result(paste("Head|Time (min)/A|1.5"), "by_name")[2] == "A|a|1.5 min|10"
    assert result(paste("Head|Time (s)/A|1.5"), "by_name")[2] == "A|a|1.5|10"


def test_no_pasted_column_overwrites_another():
    assert result(paste("Head|Cost|Cost|Note|Note/A|1|2|x|y"), "by_name")[2] == "A|a|6|1|2|x|y"
    with pytest.raises(InputError, match="same column"):
        pasted(TABLES, paste("1|2"), PasteReading(False, ("cost", "cost"), "in_place"))


@pytest.mark.parametrize(
    ("text", "column", "is_header"),
    [("Face/Drill", 0, False), ("Face/left", 3, False), ("Operation/Drill", 0, True), ("Operation|Face/x|y", 0, True)],
)
def test_a_first_value_that_only_looks_like_a_heading_is_not_dropped(text, column, is_header):
    assert has_header(TABLES, paste(text, column=column, table="operations")) == is_header


@pytest.mark.parametrize(("text", "column"), [("b|c/a|b", 1), ("b|c/a|b", 0), ("Before|After/b|c", 0)])
def test_arcs_pasted_onto_others_are_added_once_and_never_taken_for_products(text, column):
    tables = TABLES.with_table("precedence", TABLES.precedence.with_column("product", [""]))
    cells = paste(text, column=column, table="precedence")
    targets = proposed_targets(tables, cells, header := has_header(tables, cells))
    assert plain_reading(tables, cells) is None
    table = pasted(tables, cells, PasteReading(header, targets, modes(cells, targets)[0]))
    assert table.rows == (("", "a", "b"), ("", "b", "c"))


def test_a_row_inserted_into_a_pasted_list_stays_in_its_place():
    assert list(result(paste("A/New/B/Last"), "by_name")) == [2, 4, 3, 5]
    assert list(result(paste("B/New/A"), "replace")) == [3, 4, 2]
