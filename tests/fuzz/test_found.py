"""Faults that the fuzzing and the measurements of scale have found."""

import gc
import weakref
from dataclasses import replace

import pytest

from motsrpp.analysis.indicators.measure import measure
from motsrpp.formats.stream.blocks import encode
from motsrpp.methods.default.construct import construct
from motsrpp.model.instance import Instance
from motsrpp.model.site import Site
from motsrpp.model.team import numbered_team
from motsrpp.model.travel import Travel
from tests.fuzz.harness import fuzz, through_every_stage
from tests.support import brute_force, refuse, shell, stream_of, worked_example
from tests.team_plans import open_vrp


def test_a_descent_that_rounding_misleads_ends(tmp_path):
    places = [
        (5.7e-06, 9.2e-06),
        (1000000000000, 7.499999999999999e-06),
        (3.6999999999999997e-06, 2.5999999999999997e-06),
        (2.5999999999999997e-06, 4.9999999999999996e-06),
        (1000000000000, 7e-07),
        (7.6e-06, 0),
        (4.2e-06, 1e-07),
        (6.3e-06, 6.799999999999999e-06),
        (1000000000000, 7.3999999999999995e-06),
        (8.7e-06, 7.699999999999999e-06),
        (9e-06, 5.0999999999999995e-06),
    ]
    profits = [
        0,
        1.0000000000000001e-07,
        2.9e-08,
        0,
        0,
        9.8e-08,
        1.8000000000000002e-08,
        0,
        2.3e-08,
        2e-08,
        2.1000000000000003e-08,
    ]
    jobs = tuple(Site(node, *job) for node, job in enumerate(zip(places, profits, strict=True), 1))
    rules = {"end": Site("end", (1e12, 4.8e-06)), "technicians": numbered_team(6), "gamma": 2}
    instance = Instance("far", Site(0, (2.1e-06, 9e-06)), jobs, Travel(cv=0.3), ("latency", "risk"), **rules)
    plan = dict.fromkeys(("cost", "latency", "profit", "duration", "risk", "served"), 1)
    lines = ({"type": "solution", **plan, "routes": [[2]]}, {"type": "front", "label": "x"})
    stream = stream_of(instance).encode() + b"".join(map(encode, lines))
    assert fuzz("far", 1, tmp_path, lambda _: stream, through_every_stage)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("rule", ["capacity", "max_cost"])
def test_a_limit_of_next_to_nothing_can_be_measured(rule):
    front = brute_force(open_vrp(1, 3, 2))
    (row,) = measure([replace(front, instance=replace(front.instance, **{rule: 5e-324}))])
    assert 0 <= row["hypervolume"] <= 1


def test_a_block_is_freed_without_the_collector():
    instance = worked_example()
    alive = weakref.ref(instance)
    gc.disable()
    try:
        construct(instance)
        del instance
        assert alive() is None
    finally:
        gc.enable()


def test_closed_and_full_outputs():
    assert "stdout: cannot write" in refuse("tsrpp-gen --random 5 >&-")
    for how in ("2>&-", "2>/dev/full"):
        done = shell(f"tsrpp-gen no/file {how}")
        assert (done.returncode, done.stdout) == (2, "")
