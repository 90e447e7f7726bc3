import json

import pytest

from motsrpp.model.evaluate import evaluate
from motsrpp.model.team import Break
from tests.formats.jobs.lists import day, refusal

VAN = {"id": 7, "start": [4.9, 52.4], "end": [4.9, 52.4], "time_window": [28800, 57600]}
JOB = {"id": 1, "location": [4.91, 52.41], "service": 600}


def problem(van=(), job=(), **more):
    return json.dumps({"vehicles": [VAN | dict(van)], "jobs": [JOB | dict(job)], **more})


def test_every_rule_keeps_its_meaning():
    lunch = {"id": 1, "service": 1800, "time_windows": [[43200, 46800]]}
    van = {"capacity": [4], "skills": [1, 2], "breaks": [lunch], "max_tasks": 3}
    job = {"setup": 300, "delivery": [2], "skills": [2], "time_windows": [[50400, 54000], [32400, 36000]]}
    instance = day(problem(van, job), start=None)
    (vehicle,), (site,) = instance.vehicle_types, instance.customers
    assert (instance.start, instance.open, instance.technicians[0].name) == (480, False, "7")
    assert (vehicle.shift, vehicle.capacity, vehicle.max_jobs, vehicle.rest) == (
        480,
        4,
        3,
        Break(30, 720, 780),
    )
    assert (site.at, site.service, site.demand, site.skills) == ((52.41, 4.91), 15, 2, ("2",))
    assert site.spans == ((540, 600), (840, 900))


def test_a_vehicle_without_an_end_stops_at_its_last_job():
    text = json.dumps({"vehicles": [VAN, {"id": 8, "start": [4.9, 52.4]}], "jobs": [JOB]})
    assert [vehicle.last_node is None for vehicle in day(text).vehicle_types] == [False, True]


def test_matrices_are_in_seconds_and_metres():
    matrices = {
        "durations": [[0, 120, 60], [180, 0, 240], [1, 1, 0]],
        "distances": [[0, 900, 1], [1, 0, 600], [1, 1, 0]],
    }
    vans, jobs = [{"id": 1, "start_index": 0, "end_index": 2}], [{"id": 5, "location_index": 1}]
    instance = day(json.dumps({"vehicles": vans, "jobs": jobs, "matrices": {"car": matrices}}), start=None)
    plan = evaluate(instance, [[1]]).solution
    assert (plan.cost, plan.duration) == (1.5, 6)


def test_timestamps_become_local_times():
    eight = 1801465200  # 08:00 in Amsterdam on 1 February 2027
    text = problem({"time_window": [eight, eight + 3600]}, {"time_windows": [[eight + 600, eight + 1200]]})
    instance = day(text, start=None, timezone="Europe/Amsterdam")
    assert (instance.start, instance.customers[0].spans) == (480, ((490, 500),))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (problem(shipments=[{"pickup": JOB, "delivery": JOB}]), "shipments"),
        (problem({"max_travel_time": 3600}), "max_travel_time"),
        (problem({"speed_factor": 0.8}), "speed_factor"),
        (problem({"capacity": [1, 2]}), "capacity"),
        (problem({"breaks": [{"id": 1}, {"id": 2}]}), "breaks"),
        (problem(job={"pickup": [1], "delivery": [1]}), "pickup"),
        (problem(job={"location": [4.9]}), "location"),
    ],
    ids=lambda value: value[-15:],
)
def test_what_has_no_rule_is_refused_by_name(text, name):
    assert name in refusal(text)
