"""Three cuts, reconnected, against following the links by hand."""

import itertools

import pytest

from motsrpp.kernels.operators import sequential_opt as sequential_opt
from motsrpp.kernels.operators.sequential_opt import Cut
from motsrpp.kernels.routes.moves import draft
from tests.solver_support import workspace_with
from tests.support import random_instance


def followed(count, cuts):
    """The positions in their new order when each cut's far end is linked to the next one's near end."""
    removed = [set(cut) for cut in cuts]
    links = [(at, at + 1) for at in range(count + 1) if {at, at + 1} not in removed]
    links += [(cut.far, after.near) for cut, after in zip(cuts, (*cuts[1:], cuts[0]), strict=True)]
    path = [0]
    while link := next((link for link in links if path[-1] in link), None):
        links.remove(link)
        path.append(sum(link) - path[-1])
    return path if sorted(path) == list(range(count + 2)) and not links else None


@pytest.mark.parametrize("count", [2, 3, 6])
def test_all_three_cuts(count, monkeypatch):
    workspace = workspace_with(random_instance(0, count), [list(range(1, count + 1))])
    route, tried = workspace.plan.routes[0], []
    monkeypatch.setattr(sequential_opt, "try_order", lambda _, __, move: tried.append(move))
    every_cut = [Cut(*ends) for at in range(count + 1) for ends in ((at, at + 1), (at + 1, at))]
    for cuts in itertools.product(every_cut, repeat=3):
        if set(cuts[0]) == set(cuts[1]):
            continue
        expected = followed(count, cuts) if len({min(cut) for cut in cuts}) == 3 else None
        assert sequential_opt._leaves_one_route(*cuts) == (expected is not None), cuts
        if expected:
            sequential_opt._reconnect(workspace.search, route, *cuts)
            assert draft(route, route, tried[-1], 0) == count
            assert route.draft[: count + 2].tolist() == expected, cuts
    assert tried
