from tests.formats.jobs.lists import day, refusal
from tests.oversized import zipped

PIN = """<Placemark><name>{}</name><ExtendedData><Data name="Price"><value>80</value></Data>
<Data name="Slot"><value>9-12</value></Data></ExtendedData>
<Point><coordinates> -5.98,37.38,0 </coordinates></Point></Placemark>"""
LINE = "<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>"


def kml(*names):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2">{LINE}{"".join(map(PIN.format, names))}</kml>'


def test_pins_are_jobs_with_their_data_also_in_a_kmz():
    for data in (kml("a"), zipped({"doc.kml": kml("a")})):
        (job,) = day(data).customers
        assert (job.id, job.at, job.profit, job.spans) == ("a", (37.38, -5.98), 80, ((540, 720),))


def test_names_that_repeat_are_no_ids():
    assert [(job.id, job.extra["name"]) for job in day(kml("a", "a")).customers] == [("1", "a"), ("2", "a")]


def test_entities_and_damage_are_refused():
    assert "defines entities" in refusal('<!DOCTYPE kml [<!ENTITY a "b">]>' + kml("&a;"))
    assert "cut off" in refusal(kml("a")[:-9])
    assert "neither KML nor GPX" in refusal('<?xml version="1.0"?><jobs/>')
