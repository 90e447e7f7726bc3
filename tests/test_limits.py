"""Input past each limit of docs/limits.md is refused in one line, within caps on memory and CPU time."""

import re
import sys

import pytest

from motsrpp.formats import large_json
from motsrpp.formats.jobs.tables import delimited, table
from motsrpp.formats.stream import blocks as stream
from motsrpp.model import size_limits as limits
from motsrpp.report import study
from tests.oversized import (
    BILLION,
    CUSTOMER,
    INSTANCE,
    MIB,
    listing,
    long_column_name,
    matrix_stream,
    repeated,
    repeating_ods,
    sheet_row,
    tsplib,
    workbook,
)
from tests.support import ROOT, refuse, succeed

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="RLIMIT_AS is enforced only by Linux")

# The address space, in MiB. A limit in bytes is known to be passed only once that many are read.
CAP, CAP_FOR_BYTES = 512, 1024
GEN, READ = "tsrpp-gen in", "tsrpp-check in"
DAY, MATRIX = "tsrpp-gen in --depot 0,0", "tsrpp-gen small.csv --depot 0,0 --distances in"
MANY = 11_000_000  # as Python objects, they would not fit under CAP
HEADER = "id,x,y,profit\n"
JOBS = sheet_row("id", "x", "y", "profit") + sheet_row("a", 1, 2, 3)
COORDINATES, WEIGHTS = "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION"
FAR_CELL = '<row r="{0}"><c r="{1}{0}"><v>1</v></c></row>'
SHARED_CELL = '<row><c t="s"><v>0</v></c></row>'

# The command, how to make its input, and words of the refusal.
PAST = {
    "a billion nodes in TSPLIB": (GEN, lambda: tsplib(BILLION, "EUC_2D", COORDINATES), "200,000 nodes"),
    "a billion rows promised": (GEN, lambda: f"{BILLION}\n0 0 0\n1 1 1\n", "1 to 199,999"),
    "a billion made up": (f"tsrpp-gen --random {BILLION}", str, "1 to 199999"),
    "a billion technicians": (
        READ,
        lambda: (
            f'{INSTANCE}"travel":{{"metric":"euclidean"}},"customers":[{CUSTOMER}],"technicians":{BILLION}}}'
        ),
        "from 1 to 1,000",
    ),
    "rows of x y profit": (GEN, lambda: repeated("", "1 1 1\n", 10**6), "limit of 200,000"),
    "coordinates on one line": (
        GEN,
        lambda: repeated(tsplib(9, "EUC_2D", COORDINATES), "11 ", MANY),
        "limit of 800,000 numbers",
    ),
    "a TSPLIB matrix": (
        GEN,
        lambda: repeated(tsplib(5001, "EXPLICIT", WEIGHTS), "1 " * 5001 + "\n", 5001),
        "line 4: DIMENSION is 5001",
    ),
    "customers in a stream": (READ, lambda: listing("customers", "{}", 200_000), "limit is 200,000"),
    "jobs set aside": (READ, lambda: listing("set_aside", "{}", 199_999), "limit is 200,000"),
    "technicians in a stream": (READ, lambda: listing("technicians", "{}", 1001), "give 1 to 1,000"),
    "technicians × customers": ("tsrpp-gen --random 2001 --technicians 1000", str, "at most 2,000,000"),
    "variances": ("tsrpp-gen --random 5000 --cv 0.1-0.3 --objectives risk", str, "5,000 nodes"),
    "a matrix in a stream": (READ, lambda: matrix_stream(5001), "matrix is 5,000 nodes"),
    "values in a stream": (READ, lambda: listing("customers", "{}", MANY), "10,000,000 JSON values"),
    "values in a list": (DAY, lambda: repeated("[", "{},", MANY, "{}]"), "10,000,000 JSON values"),
    "rows": (DAY, lambda: repeated(HEADER, "a\n", MANY), "limit of 100,000 rows"),
    "columns": (DAY, lambda: repeated(HEADER, "aa,", MANY), "limit of 16,384 columns"),
    "columns of a matrix": (MATRIX, lambda: repeated("", "11 ", MANY), "limit of 16,384 columns"),
    "a line too long to write": (DAY, long_column_name, "its line would be longer than the limit of 512"),
    "a workbook, unpacked": (DAY, lambda: workbook(JOBS, more={"filler": bytes(129 * MIB)}), "128 MiB"),
    "a repeated cell": (DAY, lambda: repeating_ods(90_000, 900), "5,000,000 cells"),
    "a far cell": (DAY, lambda: workbook(JOBS + FAR_CELL.format(99_999, "ZZ")), "5,000,000 cells"),
    "far cells on many sheets": (
        DAY,
        lambda: workbook(JOBS + FAR_CELL.format(99_999, "Z"), sheets=500),
        "--sheet reads one",
    ),
    "one text in many cells": (
        DAY,
        lambda: workbook(JOBS + SHARED_CELL * 90_000, shared=f"<si><t>{'a' * 32_000}</t></si>"),
        "128 MiB",
    ),
    "a list of sheets": (DAY, lambda: workbook(JOBS, more={"xl/workbook.xml": "<a/>" * 2 * MIB}), "4 MiB"),
}
TOO_MANY_BYTES = {
    "a file": (GEN, lambda: repeated("", " ", BILLION), "larger than the limit of 512 MiB"),
    "a line": (READ, lambda: repeated(INSTANCE, " ", BILLION), "longer than the limit of 512 MiB"),
}


def capped(command, data, folder, cap=CAP):
    (folder / "in").write_bytes(data if isinstance(data, bytes) else data.encode())
    (folder / "small.csv").write_text(f"{HEADER}a,1,2,3\n")
    return f"ulimit -v {cap * 1024} -t 10; {command}"  # RLIMIT_AS and RLIMIT_CPU


@pytest.mark.parametrize("case", [*PAST, *TOO_MANY_BYTES])
def test_input_past_a_limit_is_refused(case, tmp_path):
    command, make, words = (PAST | TOO_MANY_BYTES)[case]
    script = capped(command, make(), tmp_path, CAP if case in PAST else CAP_FOR_BYTES)
    assert words in refuse(script, cwd=tmp_path)


def test_a_workbook_is_not_believed_about_its_size(tmp_path):
    claims = {
        "claim": f'count="{BILLION}" uniqueCount="{BILLION}"',
        "before": '<dimension ref="A1:XFD1048576"/>',
        "after": f'<mergeCells count="{BILLION}"><mergeCell ref="F1:XFD1048576"/></mergeCells>',
    }
    assert '"id":"a"' in succeed(capped(DAY, workbook(JOBS, **claims), tmp_path), cwd=tmp_path)


def test_a_limit_on_the_size_of_files_leaves_the_old_output(tmp_path):
    (tmp_path / "out").write_text("old")
    assert "out: cannot write" in refuse("ulimit -f 1; tsrpp-gen --random 200 -o out", cwd=tmp_path)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "old")]


def test_the_page_states_every_limit():
    page = (ROOT / "docs/limits.md").read_text("utf-8")
    for module in (limits, large_json, stream, table, delimited, study):
        for name, value in vars(module).items():
            if re.fullmatch("MAX_[A-Z_]+", name):
                text = f"{value >> 20} MiB" if name.endswith("BYTES") else f"{value:,}"
                assert ("10¹²" if value == 1e12 else text) in page, name
