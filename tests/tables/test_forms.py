"""An ordinary file gives the same problem as a clean one."""

import pytest

from linedesign.model.errors import InputError
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import load, read_upload
from linedesign.tables.formats.archives import zip_bytes
from tests.table_files import CLEAN, fault_of, problem_of, tables_of, warnings_of

HEADER = "block,operations,time,cost\n"
ROWS = 'B1,"1, 2",9.5,1250\nB2,3,8,170\n'
SEMICOLONS = "block;operations;time;cost\nB1;1,2;9,5;1250\nB2;3;8;170\n"

SAME_BLOCKS = {
    **{code: CLEAN["blocks"].encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le")},
    "semicolons": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "sep line": "\ufeffsep=:\r\n" + SEMICOLONS.replace(";", ":"),
    "crlf": CLEAN["blocks"].replace("\n", "\r\n") + "\x1a",
    "cr": CLEAN["blocks"].replace("\n", "\r"),
    "spaces": ' block , operations,time ,cost\n B1 , "1 ,\u00a02" , 9.5,1250 \nB2,3,8,170',
    "titles": "Heads\nAs of March,rev. C\n\n" + HEADER + ROWS,
    "blank rows and columns": ',block,operations,,time,cost,\n,,,\n,B1,"1, 2",,9.5,1250,\n\n,B2,3,,8,170,\n',
    "total": HEADER + ROWS + "Summe:,,17.5,1420\n",
    "total without a label": HEADER + ROWS + ",,,1420\n",
    "remark": HEADER + ROWS + "\nPrices as quoted in March\n",
    "repeated header": HEADER + ROWS.replace("B2", HEADER + "B2"),
    "english": "Spindle Head ID,TASKS,Duration,Price\n" + ROWS,
    "german": "Kopf-Nr.,Arbeitsgaenge,Bearbeitungszeit,Kosten\n" + ROWS,
    "french": "Tête,Opérations,Durée,Coût\n" + ROWS,
    "semicolon list": HEADER + ROWS.replace("1, 2", "1; 2;"),
    "braces": HEADER + ROWS.replace("1, 2", "{1,2}").replace(",3,", ",[3],"),
    "list with spaces": HEADER + ROWS.replace("1, 2", "1 2"),
    "list on two lines": HEADER + ROWS.replace("1, 2", "1\n2").replace(",3,", ",3.0,"),
    "matrix": "block,time,cost,1,2,3,supplier\nB1,9.5,1250,x,X,,Acme\nB2,8,170,,-,1,Acme\n",
}
SAME_OTHERS = {
    "predecessors": {"precedence": 'Product,Operation,Predecessors\nP1,1,-\nP1,2,0\nP1,3,"1, 2"\nP2,2,\n'},
    "successors": {"precedence": "Produit;Tâche;Successeurs\nP1;1;3\nP1;2;3\n"},
    "predecessors beside the operations": {
        "operations": "operation,products,Vorgänger\n1,all,\n2,,\n3,P1,1;2\n",
        "precedence": None,
    },
    "matrix of products": {"operations": "operation,P1,P2\n1,x,x\n2,x,x\n3,x,\n"},
    "settings without a header": {"line": "Station cost,100\n"},
    "settings side by side": {"line": "Stationskosten,max_stations\n100,\n"},
    "total of the products": {"products": CLEAN["products"] + "Total,,45\n"},
    "total of the operations": {"operations": CLEAN["operations"] + "Total,\n"},
    "other file names": {
        "blocks": None,
        "precedence": None,
        "products": None,
        "Spindelköpfe": CLEAN["blocks"],
        "04 precedance": CLEAN["precedence"],
        "Sheet1": CLEAN["products"],
    },
    "unrelated files": {
        "notes": 'Ask about the 12" "spindle\n"unclosed',
        "exclusions (old)": "blocks\nB1;B2\n",
        "result": "station,position,block,operations,time,cost\n1,1,B2,3,8,170\n",
    },
}


@pytest.mark.parametrize("form", SAME_BLOCKS)
def test_a_catalogue_in_any_form(form):
    assert problem_of(blocks=SAME_BLOCKS[form]) == problem_of()


@pytest.mark.parametrize("form", SAME_OTHERS)
def test_other_tables_in_other_layouts(form):
    assert problem_of(**SAME_OTHERS[form]) == problem_of()


def test_one_column_of_unquoted_lists():
    assert problem_of(inclusions="operations\n1, 2\n").inclusions[0].operations == ("1", "2")


@pytest.mark.parametrize(
    ("code_page", "text"),
    [
        ("cp1252", "Größe Ø8"),
        ("cp1250", "Wiercenie otworów, głowica czołowa, łożysko, część"),
        ("cp1251", "Сверлильная головка для корпуса редуктора"),
        ("cp932", "歯車箱の穴あけ用の多軸ヘッドです"),
    ],
)
def test_windows_code_pages_are_inferred_and_named(code_page, text):
    line = f'{CLEAN["line"]}name,"{text}"\n'.encode(code_page)
    assert problem_of(line=line).settings.name == text
    assert code_page in warnings_of(line=line)


def test_a_stray_byte_does_not_turn_utf_8_into_a_code_page():
    fault = fault_of(line=f"{CLEAN['line']}name,Größe Ø8".encode() + b"\xff\n")
    assert (fault.table, fault.row) == ("line.csv", 3)


def test_a_zip_from_a_mac_with_a_folder_inside():
    files = {f"My line/{name.title()}.CSV": text.encode() for name, text in CLEAN.items()}
    files |= {"__MACOSX/My line/._Blocks.CSV": b"\0\5\26\7", "My line/.DS_Store": b"\0"}
    tables = read_upload("a.zip", zip_bytes(files))
    assert (tables, tables.notes) == (tables_of(), ())


def test_whatever_is_skipped_is_listed_and_rows_keep_their_numbers():
    files = {"blocks": "Heads\n\n" + HEADER + ROWS + "Total,,,1420\n", "notes": "Hello", "exclusions": ""}
    said = warnings_of(**files, operations="operation,prodcts\n1,\n2,\n3,P1\n")
    assert all(words in said for words in ("row 1", "row 6", "notes.csv", "exclusions.csv", "prodcts"))
    assert [each.row for each in problem_of(**files).blocks] == [4, 5]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"blocks": HEADER + "B1,1,2,9,250\n"}, "has 5 cells, but the header has 4"),
        ({"blocks": HEADER + 'B1,"1, 2,9,250\nB2,3,8,170\n'}, "not closed"),
        ({"blocks": "block,operations,time,Preis,Kosten\nB1,1;2;3,9,1,2\n"}, '"Preis", "Kosten": each could be'),
        ({"blocks": None, "heads": CLEAN["blocks"], "catalogue": CLEAN["blocks"]}, "Both heads.csv and"),
        ({"blocks": "block,time,cost,1,2,3\nB1,9,1,x,?,x\n"}, "not a mark"),
        ({"exclusions": '"B1, B2"\n'}, "No column was found for blocks, operations"),
        ({"blocks": HEADER + ROWS + "B3,01. Feb,1,1\n"}, "into a date"),
        ({"blocks": HEADER + ROWS + "B3,1/2/2003,1,1\n", "operations": None}, "into a date"),
        ({"blocks": HEADER + ROWS + "B3,1.2,1,1\n", "operations": None}, "list 1, 2 into a number"),
        ({"blocks": HEADER + ROWS + "B3,1 2,1,1\n", "operations": None}, "Separate operations by commas"),
    ],
)
def test_an_ambiguous_file_gets_a_message_that_names_the_cause(files, words):
    assert words in str(fault_of(**files))


def test_names_stay_as_typed():
    names = ["007", "7", "1.10", "1.1", "NA", "Ø8", "0", "-", "Total", "(a)", "drill 4", "drill", "1/2"]
    problem = problem_of(
        operations="operation\n" + "\n".join(names),
        blocks=HEADER + "".join(f"{name},{name},1,1\n" for name in names),
        precedence="operation,predecessors\n007,0\n7,-\n",
    )
    assert [(each.name, *each.operations) for each in problem.blocks] == [(name, name) for name in names]
    assert [(arc.before, arc.after) for arc in problem.arcs] == [("0", "007"), ("-", "7")]


TASK_FILES = {
    "plain.csv": 'Task,Time,Predecessors\n1,6,\n2,2,1\n3,5,"1,2"\n',
    "zero.txt": "Study 4\nID;Task;Duration (min);Preceded by\n1;Drill;6;0\n2;Tap;2;1\n3;Wash;5;1 2\nTotal;;13;\n",
    "operations.csv": "Arbeitsgang\tZeit\tNachfolger\n1\t6\t2;3\n2\t2\t3\n3\t5\t-\n",
    "counted.IN2": "3\r\n6\r\n2\r\n5\r\n1,2\r\n1,3\r\n2,3\r\n-1,-1\r\ngel\x94scht\r\n3,1\r\n\x1a",
    "uncounted.in2": "6\n2\n5\n1,2\n1,3\n2,3\n-1,-1\n",
    "a.alb": "<number of tasks>\n3\n\n<cycle time>\n8\n<order strength>\n0,5\n<task times>\n1 6\n2 2\n3 5\n"
    "<precedence relations>\n1,2\n1,3\n2,3\n<end>",
}


@pytest.mark.parametrize("name", TASK_FILES)
def test_a_task_file_is_one_product_with_a_free_head_for_each_task(name, tmp_path):
    (tmp_path / name).write_bytes(TASK_FILES[name].encode("latin-1"))
    problem = load(tmp_path / name, 7.1)
    blocks = [(each.name, each.operations, each.time, each.cost) for each in problem.blocks]
    assert blocks == [("1", ("1",), 6, 0), ("2", ("2",), 2, 0), ("3", ("3",), 5, 0)]
    assert {(arc.before, arc.after) for arc in problem.arcs} == {("1", "2"), ("1", "3"), ("2", "3")}
    assert (problem.settings.station_cost, *map(str, problem.cycle_times.values())) == (1, "71/10")
    if name.endswith(".alb"):
        assert list(load(tmp_path / name).cycle_times.values()) == [8]
    else:
        with pytest.raises(InputError, match="--cycle-time"):
            load(tmp_path / name)


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.csv", "foo,bar\n1,2\n", 'for task, time. The headings are "foo", "bar"'),
        ("a.IN2", "4\n6\n2\n5\n1,2\n-1,-1\n", "number of tasks"),
        ("a.IN2", "4\n6\n2\n5\n1,4\n-1,-1\n", "number of tasks"),
        ("a.IN2", "2\n6\n2\n1,9\n-1,-1\n", "not among the 2"),
        ("a.alb", TASK_FILES["a.alb"].replace("<end>", ""), "cut short"),
        ("a.alb", TASK_FILES["a.alb"].replace("3 5\n", ""), "number of tasks"),
        ("a.alb", TASK_FILES["a.alb"].replace("<end>", "<linked tasks>\n1,2\n<end>"), "not one that we read"),
    ],
)
def test_a_task_file_with_a_part_missing_is_refused(name, text, words):
    with pytest.raises(InputError, match=words):
        validate(read_upload(name, text.encode())).require()


@pytest.mark.parametrize(
    "precedence",
    [
        "product,operation,Predecessor,Predecessor 2\nP1,3,1,2\n",
        "product,operation,predecessors,\nP1,3,1,2\n",
        "product,operation,Predecessor IDs\nP1,3,1;2\n",
    ],
)
def test_a_projects_further_predecessors_are_read(precedence):
    assert problem_of(precedence=precedence) == problem_of()


def test_a_labelled_total_is_no_product_and_no_head():
    files = {
        "products": CLEAN["products"] + "Total family,,45\n",
        "blocks": HEADER + ROWS + "Heads subtotal,,17.5,1420\n",
    }
    assert problem_of(**files) == problem_of()


def test_every_column_that_is_not_read_is_named():
    said = warnings_of(
        blocks="block,operations,time,cost,Time P2,blank\nB1,1;2;3,9,1,4,\n",
        operations="operation,stroke\n1,5\n2,\n3,\n",
    )
    assert ('"Time P2".' in said, '"stroke"' in said) == (True, True)


def test_a_projects_columns_are_named_by_hand_and_its_faults_keep_the_users_headings(tmp_path):
    for name, text in (CLEAN | {"blocks": "Fej,operations,Idő,cost\n" + ROWS}).items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match="Fej, Idő, name it with --column HEADING=block"):
        load(tmp_path)
    assert load(tmp_path, columns={"Fej": "block", "Idő": "time"}) == problem_of()
    (tmp_path / "blocks.csv").rename(tmp_path / "fejek.csv").write_text(
        "Fej,operations,Idő,cost\nB1,1;2;3,x,1\n", encoding="utf-8"
    )
    with pytest.raises(InputError, match=r"fejek\.csv, row 2, column Idő"):
        load(tmp_path, columns={"Fej": "block", "Idő": "time"})


def test_an_unknown_heading_of_the_settings_is_not_blamed_on_the_station_cost():
    assert "station_cost" not in str(fault_of(line="setting,Amount\nKoszt,100\n"))
