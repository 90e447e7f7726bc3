"""A seed gives the same plans whichever instructions the processor has."""

import numpy as np
import pytest
from numpy._core._multiarray_umath import __cpu_dispatch__, __cpu_features__

from motsrpp.methods.engine.encoding import smallest_in_rows
from tests.support import random_day, random_instance, records, stream_of, succeed

IN_USE = " ".join(name for name in __cpu_dispatch__ if __cpu_features__[name])


def test_ties_between_neighbours_go_to_the_first():
    lengths = np.random.default_rng(0).integers(0, 5, (20, 300)).astype(float)
    assert (smallest_in_rows(lengths, 16, lengths) == lengths.argsort(axis=1, kind="stable")[:, :16]).all()


@pytest.mark.skipif(not IN_USE, reason="numpy uses no optional instructions on this processor")
def test_the_plans_are_the_same_without_numpys_optional_instructions():
    stream = stream_of(random_instance(0, 120), random_day(0, 60))
    usual, without = (
        records(succeed("tsrpp-vnd --effort 0.05", stream, env=env), "solution")
        for env in ({}, {"NPY_DISABLE_CPU_FEATURES": IN_USE})
    )
    assert len(usual) > 100 and usual == without
