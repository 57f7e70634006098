"""How loading grows with a project's size, and how quickly files beyond the limits are refused.

    python -m benchmarks.loading SMALL_PROJECT LARGE_PROJECT

The large project should have ten times the operations of the small one. Exits with 1 if a target is missed.
"""

import argparse
import io
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import psutil

from linedesign.tables import limits
from linedesign.tables.files import load, project_bytes, read_tables, write_tables
from linedesign.tables.formats.archives import zip_bytes
from linedesign.tables.table import Tables

MOST_GROWTH = 15
MOST_SECONDS = 2
MOST_MEGABYTES = 500
RUNS = 7
_HEADER = b"block,operations,time,cost\n"
_SHEET = "xl/worksheets/sheet5.xml"
_REFUSE = """
import sys
from linedesign.model.errors import InputError
from linedesign.tables.files import load
try:
    load(sys.argv[1])
except InputError as error:
    print(error.faults[-1].message)
"""


def load_seconds(path: Path) -> float:
    start = time.process_time()
    load(path)
    return time.process_time() - start


def growth(small: Path, large: Path, scratch: Path) -> bool:
    print(f"Loading and validating, median CPU time of {RUNS} runs. Target: at most {MOST_GROWTH} times.")
    met = True
    for form in ("folder", ".zip", ".xlsx"):
        copies = [scratch / f"{project.stem}{form}" for project in (small, large)]
        for project, copy in zip((small, large), copies, strict=True):
            write_tables(read_tables(project), copy)
        # In turns, so that a change in the machine's speed falls on both.
        runs = [[load_seconds(copy) for copy in copies] for _ in range(RUNS)]
        seconds = [statistics.median(times) for times in zip(*runs, strict=True)]
        ratio = seconds[1] / seconds[0]
        met &= ratio <= MOST_GROWTH
        print(f"  {form:8}{seconds[0]:7.3f} s{seconds[1]:7.3f} s{ratio:6.1f} times")
    return met


def workbook_with(rows: bytes) -> bytes:
    """An empty project's workbook with these rows added to its catalogue."""
    with zipfile.ZipFile(io.BytesIO(project_bytes(Tables.empty(), "xlsx"))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return zip_bytes(parts | {_SHEET: parts[_SHEET].replace(b"</sheetData>", rows + b"</sheetData>")})


def number_rows(count: int) -> bytes:
    cells = "".join(f'<c r="{column}{{0}}"><v>{{0}}</v></c>' for column in "ABCD")
    return "".join(f'<row r="{row}">{cells.format(row)}</row>' for row in range(2, count + 2)).encode()


def bad_files() -> Iterator[tuple[str, bytes]]:
    heads = b"".join(b"B%d,a%d,9,250\n" % (n, n % 4000) for n in range(limits.ENTRIES["blocks"] + 1))
    yield "21_megabytes.csv", b"a" * (limits.FILE_BYTES + 2**20)
    yield "million_rows.csv", b"task,time,predecessors\n" + b"1,1,\n" * 10**6
    yield "99000_tasks.csv", b"task,time,predecessors\n" + b"1,1,\n" * 99_000
    yield (
        "wide_and_foreign.csv",
        b"".join(b"c%d%s" % (n, b"," if n % 9000 else b"\n") for n in range(2 * 10**6)),
    )
    yield "one_long_row.csv", b"ab," * 4_900_000
    yield "unpacks_to_300_megabytes.zip", zip_bytes({"blocks.csv": bytes(300 * 2**20)})
    yield "unpacks_to_190_megabytes.zip", zip_bytes({"blocks.csv": bytes(190 * 2**20)})
    yield "50001_heads.zip", zip_bytes({"blocks.csv": _HEADER + heads})
    yield "50001_heads.xlsx", workbook_with(number_rows(limits.ENTRIES["blocks"] + 1))
    yield "99000_heads.xlsx", workbook_with(number_rows(99_000))
    yield "million_rows.xlsx", workbook_with(number_rows(10**6))
    yield "stray_cell.xlsx", workbook_with(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>')
    yield "cut_short.xlsx", workbook_with(b"")[:-100]
    yield "huge_exponent.csv", b"task,time,predecessors\n1,1e999999,\n"


def refusal(path: Path) -> bool:
    """In a process of its own, whose start is counted too."""
    start, peak = time.perf_counter(), 0
    with psutil.Popen([sys.executable, "-c", _REFUSE, str(path)], stdout=subprocess.PIPE, text=True) as child:
        while child.poll() is None:
            peak = max(peak, child.memory_info().rss)
            time.sleep(0.005)
        message = child.stdout.read().strip()
    seconds, megabytes = time.perf_counter() - start, peak / 2**20
    print(f"  {path.name:30}{seconds:6.2f} s{megabytes:5.0f} MB  {message or 'NOT REFUSED'}")
    return bool(message) and seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("small", type=Path)
    parser.add_argument("large", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        met = growth(arguments.small, arguments.large, Path(folder))
        print(f"Refusals. Target: at most {MOST_SECONDS} s and {MOST_MEGABYTES} MB.")
        for name, data in bad_files():
            (path := Path(folder, name)).write_bytes(data)
            met &= refusal(path)
    print("Every target is met." if met else "A target is missed.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
