from dataclasses import replace
from statistics import NormalDist

import numpy as np
import pytest

from motsrpp.model.evaluate import evaluate
from motsrpp.model.risk import gamma_of
from motsrpp.model.site import Site
from motsrpp.model.team import Technician
from motsrpp.synthetic.draws import with_cv
from tests.support import random_day

DAYS = 200_000


def simulated_latencies(instance, routes):
    """Each day's latency, with skewed travel times of the instance's means and variances."""
    rng, total = np.random.default_rng(0), np.zeros(DAYS)
    for vehicle, route in zip(instance.vehicle_types, routes, strict=True):
        clock, here = np.full(DAYS, float(vehicle.begin)), vehicle.first_node
        for node in route:
            mean, variance = instance.travel_time(here, node), instance.variance(here, node)
            clock += rng.gamma(mean**2 / variance, variance / mean, DAYS)
            total += clock
            clock += instance.nodes[node].service
            here = node
    return total


@pytest.mark.parametrize("cvs", [(0.3, 0.3), (0.1, 0.6)])
def test_the_mean_and_the_deviation_agree_with_simulation(cvs):
    team = (Technician("early"), Technician("late", Site("home", (37.3, -5.9)), start=540))
    day = replace(with_cv(random_day(2, 8, windows=0, rest=None, technicians=team), *cvs, 0), gamma=2)
    routes = [[3, 1, 8, 5, 2], [7, 4, 6]]
    plan, latencies = evaluate(day, routes).solution, simulated_latencies(day, routes)
    assert plan.latency == pytest.approx(latencies.mean(), abs=4 * latencies.std() / DAYS**0.5)
    assert (plan.risk - plan.latency) / 2 == pytest.approx(latencies.std(), rel=0.01)


@pytest.mark.parametrize("confidence", [0.1, 0.5, 0.9])
def test_each_gamma_is_its_measure_of_a_standardised_loss(confidence):
    # The worst case for CVaR is a loss of two values, whose upper one fills the tail.
    upper = gamma_of("cvar", confidence)
    lower = -upper * (1 - confidence) / confidence
    assert confidence * lower**2 + (1 - confidence) * upper**2 == pytest.approx(1)
    normal = np.array([NormalDist().inv_cdf((step + 0.5) / 20_000) for step in range(20_000)])
    bounds = [np.log(np.exp(z * normal).mean() / (1 - confidence)) / z for z in np.linspace(0.2, 3, 57)]
    assert gamma_of("evar", confidence) == pytest.approx(min(bounds), rel=0.02)
