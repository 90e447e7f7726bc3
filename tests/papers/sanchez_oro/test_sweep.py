"""The sweep against a plain one, and what it and the GVNS refuse."""

import math
from dataclasses import replace

import pytest

from motsrpp.errors import InputError, NoPlanError
from motsrpp.methods.default.construct import construct
from motsrpp.methods.engine.context import SolverContext
from motsrpp.methods.engine.plans import routes_in
from motsrpp.model.team import numbered_team
from motsrpp.papers.sanchez_oro.gvns import gvns
from motsrpp.papers.sanchez_oro.sweep import MOST_CUSTOMERS, sweep, sweeps
from tests.ovrp_support import EDGES, free_fleet, on_roads
from tests.solver_support import assert_sound, routes_of, uncovered, with_jobs
from tests.team_plans import open_vrp


def plain_sweep(instance, first, limit):
    (x, y), nodes = instance.depot.at, instance.nodes
    circle = sorted(
        range(1, instance.size + 1), key=lambda n: math.atan2(nodes[n].at[1] - y, nodes[n].at[0] - x)
    )
    clusters = [[]]
    for node in circle[first:] + circle[:first]:
        if sum(nodes[other].demand for other in (*clusters[-1], node)) > limit:
            clusters.append([])
        clusters[-1].append(node)
    return [nearest_first(instance, 0, cluster) for cluster in clusters]


def nearest_first(instance, here, nodes):
    if not nodes:
        return []
    nearest = min(nodes, key=lambda node: instance.distance(here, node))
    return [nearest, *nearest_first(instance, nearest, [node for node in nodes if node != nearest])]


@pytest.mark.parametrize("make", [free_fleet, on_roads])
@pytest.mark.parametrize(("beta", "limit"), [(1, 16), (0.5, 8), (0, 5)])
def test_each_customer_starts_one_sweep(make, beta, limit):
    instance = make(1, 12)
    with SolverContext(instance, threads=1) as context:
        plans = sweeps(context, beta)
        made = [[route.tolist() for route in routes_in(next(plans))] for _ in range(12)]
    assert sorted(made) == sorted(plain_sweep(instance, first, limit) for first in range(12))


def test_beta_is_first_1_and_then_varies_the_fleet():
    instance = free_fleet(0, 30)
    assert routes_of(sweep(instance, repeats=1)) == routes_of(sweep(instance, repeats=1, beta=1))
    assert len({solution.vehicles for solution in sweep(instance).solutions}) > 3


def test_the_seed_decides():
    one, again, other = (routes_of(sweep(free_fleet(0, 20), repeats=9, seed=seed)) for seed in (1, 1, 2))
    assert one == again != other


def test_the_input_front_is_kept():
    start = gvns(free_fleet(0, 12), iterations=2, threads=1)
    assert not uncovered(start, sweep(start, repeats=1))


@pytest.mark.parametrize("edge", EDGES)
def test_edge_cases(edge):
    assert_sound(sweep(EDGES[edge], repeats=5))


def test_a_team_that_no_sweep_fits():
    # Only the opposite corners fit together.
    corners = [((1, 1), 3), ((-1, 1), 4), ((-1, -1), 3), ((1, -1), 2)]
    instance = free_fleet(0, 4, capacity=6, technicians=numbered_team(2))
    instance = with_jobs(
        instance, lambda _, node: dict(zip(("at", "demand"), corners[node - 1], strict=True))
    )
    instance = replace(instance, depot=replace(instance.depot, at=(0, 0)))
    for method in (sweep, gvns):
        with pytest.raises(NoPlanError, match="no sweep fits"):
            method(instance)
    assert_sound(gvns(construct(instance), iterations=9, threads=1))


def without_coordinates():
    instance = on_roads(0, 4)
    return replace(
        instance,
        depot=replace(instance.depot, at=()),
        customers=tuple(replace(job, at=()) for job in instance.customers),
    )


REFUSED = {
    "other objectives": lambda: free_fleet(0, 4, objectives=("cost",)),
    "--open": lambda: free_fleet(0, 4, open=False),
    "--require-all": lambda: with_jobs(free_fleet(0, 4), lambda _, node: {"required": node > 1}),
    "--capacity": lambda: free_fleet(0, 4, capacity=None),
    "a shift": lambda: free_fleet(0, 4, shift=500),
    "coordinates": without_coordinates,
    "at most 1,000": lambda: open_vrp(0, MOST_CUSTOMERS + 1),
}


@pytest.mark.parametrize("words", REFUSED)
def test_another_problem_is_refused(words):
    instance = REFUSED[words]()
    for method in (sweep, gvns):
        with pytest.raises(InputError, match=f"{method.__name__} .*{words}"):
            method(instance)


@pytest.mark.parametrize("options", [{"repeats": 0}, {"beta": 1.1}, {"beta": math.nan}])
def test_bad_options(options):
    with pytest.raises(InputError):
        sweep(free_fleet(0, 3), **options)
