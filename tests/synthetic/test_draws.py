import numpy as np
import pytest

from motsrpp.synthetic.draws import with_cv, with_random_profits, with_required_share
from tests.support import random_instance, worked_example


def test_a_seed_gives_the_same_draws_in_every_release():
    example = worked_example()
    assert [site.profit for site in with_random_profits(example, 1).customers] == [7, 46, 59, 38]
    assert with_required_share(example, 0.5, 1).required_nodes == (1, 3)
    assert with_cv(example, 0.1, 0.5, 1).variance(0, 1) == 18.613601


def test_a_larger_share_includes_a_smaller_one():
    instance = random_instance(0, 50)
    chosen = [set(with_required_share(instance, share, 3).required_nodes) for share in (0, 0.29, 0.5, 1)]
    assert list(map(len, chosen)) == [0, 15, 25, 50] and chosen[1] < chosen[2]
    assert set(with_required_share(instance, 0.5, 4).required_nodes) != chosen[2]


def test_a_leg_has_one_cv_in_both_directions():
    instance = with_cv(random_instance(0, 30, asymmetric=True), 0.1, 0.5, 0)
    cvs = np.sqrt(instance.travel.variances) / (instance.travel.distances + np.eye(31))
    legs = cvs[~np.eye(31, dtype=bool)]
    assert cvs == pytest.approx(cvs.T, abs=1e-5)
    assert 0.0999 < legs.min() < 0.11 and 0.49 < legs.max() < 0.5001
