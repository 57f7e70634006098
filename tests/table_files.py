"""Small projects as files, for tests of reading."""

import io

import pytest
import xlsxwriter

from linedesign.model.errors import InputError
from linedesign.tables.checking.validation import validate
from linedesign.tables.files import read_upload
from linedesign.tables.formats.archives import zip_bytes

CLEAN = {
    "line": "setting,value\nstation_cost,100\n",
    "products": "product,demand,cycle_time\nP1,,20\nP2,,25\n",
    "operations": "operation,products\n1,\n2,\n3,P1\n",
    "precedence": "product,before,after\nP1,1,3\nP1,2,3\n",
    "blocks": 'block,operations,time,cost\nB1,"1, 2",9.5,1250\nB2,3,8,170\n',
}


def zipped(**files):
    """The clean project with these files replaced, or left out if None."""
    texts = {name: text for name, text in (CLEAN | files).items() if text is not None}
    return zip_bytes({f"{name}.csv": t if isinstance(t, bytes) else t.encode() for name, t in texts.items()})


def tables_of(**files):
    return read_upload("project.zip", zipped(**files))


def problem_of(**files):
    return validate(tables_of(**files)).require()


def faults_of(**files):
    with pytest.raises(InputError) as refusal:
        problem_of(**files)
    return refusal.value.faults


def fault_of(**files):
    (fault,) = faults_of(**files)
    return fault


def warnings_of(**files):
    validation = validate(tables_of(**files))
    assert not validation.faults
    return "\n".join(map(str, validation.warnings))


def heads(times=("9", "8"), costs=("1", "1"), header="time,cost"):
    rows = zip(("B1,1;2", "B2,3"), times, costs, strict=True)
    return f"block,operations,{header}\n" + "".join(f'{start},"{time}","{cost}"\n' for start, time, cost in rows)


def workbook(sheets, finish=lambda book: None):
    """`sheets` has rows by sheet name. `finish` may do more to the XlsxWriter workbook."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            page = book.add_worksheet(name)
            for index, row in enumerate(rows):
                page.write_row(index, 0, row)
        finish(book)
    return stream.getvalue()
