"""Damaged, locked and oversized files give an InputError and nothing else."""

import contextlib
import io
import random
import zipfile
from pathlib import Path

import pytest

from linedesign.model.errors import InputError
from linedesign.tables import limits
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import load, read_upload
from linedesign.tables.formats.archives import zip_bytes
from linedesign.tables.line_file import read_line
from tests.table_files import CLEAN, fault_of, problem_of, workbook, zipped

FIXTURES = Path(__file__).parents[1] / "fixtures"
SAMPLES = {
    "a.zip": zip_bytes({each.name: each.read_bytes() for each in sorted(FIXTURES.glob("format_1/project/*"))}),
    "a.xlsx": (FIXTURES / "format_1/project.xlsx").read_bytes(),
    "a.xls": (FIXTURES / "planning.xls").read_bytes(),
    "a.ods": (FIXTURES / "planning.ods").read_bytes(),
    "a.csv": b'Task;Time (s);Predecessors\n1;0:00:06;-\n2;2,5;1\n3;1.250;"1;2"\nTotal;9;\n',
    "a.IN2": b"3\n6\n2\n5\n1,2\n1,3\n-1,-1\n",
    "a.alb": b"<number of tasks>\n2\n<cycle time>\n8\n<task times>\n1 6\n2 2\n<precedence relations>\n1,2\n<end>",
}
SPLINTERS = [
    b",",
    b";",
    b'"',
    b"\n",
    b"\0",
    b"\xff",
    b"-",
    b":",
    b"<",
    b"e99",
    b"0",
    b"9999999999",
    b"\xc2\xb2",
    b"",
]


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def damage(data, rng):
    """An archive is mostly damaged inside, where its checksums do not notice."""
    if data.startswith(b"PK") and rng.random() < 0.75:
        parts = members(data)
        name = rng.choice([each for each in parts if parts[each]])
        return zip_bytes(parts | {name: damage(parts[name], rng)}, zipfile.ZIP_STORED)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(data) + 1)
        splinter = rng.choice([*SPLINTERS, rng.randbytes(2)])
        data = data[:at] + splinter + data[at + rng.choice([0, 1, len(splinter), len(splinter), 30, 10**6]) :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_a_damaged_project_raises_only_input_error(name):
    rng, refused = random.Random(name), 0
    for _ in range(80):
        try:
            validate(read_upload(name, damage(SAMPLES[name], rng))).require()
        except InputError as error:
            refused += bool(str(error))
    assert refused > 20


def test_a_damaged_line_raises_only_input_error():
    rng, problem, read = random.Random(0), problem_of(), []
    for _ in range(200):
        with contextlib.suppress(InputError):
            read.append(read_line(problem, "a.csv", damage(b'station,block,operations\n1,B1,"1, 2"\n2,B2,3\n', rng)))
    assert 0 < len(read) < 200


def refusal(name, data):
    with pytest.raises(InputError) as raised:
        read_upload(name, data)
    return str(raised.value)


def test_files_that_are_not_projects(tmp_path):
    assert "empty" in refusal("a.csv", b"")
    assert "damaged" in refusal("a.xlsx", b"block,operations\n")
    assert "damaged" in refusal("a.zip", zipped()[:-30])
    assert "not a text file" in refusal("a.csv", b"GIF89a\n" + bytes(range(128)))
    assert "PDF document" in refusal("a.csv", b"%PDF-1.7\n" + bytes(range(128)))
    with pytest.raises(InputError, match="no such file"):
        load(tmp_path / "missing")
    with pytest.raises(InputError, match="no CSV file or workbook"):
        load(tmp_path)


def test_encrypted_files():
    locked = bytearray(zipped())
    locked[locked.index(b"PK\x01\x02") + 8] |= 1
    assert "password" in refusal("a.zip", bytes(locked))
    assert "password" in refusal("a.xlsx", SAMPLES["a.xls"][:512] + "EncryptedPackage".encode("utf-16-le"))


def test_files_beyond_the_limits(monkeypatch):
    assert "20 MB" in refusal("a.csv", b"a" * (limits.FILE_BYTES + 1))
    assert "100,000" in refusal("a.csv", b"a\n" * (limits.ROWS + 1))
    assert "5,000,000" in refusal("a.csv", b"," * (limits.CELLS + 1))
    assert "limit is 100" in str(fault_of(products=CLEAN["products"] + "".join(f"Q{n},,1\n" for n in range(99))))
    many = ";".join(map(str, range(5001)))
    assert "limit is 5,000" in str(fault_of(operations=None, blocks=f"block,operations,time,cost\nB,{many},1,1\n"))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    assert "unpacks to 2 MB" in refusal("a.zip", zipped(notes=" " * 2**21))


def test_a_stray_cell_far_out_is_refused_before_the_sheet_is_laid_out():
    parts, page = members(SAMPLES["a.xlsx"]), "xl/worksheets/sheet1.xml"
    parts[page] = parts[page].replace(b'<c r="B2"', b'<c r="XFD1048576"')
    assert "1,048,576 rows and 16,384 columns" in refusal("a.xlsx", zip_bytes(parts))
    parts = members(SAMPLES["a.ods"])
    repeated = b'<table:table-row table:number-rows-repeated="900000">'
    parts["content.xml"] = parts["content.xml"].replace(b"<table:table-row>", repeated, 1)
    assert "too large" in refusal("a.ods", zip_bytes(parts))


def test_a_text_that_many_cells_share_counts_for_each(monkeypatch):
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 2**20)
    assert "text in its cells" in refusal("a.xlsx", workbook({"Blocks": [["x" * 30_000]] * 40}))


@pytest.mark.parametrize("name", ["times.csv", "head_types.csv"])
def test_a_later_table_with_a_stray_byte_is_refused_and_not_skipped(name):
    files = {each.name: each.read_bytes() for each in FIXTURES.glob("format_2/project/*")}
    files[name] += "Größe Ø".encode() + b"\xff"
    assert f"{name}, row " in refusal("a.zip", zip_bytes(files))


def test_a_lone_file_with_a_stray_byte_has_that_fault_alone():
    data = "task,time,description\nA,6,Größe Ø".encode() + b"\xff"
    assert refusal("tasks.csv", data).startswith("tasks.csv, row 2: A byte here")
