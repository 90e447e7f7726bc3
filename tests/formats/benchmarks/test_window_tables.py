import pytest

from motsrpp.errors import InputError
from motsrpp.formats.benchmarks.load import load_instance, read_benchmark
from tests.support import DATA, needs_data

# Both are made up.
SOLOMON = """T1

VEHICLE
NUMBER     CAPACITY
  3         50

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0    230      0
    1      1      3     10     20     60      9
    2     30     40     25      0    100      9
"""
TOPTW = """5 3 2 4
500 200
 0 0.5 0 0 0 0 0 0 900
 1 1.5 3 2 12 4 1 15 350 500
 2 -30.25 5 7 8 1 4 1 2 4 8 230 400
"""


def read(text):
    return read_benchmark("-", text.encode())


@pytest.mark.parametrize(
    "text",
    [
        SOLOMON,
        SOLOMON.replace("\n", "\r\n").replace("   ", "\t").lower().replace("t1", "T1"),
        SOLOMON.replace("\nNUMBER     CAPACITY\n  3         50", " NUMBER 3\nCAPACITY 50"),
    ],
)
def test_solomons_text(text):
    instance = read(text)
    assert (instance.name, instance.objectives, instance.capacity, instance.shift) == (
        "T1",
        ("cost",),
        50,
        230,
    )
    assert (list(instance.days_of), instance.required_nodes) == (["1", "2", "3"], (1, 2))
    job = instance.customers[0]
    assert (job.id, job.at, job.demand, job.earliest, job.latest, job.service) == (1, (1, 3), 10, 20, 60, 9)
    assert instance.distance(0, 1) == 3.1


def test_cordeaus_rows_have_any_number_of_patterns():
    instance = read(TOPTW)
    jobs = [(job.service, job.profit, job.earliest, job.latest) for job in instance.customers]
    assert jobs == [(2, 12, 350, 500), (7, 8, 230, 400)]
    assert (instance.objectives, instance.shift, instance.capacity) == (("profit",), 900, None)
    assert (len(instance.technicians), instance.required_nodes, instance.distance(0, 1)) == (1, (), 3.16)


def test_those_made_from_solomons_keep_one_decimal():
    rows = "0 0.00 0.00 0.00 0.00 0 0 0 1236\n1 1.00 3.00 90.00 10.00 1 1 1 912 967"
    assert read(f"4 10 1 1\n0 200\n{rows}").distance(0, 1) == 3.1


BAD = {
    "line 12: give seven numbers": SOLOMON.replace("100      9", "100"),
    "line 11: latest is 10": SOLOMON.replace("60", "10"),
    "the columns are not Solomon's": SOLOMON.replace("DEMAND   READY TIME", "READY TIME DEMAND"),
    "the number of vehicles is 0": SOLOMON.replace("  3         50", "0 50"),
    "no rows follow the header": SOLOMON.partition("    0  ")[0],
    "the depot has a service time": SOLOMON.replace("230      0", "230 5"),
    "promises 3 customers, but 2 follow": TOPTW.replace("5 3 2", "5 3 3"),
    "line 4: give id, x, y, service": TOPTW.replace(" 350 500", ""),  # as in the files without windows
    "the first row is not node 0": TOPTW.replace(
        " 0 0.5 0 0 0 0 0 0 900", "500 200"
    ),  # as with several depots
    "its second line of two is missing": "1 2 3 4\n5 6 7 8\n",
}


@pytest.mark.parametrize("words", BAD)
def test_a_bad_table_is_refused(words):
    with pytest.raises(InputError, match=words):
        read(BAD[words])


@needs_data
def test_solomons_own_layout_and_lkhs_hold_the_same_instance():
    own, other = (
        load_instance(DATA / "layouts/C101.txt"),
        load_instance(DATA / "solomon/C101.vrptw", technicians=25),
    )
    assert (own.vehicle_types, own.travel.rounding) == (other.vehicle_types, other.travel.rounding)
    for name in ("at", "demand", "earliest", "latest", "service", "required"):
        assert [getattr(job, name) for job in own.nodes] == [getattr(job, name) for job in other.nodes]


@needs_data
def test_the_public_toptw_files_are_read():
    days = [load_instance(path, technicians=4) for path in sorted((DATA / "toptw").glob("pr*"))]
    assert [day.size for day in days[:10]] == [48, 96, 144, 192, 240, 288, 72, 144, 216, 288]
    assert {(day.shift, day.travel.rounding, len(day.technicians)) for day in days} == {(1000, "floor2", 4)}
