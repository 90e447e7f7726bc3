import random
from dataclasses import replace

import pytest

from motsrpp.cli import roads
from motsrpp.errors import InputError, NoPlanError
from motsrpp.formats.stream.blocks import is_bare, read_stream
from motsrpp.model.dominance import on_front
from motsrpp.model.evaluate import evaluate
from motsrpp.model.site import Site
from motsrpp.model.solution import Front
from motsrpp.model.team import Technician
from motsrpp.synthetic.draws import with_cv
from tests.export_support import plan_of
from tests.osrm_support import (
    REAL,
    grid_answer,
    grid_metres,
    monaco_day,
    needs_osrm,
    real_route,
    send,
    stand_in,
)
from tests.support import brute_force, refuse, stream_of, succeed, worked_example

FAR = Site("far", (37.389, -5.984), 50)


@pytest.fixture
def through_roads(tmp_path):
    def run(url, *blocks, flags=()):
        source, target = tmp_path / "in", tmp_path / "out"
        source.write_text(stream_of(*blocks))
        roads.run(roads.build_parser().parse_args([str(source), "--osrm", url, "-o", str(target), *flags]))
        return list(read_stream(str(target)))

    return run


@pytest.fixture
def grid():
    with stand_in(lambda r: send(r, grid_answer(r.path, snap=lambda at: 9e5 * (at == FAR.at)))) as server:
        yield server


def with_job(day, job):
    return replace(day, customers=(job, *day.customers))


def test_the_matrices_are_in_node_order_with_the_end_last(through_roads, grid):
    day = monaco_day(3, end=Site("end", (43.75, 7.43)))
    (front,) = through_roads(grid.url, day)
    found = front.instance
    assert is_bare(front) and found.geographic and found.nodes == day.nodes
    assert (found.travel.metric, found.travel.source) == ("matrix", "OSRM")
    metres = grid_metres(day.nodes[2].at, day.end.at)
    assert (found.distance(2, 4), found.travel_time(2, 4)) == pytest.approx(
        (metres / 1e3, metres / 600), 1e-3
    )


def test_the_url_reaches_neither_the_stream_nor_a_message(grid):
    command = f"tsrpp-roads --osrm {grid.url.replace('//', '//van:hunter2@')}"
    text = succeed(command, stream_of(plan_of(monaco_day(2), [1, 2])))
    assert "hunter2" not in text and "127.0.0.1" not in text and '"source":"OSRM"' in text
    with stand_in(lambda request: send(request, b"<html>")) as broken:
        message = refuse(command.replace(grid.url[7:], broken.url[7:]), stream_of(monaco_day(2)), code=3)
    assert broken.url in message and "hunter2" not in message


def test_an_unreachable_job_is_named_or_set_aside(through_roads, grid, capsys):
    day = with_job(monaco_day(2), FAR)
    with pytest.raises(InputError, match=r"far \(900 km from the nearest road\).*--skip-unreachable"):
        through_roads(grid.url, day)
    (front,) = through_roads(grid.url, day, flags=["--skip-unreachable"])
    assert [(job.site, job.reason) for job in front.instance.set_aside] == [(FAR, "unreachable by road")]
    assert "set aside as unreachable by road: far" in capsys.readouterr().err
    assert through_roads(grid.url, day, flags=["--max-snap", "1e6"])[0].instance.size == 3


@pytest.mark.parametrize(
    ("day", "words"),
    [
        (with_job(monaco_day(2), replace(FAR, required=True)), "required but unreachable by road: far"),
        (monaco_day(1, customers=(FAR,)), "every job is unreachable"),
    ],
)
def test_skipping_cannot_make_every_day_possible(through_roads, grid, day, words):
    with pytest.raises(NoPlanError, match=words):
        through_roads(grid.url, day, flags=["--skip-unreachable"])


@pytest.mark.parametrize(("day", "words"), [(worked_example(), "lat and lon"), (monaco_day(5000), "limit")])
def test_an_unfit_instance_is_refused_before_any_request(through_roads, grid, day, words):
    with pytest.raises(InputError, match=words):
        through_roads(grid.url, day)
    assert not grid.requests


def test_plans_are_timed_again_with_one_table_for_the_day(through_roads, grid, capsys):
    front = brute_force(with_job(monaco_day(4), FAR))
    first, second = through_roads(grid.url, front, front, flags=["--skip-unreachable"])
    assert len(grid.requests) == 1 and len(first.solutions) == len(second.solutions) > 1
    assert (first.label, first.stages[-1]["command"]) == ("exact", "tsrpp-roads")
    assert on_front(first.instance, first.solutions).all()
    for solution in first.solutions:
        assert solution.cost == evaluate(first.instance, solution.routes).solution.cost
    lost = len(front.solutions) - len(first.solutions)
    assert f"dropped {lost} of {len(front.solutions)} plans" in capsys.readouterr().err


def test_the_instance_goes_on_alone_when_no_plan_holds(through_roads, grid, capsys):
    plan = evaluate(monaco_day(3), [[1, 2, 3]]).solution
    (front,) = through_roads(grid.url, Front(monaco_day(3, max_cost=plan.cost), (plan,), "mine"))
    assert is_bare(front) and "dropped 1 of 1 plans" in capsys.readouterr().err


@needs_osrm
def test_monaco_agrees_with_the_servers_own_routes(through_roads):
    day = with_job(monaco_day(150, end=Site("end", (43.74, 7.427))), FAR)
    with pytest.raises(InputError, match=r"road: far \(1,3\d\d km from the nearest road\);"):
        through_roads(REAL, day)
    found = through_roads(REAL, day, flags=["--skip-unreachable"])[0].instance
    assert found.size == 150 and (found.travel.distances != found.travel.distances.T).any()
    rng = random.Random(0)
    for here, there in [(0, 151), *(rng.sample(range(152), 2) for _ in range(40))]:
        route = real_route(found.nodes[here], found.nodes[there])
        assert found.distance(here, there) == pytest.approx(route["distance"] / 1000, abs=0.005)
        assert found.travel_time(here, there) == pytest.approx(route["duration"] / 60, abs=0.01)


def test_a_team_keeps_its_places_its_routes_and_each_legs_cv(through_roads, grid):
    team = (Technician("a"), Technician("b", Site("home", (43.75, 7.43))), Technician("c"))
    day = with_job(monaco_day(3, technicians=team), FAR)
    for uncertain in (with_cv(day, 0.3, 0.3, 0), with_cv(day, 0.1, 0.5, 0)):
        plan = Front(uncertain, (evaluate(uncertain, [[1], [2, 3]], [2, 1]).solution,), "mine")
        (front,) = through_roads(grid.url, plan, flags=["--skip-unreachable"])
        found = front.instance
        assert front.solutions[0].technicians == (1,)
        assert found.distance(4, 1) == pytest.approx(grid_metres((43.75, 7.43), day.nodes[2].at) / 1e3, 1e-3)
        assert found.variance(4, 1) / found.travel_time(4, 1) ** 2 == pytest.approx(
            uncertain.variance(5, 2) / uncertain.travel_time(5, 2) ** 2, 1e-4
        )
