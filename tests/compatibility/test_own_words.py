"""An earlier project whose own sheets and columns have names that format 3 gives a meaning."""

from dataclasses import replace

import pytest

from linedesign.tables.checking.validation import validate
from linedesign.tables.edits import add_row, set_setting
from linedesign.tables.files import project_bytes, read_upload
from linedesign.tables.schema import SETTINGS
from linedesign.tables.versions import is_format_3
from linedesign.workspace.example_stops import with_example_stops
from linedesign.workspace.upgrading import in_format_for, namesakes, with_namesakes_counting
from tests.table_files import CLEAN, tables_of

SHEETS = {
    "line": CLEAN["line"] + "time_unit,s\n",
    "stages": "stage,cost\n1,500\n",
    "stops": "stop,at,mtbf,duration\nBreak,station,500,5\n",
}
FORMAT_1 = tables_of(
    **SHEETS,
    operations="operation,time,spindles,stage,Passes,Power (W)\n1,4,3,1,2,9\n2,5,3,1,2,9\n3,6,3,1,2,9\n",
    installed="block,station,copies,buffer\nB1,1,2,7\n",
)
FORMAT_2 = tables_of(
    **SHEETS,
    operations="operation,stroke,feed,stage,passes,Speed,tool,power\n"
    + "".join(f"{n},9,90,{n},2,5,T,9\n" for n in "123"),
    head_types="head_type,cost,on_turret\nUnit,900,no\n",
)


def all_but_settings(tables):
    return replace(validate(tables).require(), settings=None)


@pytest.mark.parametrize("tables", [FORMAT_1, FORMAT_2], ids=["format 1", "format 2"])
def test_no_setting_of_format_3_makes_them_count(tables):
    for name in (name for name, each in SETTINGS.items() if each.since == 3 and not each.choices):
        edited = set_setting(tables, name, "0.5" if SETTINGS[name].kind == "share" else "200")
        assert all_but_settings(edited) == all_but_settings(tables), name


@pytest.mark.parametrize("form", ["zip", "xlsx"])
@pytest.mark.parametrize("setting", ["offer_customer", "cnc_cost", "max_buffer"])
@pytest.mark.parametrize("tables", [FORMAT_1, FORMAT_2], ids=["format 1", "format 2"])
def test_nor_does_a_download_in_format_3(tables, setting, form):
    again = read_upload(f"a.{form}", project_bytes(set_setting(tables, setting, "5"), form))
    assert is_format_3(again) and all_but_settings(again) == all_but_settings(tables)


def test_nor_do_example_stops():
    assert all_but_settings(with_example_stops(FORMAT_1)).operations == all_but_settings(FORMAT_1).operations


def test_stops_that_do_not_count_do_not_count_in_a_download_either():
    idle = add_row(FORMAT_1, "stops", {"stop": "Break", "at": "station", "mtbf": "500", "duration": "5"})
    again = read_upload("a.zip", project_bytes(set_setting(idle, "offer_customer", "Buyer"), "zip"))
    assert validate(again).require().settings.offer != validate(idle).require().settings.offer
    assert all_but_settings(again) == all_but_settings(FORMAT_1)


def test_centres_go_by_own_times_on_the_users_word_and_by_typed_ones_at_once():
    own = set_setting(FORMAT_1, "cnc_cost", "5")
    assert "time" in [each.heading for each in namesakes(own)]
    assert [each.time for each in validate(with_namesakes_counting(own)).require().operations] == [4, 5, 6]
    blank = set_setting(tables_of(), "cnc_cost", "5")
    assert is_format_3(in_format_for(blank, "operations", blank.operations.with_column("time", "456")))
