import json

import pytest

from motsrpp.errors import NoPlanError
from tests.formats.jobs.lists import JOBS, day, refusal, warning

RECORDS = [
    {
        "id": "A1",
        "lat": 37.381,
        "lon": -5.985,
        "profit": 1200.5,
        "service": "1h30",
        "earliest": "09:00",
        "latest": "14:30",
        "required": True,
        "name": "Peña",
    },
    {
        "name": "Bar, Sur",
        "id": "007",
        "lat": 37.39,
        "lon": -5.99,
        "profit": 20,
        "Service": 45,
        "latest": None,
    },
]


def lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


def feature(record, kind="Point"):
    properties = {key: value for key, value in record.items() if key not in ("id", "lat", "lon")}
    geometry = {"type": kind, "coordinates": [record["lon"], record["lat"], 12]}
    return {"type": "Feature", "id": record["id"], "geometry": geometry, "properties": properties}


def collection(features, **more):
    return json.dumps({"type": "FeatureCollection", "features": list(features), **more}, indent=1)


@pytest.mark.parametrize(
    "text",
    [
        lines(RECORDS),
        "// Monday\n" + lines(RECORDS),
        json.dumps(RECORDS),
        json.dumps({"jobs": RECORDS}),
        collection(map(feature, RECORDS)),
        lines(map(feature, RECORDS)),
    ],
    ids=["lines", "comment", "list", "wrapped", "geojson", "feature lines"],
)
def test_each_form_gives_the_same_jobs(text):
    assert day(text).customers == JOBS


def test_faults_are_placed():
    assert "line 3: bad JSON" in refusal(lines(RECORDS) + '{"id": ')
    assert "line 3 is 5" in refusal(lines([*RECORDS, 5]))
    assert "feature 1: column lat: 'a polygon" in refusal(collection([feature(RECORDS[0], "Polygon")]))
    assert "WGS 84" in refusal(collection([], crs={"properties": {"name": "urn:ogc:def:crs:EPSG::25830"}}))
    assert "a stream already" in refusal('{"type": "instance", "customers": []}')


def test_a_key_misspelt_in_one_job_gets_a_warning():
    assert "'servce' looks like service" in warning(lines(RECORDS).replace("Service", "servce"))


def test_no_features_is_no_jobs():
    assert "no jobs" in refusal(collection([]), NoPlanError)
