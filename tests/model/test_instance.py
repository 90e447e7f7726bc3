import math
from dataclasses import replace

import numpy as np
import pytest

from motsrpp.errors import InputError
from motsrpp.model.site import Site
from motsrpp.model.team import Break
from motsrpp.model.travel import Travel
from tests.support import random_instance, worked_example


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"customers": ()}, "no customers"),
        ({"customers": (Site("1", (0, 0)),)}, "repeated"),
        ({"customers": (Site(2, (math.nan, 0)),)}, "coordinate is nan"),
        ({"customers": (Site(2, (0, 0, 0)),)}, "same coordinates"),
        ({"customers": (Site(2, (0, 0), earliest=9, latest=8),)}, "latest is 8"),
        ({"depot": Site(1, (0, 0), profit=3)}, "not a job"),
        ({"open": True, "end": Site("end", (0, 0))}, "one or the other"),
        ({"rest": Break(30, 700, 600)}, "break: latest"),
        ({"objectives": ("cost", "cost")}, "each once"),
        ({"geographic": True}, "great-circle"),
        ({"travel": Travel("matrix", distances=np.zeros((4, 4)))}, "5 rows of 5"),
    ],
)
def test_an_impossible_instance_cannot_be_made(changes, words):
    with pytest.raises(InputError, match=words):
        replace(worked_example(), **changes)


def test_taking_customers_out_keeps_the_others_distances():
    whole = random_instance(0, 5, asymmetric=True)
    less = whole.without({2: "outside the area", 4: None})
    assert [site.id for site in less.customers] == [1, 3, 5]
    assert [(job.site.id, job.reason) for job in less.set_aside] == [(2, "outside the area")]
    assert less.distance([0, 2, 3], [2, 3, 1]).tolist() == whole.distance([0, 3, 5], [3, 5, 1]).tolist()


def test_a_quarter_of_the_equator_with_a_detour():
    length = Travel("great-circle", detour=2).between(np.array([0.0, 135]), np.array([0.0, -135]))
    assert length == pytest.approx(2 * 10_007.56, abs=0.1)
