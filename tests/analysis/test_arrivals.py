import random
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.analysis.arrivals import arrival_ranges
from motsrpp.model.schedule import schedule
from motsrpp.model.travel import Travel
from tests.support import worked_example
from tests.team_plans import UNCERTAIN, team_day


def simulated_arrivals(instance, day, seed):
    rng, clock = np.random.default_rng(seed), np.full(20_000, float(day.begin))
    for visit in day.visits:
        site = instance.nodes[visit.node]
        clock = arrival = clock + rng.normal(visit.travel_time, 0.3 * visit.travel_time, len(clock))
        if visit.break_start is not None:
            clock = np.maximum(clock, instance.rest.earliest - instance.start) + instance.rest.length
            arrival = clock if visit.break_start < visit.arrival else arrival
        yield arrival
        clock = np.maximum(clock, (site.earliest or 0) - instance.start) + site.service


@pytest.mark.parametrize("idling", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_ranges_hold_nine_simulated_days_in_ten(seed, idling):
    instance = team_day(seed, travel=UNCERTAIN)
    if not idling:
        jobs = tuple(replace(job, earliest=None, latest=None) for job in instance.customers)
        instance = replace(instance, customers=jobs, rest=None)
    route = sorted(random.Random(seed).sample(range(1, 13), 6), key=lambda n: instance.nodes[n].latest or 600)
    day = schedule(instance, np.array(route), seed % 3)
    arrivals = simulated_arrivals(instance, day, seed)
    for visit, (low, high), times in zip(day.visits, arrival_ranges(instance, day), arrivals, strict=True):
        assert low <= visit.arrival + 1e-9 and visit.arrival <= high + 1e-9
        inside = np.mean((times >= low - 1e-9) & (times <= high + 1e-9))
        assert inside >= 0.88 if idling else inside == pytest.approx(0.9, abs=0.01)
        # Nor is it much wider than it need be.
        assert high - low <= 1.25 * np.ptp(np.quantile(times, [0.05, 0.95])) + 1e-9


def test_no_range_starts_before_setting_out():
    instance = worked_example(travel=Travel(cv=2))
    assert arrival_ranges(instance, schedule(instance, np.array([1])))[0][0] == 0
