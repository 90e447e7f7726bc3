"""Each published and exact method, on its own problem with numbers so far apart that rounding misleads it."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import motsrpp
from motsrpp.analysis.audit import audit
from motsrpp.formats.stream.blocks import read_stream
from motsrpp.model.travel import Travel
from tests.fuzz.harness import fuzz
from tests.support import random_instance, stream_of
from tests.team_plans import open_vrp, risky_team

NUMBERS = (0, 1e-300, 1e-6, 0.1, 1, 3, 1e6 / 3, 1e12 / 3, 1e12)
ONE = {"threads": 1}
REVENUE = partial(random_instance, objectives=("revenue",))
METHODS = {
    "paper_vnd": (random_instance, ONE),
    "ratio_insertion": (REVENUE, {}),
    "tabu": (REVENUE, {"patience": 50, **ONE}),
    "ratio_greedy": (REVENUE, {}),
    "idls": (REVENUE, {"iterations": 20, **ONE}),
    "regret_insertion": (risky_team, {}),
    "moils": (risky_team, {"iterations": 10, **ONE}),
    "sweep": (open_vrp, {"repeats": 5}),
    "gvns": (open_vrp, {"iterations": 2, "shake_step": 0.1, **ONE}),
    "evolve": (random_instance, {"population": 8, "generations": 5, **ONE}),
    "exact": (random_instance, {}),
    "forest_bound": (REVENUE, {}),
}


def with_wild_numbers(instance, rng):
    pool, width = rng.sample(NUMBERS, rng.randint(1, 4)), instance.size + 1

    def matrix():
        values = np.array(rng.choices(pool, k=width * width), dtype=float).reshape(width, width)
        np.fill_diagonal(values, 0)
        return np.minimum(values, values.T) if rng.random() < 0.5 else values

    durations = matrix() if rng.random() < 0.3 else None
    travel = Travel("matrix", distances=matrix(), durations=durations, cv=instance.travel.cv)
    services = pool if rng.random() < 0.3 else [0]
    jobs = (
        replace(job, profit=rng.choice(NUMBERS), service=rng.choice(services)) for job in instance.customers
    )
    return replace(instance, travel=travel, customers=tuple(jobs))


@pytest.mark.parametrize("name", METHODS)
def test_wild_numbers(name, tmp_path):
    make, options = METHODS[name]
    method = partial(getattr(motsrpp, name), **options)

    def case(rng):
        return stream_of(with_wild_numbers(make(rng.randrange(1000), rng.randint(1, 9)), rng)).encode()

    def attempt(path):
        (block,) = read_stream(str(path))
        front = method(block)
        assert name == "forest_bound" or (front.solutions and audit(front).problems == [])

    method(make(0, 5))  # compiling is no hang
    assert fuzz(name, 15, tmp_path, case, attempt) > 0
