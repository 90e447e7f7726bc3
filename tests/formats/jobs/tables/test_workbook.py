import datetime
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from motsrpp.formats.jobs.tables import table
from tests.formats.jobs.lists import JOBS, day, ids, refusal, warning


def book():
    workbook = openpyxl.Workbook()
    for row in (
        ["Monday"],
        [],
        ["ID", "Lat", "Lon", "Profit", "Service", "Earliest", "Latest", "Required", "name"],
        ["A1", 37.381, -5.985, 1200.5, datetime.time(1, 30), datetime.time(9), 14.5 / 24, True, "Peña"],
        ["007", 37.39, -5.99, 20, datetime.timedelta(minutes=45), None, None, None, "Bar, Sur"],
    ):
        workbook.active.append(row)
    return workbook


def packed(workbook, **cells):
    for name, value in cells.items():
        workbook.active[name] = value
    file = BytesIO()
    workbook.save(file)
    return file.getvalue()


def test_typed_cells():
    assert day(packed(book())).customers == JOBS
    assert ids(day(packed(book(), A4=12345678901))) == ["12345678901", "007"]


@pytest.mark.parametrize("style", ["h:mm", "[h]:mm"])
@pytest.mark.parametrize("hours", [23, 24, 25.5])
def test_time_cells_around_midnight(style, hours):
    workbook = book()
    workbook.active["G4"].number_format = style
    assert day(packed(workbook, G4=hours / 24)).customers[0].latest == hours * 60


@pytest.mark.parametrize("value", ["#N/A", "=1+1"])
def test_a_cell_without_a_value_is_not_an_empty_cell(value):
    assert "row 5: column Latest: '#" in refusal(packed(book(), G5=value))


def test_a_merged_cell_holds_for_each_row():
    workbook = book()
    workbook.active.merge_cells("F4:F5")
    assert day(packed(workbook)).customers[1].earliest == 540


def test_hidden_rows_are_read_aloud():
    workbook = book()
    workbook.active.row_dimensions[5].hidden = True
    assert "hidden rows 5" in warning(packed(workbook))


def test_the_sheet_is_found_or_asked_for():
    workbook = book()
    tuesday = workbook.copy_worksheet(workbook.active)
    tuesday.title, tuesday["A4"], tuesday.sheet_state = "Tuesday", "T1", "hidden"
    workbook.create_sheet("Notes", 0)["A1"] = "Read me"
    workbook.create_sheet("Empty")
    assert day(packed(workbook)).customers == JOBS
    tuesday.sheet_state = "visible"
    assert "--sheet" in refusal(packed(workbook))
    assert ids(day(packed(workbook), sheet="tuesday")) == ["T1", "007"]
    assert "no sheet 'Friday'" in refusal(packed(workbook), sheet="Friday")


def test_a_stray_far_cell_is_refused_but_far_formatting_is_not():
    workbook = book()
    workbook.active["XFD1048576"].number_format = "0.00"
    assert day(packed(workbook)).customers == JOBS
    assert "limit of 100,000 rows" in refusal(packed(workbook, XFD1048576="x"))


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(table, "MAX_LIST_BYTES", 2**20)
    file = BytesIO(packed(book()))
    with ZipFile(file, "a", ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/image.bmp", bytes(2**21))
    assert "limit of 1 MiB" in refusal(file.getvalue())


def test_damaged_and_old_workbooks():
    for data in (packed(book())[:900], b"\xd0\xcf\x11\xe0" + bytes(600)):
        assert "save it again as .xlsx" in refusal(data)


def test_a_workbook_that_counts_from_1904():
    workbook = book()
    workbook.epoch = CALENDAR_MAC_1904
    workbook.active["G4"].number_format = "h:mm"
    data = packed(workbook, G4=25.5 / 24, J3="Date", J4=datetime.date(2027, 2, 1))
    job = day(data, date=datetime.date(2027, 2, 1)).customers[0]
    assert (job.latest, job.date) == (25.5 * 60, datetime.date(2027, 2, 1))
