"""No plan passes the forest bound."""

from dataclasses import replace

import numpy as np
import pytest

from motsrpp.errors import NoPlanError
from motsrpp.methods.engine.encoding import encode
from motsrpp.methods.exact import forest
from motsrpp.methods.exact.solve import exact, forest_bound
from motsrpp.model.objectives import SIGN
from motsrpp.model.site import Site
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel
from tests.solver_support import KINDS, odd_instance, own_places, with_jobs
from tests.support import random_day, random_instance


def on_a_line(**changes):
    """Each customer lies beyond the one before, and the gaps grow: the tree is the best route."""
    jobs = tuple(Site(node, (x, 0), 20) for node, x in enumerate((1, 3, 6, 30), 1))
    line = {"depot": Site(0, (0, 0)), "customers": jobs, "objectives": ("revenue",)}
    return replace(random_instance(0, 1), **line | changes)


def test_a_bound_that_is_reached_proves_the_optimum():
    assert forest_bound(on_a_line()).stages[-1]["bound"] == 60 - (1 + 3 + 6)
    assert not forest_bound(on_a_line()).stages[-1]["optimal"]
    stage = forest_bound(exact(on_a_line())).stages[-1]
    assert (stage["optimal"], stage["best"], stage["gap"]) == (True, 50, 0)


def test_a_team_shares_out_the_edges():
    assert forest_bound(on_a_line(technicians=numbered_team(2))).stages[-1]["bound"] == 60 - (1 + 2 + 4)


def test_reaching_the_bound_on_revenue_does_not_prove_a_front():
    stage = forest_bound(exact(on_a_line(objectives=("latency", "profit")))).stages[-1]
    assert (stage["objective"], stage["gap"], stage["optimal"]) == ("revenue", 0, False)


def assert_bounded(instance):
    for objective in ("revenue", "latency"):
        single = replace(instance, objectives=(objective,))
        try:
            best = SIGN[objective] * exact(single).solutions[0].figure(objective)
        except NoPlanError:
            return
        assert forest.forest_floors(single, encode(single), objective).min() <= best + 1e-9 * abs(best)


def test_each_kind_and_odd_instances():
    for kind in KINDS.values():
        assert_bounded(with_jobs(kind(0, 5), lambda job, _: {"profit": 9 * job.profit}))
    for seed in range(40):
        assert_bounded(odd_instance(seed, 1 + seed % 5, teams=(1, 2, 3)))


def clustered(seed, size, metric):
    instance = own_places(seed, size, travel=Travel(metric, "nearest"))
    return with_jobs(instance, lambda job, node: {"at": (job.at[0] + 900 * (node % 3), job.at[1])})


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "maximum", "att", "great-circle"])
def test_the_tree_of_a_large_instance_is_nowhere_longer_and_nearly_the_same(metric, monkeypatch):
    instance = random_day(0, 150) if metric == "great-circle" else clustered(0, 150, metric)
    problem = encode(instance, tabulate=False)
    true = forest._tree_edges(instance, problem)
    monkeypatch.setattr(forest, "MOST_SPANNED", 0)
    sparse = forest._tree_edges(instance, problem)
    assert (sparse <= true).all() and np.mean(sparse == true) > 0.8
